import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from threadpoolctl import threadpool_info, threadpool_limits

import fragility
from fragility.study.run import execution
from tests.bridges import G, sine, small_warth


def test_results_do_not_depend_on_jobs_or_chunks(monkeypatch):
    one = small_warth().run(jobs=1).samples
    monkeypatch.setattr(execution, "SECONDS_PER_CHUNK", 0)
    pd.testing.assert_frame_equal(one, small_warth().run(jobs=2).samples, check_exact=True)
    assert not one["Dm"].equals(small_warth(analysis__seed=2).run().samples["Dm"])


def test_the_same_stratified_samples_serve_every_level():
    samples = small_warth().run().samples
    assert (samples.groupby("sample")[["record", "concrete.modulus"]].nunique() == 1).all(axis=None)
    first = samples[samples["level"] == 0.1]
    assert first["record"].value_counts().tolist() == [20, 20]
    sigma = np.sqrt(np.log(1 + 0.18**2))
    law = stats.lognorm(sigma, scale=40e6 * np.exp(-(sigma**2) / 2))
    low, high = law.cdf([40e6 * (1 - 0.54), 40e6 * (1 + 0.54)])
    strata = np.floor(40 * (law.cdf(first["concrete.compressive_strength"]) - low) / (high - low))
    assert sorted(strata) == list(range(40))


def test_per_pier_uniform_and_correlated_variables():
    random = {
        "concrete.modulus": {"cov": 0.1, "per_pier": True},
        "concrete.compressive_strength": {"cov": 0.1, "per_pier": True},
        "piers.base_stiffness": {"distribution": "uniform", "low": "1e5 MN*m/rad", "high": 3e11},
        "correlations": [["concrete.modulus", "concrete.compressive_strength", 0.8]],
    }
    samples = small_warth(random=random, analysis__samples=300, analysis__levels=[0.01]).run().samples
    ranks = samples.filter(like="concrete.").corr("spearman")["concrete.modulus_2"]
    assert ranks["concrete.compressive_strength_2"] == pytest.approx(0.8, abs=0.02)
    assert ranks["concrete.modulus_3"] == pytest.approx(0, abs=0.02)
    assert samples["piers.base_stiffness"].quantile([0, 1]).tolist() == pytest.approx([1e11, 3e11], rel=0.01)


def test_supports_share_one_scale_that_brings_their_largest_peak_to_the_level():
    supports = [sine().scaled(factor) for factor in (1, 2, 4, 1, 1, 1)]
    study = small_warth(
        random=None,
        motion__records=None,
        motion__supports=supports,
        bearings__shear_modulus=0,
        piers__height=30,
    )
    row = study.run().samples.iloc[0]
    assert row["scale"] == pytest.approx(0.01 * G / supports[2].pga)
    assert row["displacement_3"] / row["displacement_2"] == pytest.approx(2)


def test_the_result_folder_holds_what_the_result_does(tmp_path):
    result = small_warth().run(out=tmp_path / "out")
    loaded = fragility.Result.load(tmp_path / "out")
    pd.testing.assert_frame_equal(loaded.samples, result.samples)
    pd.testing.assert_frame_equal(loaded.dpm("Dm"), pd.read_csv(tmp_path / "out/dpm.csv"))
    pd.testing.assert_frame_equal(loaded.study.run().samples, result.samples)
    assert loaded.dpm("Dp").drop(columns="state").sum().tolist() == pytest.approx([1, 1, 1])
    info = json.loads((tmp_path / "out/run.json").read_text())
    assert (info["format"], info["seed"], sum(info["counts"].values())) == (1, 1, 120)
    assert info["records"][0]["sha256"] == sine().checksum()


@pytest.mark.parametrize(("chosen", "threads"), [(None, 1), ("2", 2)])
def test_blas_has_one_thread_during_a_run_unless_the_user_chose(chosen, threads, monkeypatch):
    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if "libscipy_openblas" in pool["filepath"]}

    if not counts():
        pytest.skip("NumPy does not use its own OpenBLAS here.")
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    if chosen:
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", chosen)
    analyse, seen = execution.analyse_chunk, []
    monkeypatch.setattr(execution, "analyse_chunk", lambda *given: (seen.append(counts()), analyse(*given))[1])
    with threadpool_limits(2):
        small_warth().run(jobs=1)
        assert counts() == {2}
    assert seen == [{threads}]
