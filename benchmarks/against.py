"""This tree against an earlier commit, side by side in one run. Needs git, and Linux or macOS.

Both get the earlier commit's example of each model and an empty cache. The time of an analysis is that of a warm
`Study.run` on one core, of the study as the earlier commit stored it, so that a changed default does not count.
Set NUMBA_CPU_NAME=generic to compare them without wide vectors.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.command import command
from benchmarks.machine import about

HERE = Path(__file__).parents[1]
EXAMPLES = {"warth": 500, "three-span": 200, "overpass": 20, "warth-frame": 1}  # with the samples that are timed

ANALYSIS = """
import fragility, statistics, sys, time
study, times = fragility.Result.load(sys.argv[1]).study.replace({"analysis.samples": int(sys.argv[2])}), []
for _ in range(4):
    start = time.process_time()
    analyses = len(study.run(jobs=1).samples)
    times.append((time.process_time() - start) / analyses)
print(statistics.median(times[1:]))
"""


def timings(tree: Path, study: Path, samples: int) -> dict[str, float]:
    """Seconds, by what is timed. The first tree to come leaves its run beside the ``study``."""
    stored = study.with_suffix("")
    with tempfile.TemporaryDirectory() as cache:
        settings = {"PYTHONPATH": str(tree), "NUMBA_CACHE_DIR": cache}
        command("--help", **settings)  # writes the bytecode of the command line
        out = "results" if stored.exists() else stored
        first = command("run", study, "--samples", 1, "--out", out, **settings)
        found = {
            "first run, of one sample": first["seconds"],
            "run": command("run", study, "--samples", samples, repeats=3, **settings)["seconds"],
            "check": command("check", study, repeats=3, **settings)["seconds"],
        }
        line = [sys.executable, "-W", "ignore", "-c", ANALYSIS, str(stored), str(samples)]
        environment = os.environ | settings | {"OPENBLAS_NUM_THREADS": "1"}
        found["one analysis"] = float(subprocess.check_output(line, cwd=cache, env=environment))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.against", description=__doc__)
    parser.add_argument("commit")
    commit = parser.parse_args().commit
    with tempfile.TemporaryDirectory() as folder:
        earlier = Path(folder)
        sources = subprocess.check_output(["git", "archive", commit, "fragility", "kernels"], cwd=HERE)
        subprocess.run(["tar", "-x"], input=sources, cwd=earlier, check=True)
        for example, samples in EXAMPLES.items():
            study = earlier / f"{example}.toml"
            command("init", example, "--out", study, PYTHONPATH=str(earlier))
            then, now = (timings(tree, study, samples) for tree in (earlier, HERE))
            for name, seconds in now.items():
                times = f"{about(then[name])} s, now {about(seconds)} s"
                print(f"{example}, {name}: {times}; ratio {seconds / then[name]:.2f}", flush=True)


if __name__ == "__main__":
    main()
