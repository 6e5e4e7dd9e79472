"""Wall time and peak memory of whole commands on two cores. Needs Linux or macOS."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.machine import on_cores

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

# A child starts with its parent's peak memory, so a small process stands between this one and the command.
WATCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(json.dumps([time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss]))
"""


def command(*arguments: object, repeats: int = 1, **environment: str) -> dict[str, float]:
    """Median seconds and peak megabytes of `fragility ARGUMENTS`, each time in a new folder."""
    line = [sys.executable, "-c", WATCHER, str(Path(sys.executable).with_name("fragility")), *map(str, arguments)]
    runs, environment = [], {"PYTHONDONTWRITEBYTECODE": ""} | environment  # an installed package has its bytecode
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder, on_cores(2):
            done = subprocess.run(line, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"fragility {arguments} failed:\n{done.stderr}")
        runs.append(json.loads(done.stdout))
    seconds, memory = zip(*runs, strict=True)
    return {"seconds": statistics.median(seconds), "megabytes": max(memory) * BYTES_PER_RSS_UNIT / 1e6}


def measure() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as cache:
        return {
            "help": command("--help", repeats=5),
            "cold": command("run", "warth", NUMBA_CACHE_DIR=cache),
            "warm": command("run", "warth", repeats=3, NUMBA_CACHE_DIR=cache),
            "check": command("check", "warth", repeats=5, NUMBA_CACHE_DIR=cache),
            "million": command("run", "warth", "--samples", 125_000, NUMBA_CACHE_DIR=cache),
        }
