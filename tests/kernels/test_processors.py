"""Every model gives the same answers when it is compiled for a processor without wide vectors."""

import json
import os
import subprocess
import sys

import pandas as pd
import pytest

import fragility

RUN = """
import fragility, json, sys
study = fragility.Study.example(sys.argv[1]).replace(json.loads(sys.argv[2]))
study.run(jobs=1).samples.to_parquet("samples.parquet")
"""


# Rounding decides some reversals of a fibre's bars, so those two models agree only to their solvers' tolerances.
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::fragility.InputWarning")
@pytest.mark.parametrize(
    ("example", "level", "tolerance"),
    [
        ("warth", 0.3, 1e-7),
        ("three-span", 0.5, 1e-7),
        ("overcrossing", 0.9, 1e-5),
        ("overpass", 0.5, 1e-3),
        ("warth-frame", 0.2, 1e-3),
    ],
)
def test_a_generic_processor_gives_the_same_drifts(example, level, tolerance, tmp_path, tmp_path_factory):
    changes = {"analysis.samples": 2, "analysis.levels": [level]}
    study = fragility.Study.example(example).replace(changes)
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path_factory.getbasetemp() / "generic")}
    command = [sys.executable, "-c", RUN, example, json.dumps(changes)]
    subprocess.run(command, env=os.environ | generic, cwd=tmp_path, capture_output=True, check=True)
    theirs, ours = pd.read_parquet(tmp_path / "samples.parquet"), study.run(jobs=1).samples
    assert (ours["Dm"] > 0).all()
    assert theirs["drift"].to_numpy() == pytest.approx(ours["drift"], rel=tolerance)
