"""Every model gives the same answers when it is compiled for a processor without wide vectors."""

import os
import subprocess
import sys

import pandas as pd
import pytest

import fragility

RUN = """
import fragility, sys
study = fragility.Study.load(sys.argv[1])
study.run(jobs=1).samples.to_parquet(sys.argv[2])
"""


# Rounding decides some reversals of a fibre's bars, so those two models agree only to their solvers' tolerances.
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::fragility.InputWarning")
@pytest.mark.parametrize(
    ("example", "level", "tolerance"),
    [
        ("warth", 0.3, 1e-7),
        ("three-span", 0.5, 1e-7),
        ("overcrossing", 0.3, 1e-5),
        ("overpass", 0.5, 1e-3),
        ("warth-frame", 0.2, 1e-3),
    ],
)
def test_a_generic_processor_gives_the_same_drifts(example, level, tolerance, tmp_path, tmp_path_factory):
    study = fragility.Study.example(example).replace({"analysis.samples": 2, "analysis.levels": [level]})
    study.save(tmp_path / "study.toml")
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path_factory.getbasetemp() / "generic")}
    command = [sys.executable, "-c", RUN, "study.toml", "samples.parquet"]
    subprocess.run(command, env=os.environ | generic, cwd=tmp_path, capture_output=True, check=True)
    theirs, ours = pd.read_parquet(tmp_path / "samples.parquet"), study.run(jobs=1).samples
    assert (ours["Dm"] > 0).all()
    assert theirs["drift"].to_numpy() == pytest.approx(ours["drift"], rel=tolerance)
