"""Sections a second in one process, by fibres and by polynomials, from the bridges' own dimensions."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.machine import about
from fragility.analyses.cases import bridge_and_pier
from fragility.capacity.moment_curvature import FINE_FIBRES, bend_fibres
from fragility.capacity.polynomial import polynomial_points
from fragility.structure.batch import Bridges
from fragility.study.study import Study

STEPS = 50


def _rate(analyse: Callable[[Bridges], object], size: int) -> float:
    """The best of three runs on variants of the overpass. Processor time would count idle BLAS threads."""
    bridge, random = bridge_and_pier(Study.example("overpass"), 1)[0], np.random.default_rng(1)
    ranges = {"concrete.compressive_strength": (25e6, 45e6), "piers.axial_load": (1e6, 15e6)}
    drawn = {key: random.uniform(*limits, (size, bridge.piers)) for key, limits in ranges.items()}
    analyse(bridge)
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        analyse(bridge.varied(size, drawn))
        seconds.append(time.perf_counter() - start)
    return size * bridge.piers / min(seconds)


def measure() -> dict[str, Any]:
    return {
        "fibre_curves_per_second": _rate(lambda bridges: bend_fibres(bridges, FINE_FIBRES, STEPS), 500),
        "polynomial_sections_per_second": _rate(polynomial_points, 100_000),
    }


def sections_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield (
        f"Moment-curvature: {FINE_FIBRES} core fibres, seven solved points and {STEPS} steps",
        f"{about(found['fibre_curves_per_second'])} curves a second",
    )
    # The memory allocator's state moves this rate twofold, so only its order is shown.
    order = 10 ** int(np.log10(found["polynomial_sections_per_second"]))
    yield "The same points by polynomials", f"over {order:,} a second"
