import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest


def test_init_check_run_and_report(command):
    assert command("init").status == 0
    assert json.loads(command("check", "warth.toml", "--json").out)["periods"][0] == pytest.approx(1.164, abs=5e-4)
    assert "4,000 analyses" in command("check", "warth.toml").out
    done = command("run", "warth.toml", "--samples", 1, "--seed", 5, "--jobs", 1)
    assert (done.status, "0.6-1" in done.out, "warth-results" in done.err) == (0, True, True)
    names = {"samples.parquet", "dpm.csv", "dpm_detail.csv", "fits.csv", "moments.csv", "curves.csv"}
    assert {path.name for path in Path("warth-results").iterdir()} >= names | {"fragility.png", "run.json"}
    assert command("report", "warth-results", "--index", "Dp", "--bounds", "0,0.5,1").status == 0
    assert pd.read_csv("warth-results/dpm.csv")["state"].tolist() == ["none", "0-0.5", "0.5-1"]


def test_a_run_without_out_takes_a_new_folder(command):
    for samples in (1, 2):
        command("run", "warth", "--samples", samples)
    assert [len(pd.read_parquet(f"{name}/samples.parquet")) for name in ("warth-results", "warth-results-2")] == [8, 16]


def test_init_never_overwrites(command):
    Path("warth.toml").write_text("mine")
    assert command("init", "warth").status == 2
    assert Path("warth.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "absent.toml"], "no such file"),
        (["run", "broken.toml"], "line 1"),
        (["run", "warth", "--samples", 0], "analysis.samples"),
        (["run", "warth", "--jobs", 0], "jobs"),
        (["run", "warth", "--samples", 1, "--out", "broken.toml"], "--out"),
        (["init", "wart"], "Did you mean 'warth'"),
        (["report", "."], "run.json"),
    ],
)
def test_bad_input_exits_2_with_a_message(command, arguments, message):
    Path("broken.toml").write_text("name = Warth")
    done = command(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


DRAWING = {"matplotlib", "jinja2", "joblib", "rich"}
TABLES = {"pandas", "pyarrow"}
SLOW = {"pint", "scipy.linalg", "scipy.optimize", "scipy.signal", "scipy.stats", "fragility.motions.formats"}


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        ("--help", {"numba", "numpy", "scipy", "pydantic"} | DRAWING | TABLES | SLOW),
        ("check warth", {"kernels.fibre", "kernels.frame", "kernels.whole_bridge"} | DRAWING | TABLES | SLOW),
        ("run warth --samples 5", {"matplotlib.pyplot", "numba.np.arraymath"} | SLOW),  # that is of Numba's compiler
    ],
)
def test_a_repeated_command_loads_no_heavy_library_that_it_can_do_without(tmp_path, arguments, unused):
    script = "import sys\nfrom fragility.cli.main import main\ntry: main()\nfinally: print(*sys.modules)"
    line, environment = (
        [sys.executable, "-c", script, *arguments.split()],
        os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
    )
    environment.pop("MPLBACKEND", None)
    for _ in range(2):
        done = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)
        if not (loaded := unused & set(done.stdout.split())):  # a first one may have had caches to fill
            break
    assert not loaded


def test_another_package_named_kernels_is_reported(tmp_path):
    (tmp_path / "kernels").mkdir()
    (tmp_path / "kernels/__init__.py").touch()
    done = subprocess.run([sys.executable, "-m", "fragility", "check", "warth"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 1
    assert b"unrelated project" in done.stderr


def test_history_prints_peaks_and_writes_plots(command):
    done = command("history", "warth", "--level", 0.3)
    assert (done.status, "Dm = " in done.out) == (0, True)
    assert pd.read_csv("warth-history/history.csv")["ground_1"].abs().max() == pytest.approx(0.3 * 9.80665)
    assert len(list(Path("warth-history").glob("*.png"))) == 3


def test_modes_calibrates_and_plots(command):
    done = command("modes", "warth", "--calibrate", "1.2,0.95", "--per-span", "--json", "--plot", "modes.png")
    assert json.loads(done.out)["periods"][:2] == pytest.approx([1.2, 0.95], rel=0.01)
    assert Path("modes.png").stat().st_size > 10_000


def test_report_draws_the_further_plots(command):
    command("run", "warth", "--samples", 40, "--out", "run")
    assert command("report", "run", "--plots").status == 0
    assert len(list(Path("run").glob("*.png"))) == 5
    assert "concrete.modulus" in Path("run/sensitivity.csv").read_text()
