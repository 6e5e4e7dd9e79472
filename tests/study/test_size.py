"""A large study is answered from a part of it, or refused before anything large is made."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

import fragility
from fragility import InputError, InputWarning, Study
from fragility.inputs import limits
from fragility.motions import suite
from fragility.motions.synthesis.matching import SpectrumMatcher
from fragility.study import plan, size
from tests.bridges import sine, small_warth, study_for


@pytest.fixture
def memory(monkeypatch):
    return lambda gigabytes: monkeypatch.setattr(limits, "memory_at_hand", lambda: gigabytes * 1e9)


@pytest.fixture
def nothing_generated(monkeypatch):
    for owner, name in ((SpectrumMatcher, "remembered"), (suite, "_families")):
        monkeypatch.setattr(owner, name, lambda *_, **__: pytest.fail("motions were generated"))


def advised(attempt, pattern):
    with pytest.raises(InputError, match=pattern) as refusal:
        attempt()
    return int(re.search(pattern, str(refusal.value))[1].replace(",", ""))


def long_bridge(model, piers, **changes):
    return study_for(model, deck__spans=[30] * (piers + 1), piers__height=8, **changes)


@pytest.mark.parametrize("motion", [{}, {"motion.records": [sine()], "motion.family": {"count": 5}}])
def test_a_refused_study_generates_no_motion(nothing_generated, motion):
    with pytest.raises(InputError, match=r"piers\.height"):
        Study.example("warth").replace(motion | {"piers.height": -1})
    with pytest.raises(InputError, match=r"analysis\.levels"):
        Study.example("warth").replace(motion | {"analysis.levels": None}).run()


def test_a_refused_study_still_lists_the_faults_of_its_synthetic_motions(nothing_generated):
    with pytest.raises(InputError, match=r"(?s)piers\.height.*neither a code spectrum"):
        Study.example("warth").replace({"piers.height": -1, "motion.synthetic.spectrum": "ec9"})


def test_too_many_synthetic_points_are_refused_with_a_count_that_passes(memory, nothing_generated):
    study = small_warth(motion={"synthetic": {"spectrum": "ec8-type1", "count": 10_000, "duration": 300, "dt": 0.001}})
    memory(1000)
    assert advised(study.run, r"motion\.synthetic.*limit of 1,000,000,000.*`count` to ([\d,]+)") == 3300
    memory(3)
    count = advised(study.check, r"motion\.synthetic.*48\.0 GB.*`count` to ([\d,]+)")
    assert suite.build_suite(study.replace({"motion.synthetic.count": count}).motion, 1, None, 0, 0).not_made == count


def test_families_that_would_not_fit_are_refused(memory, nothing_generated):
    memory(0.02)
    study = small_warth(motion__family={"count": 1000})
    assert 100 < advised(study.check, r"motion\.family.*`count` to ([\d,]+)") < 1000
    with pytest.raises(InputError, match="GB of memory"):
        fragility.record_family(sine(), count=10**6)


@pytest.mark.parametrize(
    ("motion", "motions"),
    [
        ({"motion": {"synthetic": {"spectrum": "ec8-type1", "count": 5000, "duration": 10}}}, 5000),
        ({"motion__family": {"count": 1000}}, 2000),
    ],
)
def test_a_check_generates_few_of_many_motions_and_says_so(monkeypatch, motion, motions):
    monkeypatch.setattr(plan, "POINTS_CHECKED", 10_000)
    with pytest.warns(InputWarning, match="did not generate every motion"):
        assert small_warth(**motion).check()["motions"] == motions


def test_a_check_draws_few_of_many_samples_and_a_run_draws_all(monkeypatch):
    monkeypatch.setattr(size, "PIERS_AT_ONCE", 60)
    with pytest.warns(InputWarning, match="drew only 10 samples"):
        facts = small_warth().check()
    assert (facts["samples"], facts["analyses"], len(small_warth().run().samples)) == (40, 120, 120)


def test_a_run_finds_an_impossible_sample_in_any_block(monkeypatch):
    thin = {"section.flange": {"distribution": "uniform", "low": 0.4, "high": 3.5}}  # two fill the depth from 3.4 m
    study = small_warth(random=thin)
    monkeypatch.setattr(plan, "PIERS_AT_ONCE", 12)
    for seed in range(3):
        with pytest.raises(InputError, match="the two walls"):
            plan.make_plan(study.replace({"analysis.seed": seed}))


def test_samples_that_would_not_fit_are_refused_with_a_number_that_runs(memory):
    memory(0.001)
    study = small_warth(analysis__samples=2_000_000)
    samples = advised(study.check, r"analysis\.samples.*Run ([\d,]+) or fewer")
    assert plan.make_plan(study.replace({"analysis.samples": samples})).bridges.size == samples


def test_results_that_would_not_fit_go_to_a_folder(memory, tmp_path, monkeypatch):
    memory(5e-5)
    with monkeypatch.context() as patch:
        patch.setattr(plan, "survey", lambda *_: pytest.fail("samples were drawn"))
        assert advised(small_warth().run, r"Give `out`.*run ([\d,]+) or fewer") < 40
    assert len(small_warth().run(out=tmp_path).samples) == 120


def test_a_mesh_that_would_not_fit_is_refused_with_one_that_does(memory):
    memory(0.02)
    study = study_for("frame", analysis__levels=[0.1], frame__span_elements=100, frame__pier_elements=100)
    most = advised(study.check, r"frame\.pier_elements.*500 elements.*Set both to (\d+)")
    coarser = study.replace({"frame.span_elements": most, "frame.pier_elements": most})
    assert np.isfinite(coarser.check()["periods"]).all()


CAPPED = """
import resource, sys, warnings
resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))
warnings.simplefilter("ignore")
from fragility import InputError
from tests.study.test_size import long_bridge

many = {"analysis__samples": 200_000, "random": {"steel.modulus": {"cov": 0.05}}}
fine = {"frame__span_elements": 100, "frame__pier_elements": 100}
for model, changes in {"simplified": many, "fibre": many, "force-analogy": many, "frame": fine}.items():
    try:
        print(long_bridge(model, 200, **changes).check()["analyses"])
    except InputError as error:
        print(error)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_the_longest_bridges_answer_under_a_cap_of_4_gb(request):
    command = [sys.executable, "-c", CAPPED]
    threads = {"OPENBLAS_NUM_THREADS": "1"}  # each reserves address space
    done = subprocess.run(
        command, cwd=request.config.rootpath, env=os.environ | threads, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    *answers, refusal = done.stdout.splitlines()
    assert answers == ["400000"] * 3
    assert "40,100 elements need" in refusal
