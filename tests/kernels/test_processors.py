"""Every model gives the same answers when it is compiled for a processor with narrower vectors."""

import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from llvmlite.binding import get_host_cpu_features

import fragility

# Haswell has AVX2. Where that is the widest there is, all the other tests run on it.
PROCESSORS = ["generic", *(["haswell"] if get_host_cpu_features().get("avx512f") else [])]

RUN = """
import fragility, json, sys
study = fragility.Study.example(sys.argv[1]).replace(json.loads(sys.argv[2]))
study.run(jobs=1).samples.to_parquet("samples.parquet")
"""


# Rounding decides some reversals of a fibre's bars, so those two models agree only to their solvers' tolerances.
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::fragility.InputWarning")
@pytest.mark.parametrize("processor", PROCESSORS)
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
def test_another_processor_gives_the_same_answers(processor, example, level, tolerance, tmp_path):
    changes = {"analysis.samples": 2, "analysis.levels": [level]}
    target = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", RUN, example, json.dumps(changes)]
    subprocess.run(command, env=os.environ | target, cwd=tmp_path, capture_output=True, check=True)
    theirs = pd.read_parquet(tmp_path / "samples.parquet")
    ours = fragility.Study.example(example).replace(changes).run(jobs=1).samples
    assert (ours["Dm"] > 0).all()
    for name in ("drift", "Dm"):
        assert theirs[name].to_numpy() == pytest.approx(ours[name], rel=tolerance)
