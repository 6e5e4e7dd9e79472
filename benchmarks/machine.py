"""What the benchmarks share: cores, clocks, records, and the description of the machine."""

import os
import platform
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

import fragility
from tests.needs import SHARED_DATA


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Keeps this thread, and the threads and processes that it starts, on `count` cores (Linux only)."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def describe(*packages: str) -> dict[str, str]:
    """Processor, system and versions."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return {
        "processor": models[0] if models else platform.machine(),
        "system": platform.system(),
        "python": platform.python_version(),
    } | {name: version(name) for name in ("fragility", "numba", *packages)}


def timed(call: Callable[[], Any], repeats: int = 1) -> tuple[Any, float]:
    """What a call returns, and its median wall time in s."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        value = call()
        times.append(time.perf_counter() - start)
    return value, statistics.median(times)


def about(timing: float) -> str:
    """A time, a rate or a ratio of times to two significant figures. Further ones differ from run to run."""
    rounded = float(f"{timing:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"


def p695(every: int = 1) -> list[fragility.Record]:
    """Every Nth of the FEMA P695 far-field records."""
    paths = sorted((SHARED_DATA / "records/fema_p695").glob("*.AT2"))[::every]
    if not paths:
        raise SystemExit("This benchmark needs the FEMA P695 AT2 files in ../shared/data/records/fema_p695.")
    return [record for path in paths for record in fragility.read_records(path)]
