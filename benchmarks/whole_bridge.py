"""The whole-bridge model: its rate against its twin in OpenSeesPy, its growth with the spans, and `run viaduct`.

Both shake three skewed simple spans with pads, keys, pounding and backfill, under the same FEMA P695 pairs and levels,
and are timed in CPU seconds on one core: fragility over a whole warm `Study.run` at its own step; OpenSees from the
definition of its model to its peaks, with its fastest solver. For like accuracy, the twin takes the longest step at
which it always converges and its peaks are, on average, within 1% of those of a far finer step, or as close as ours.
"""

import sys
import tempfile
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import fragility
from benchmarks.command import command
from benchmarks.fibre import SOLVERS, cpu_timed
from benchmarks.force_analogy import pairs_of
from benchmarks.machine import about
from tests.references.whole_model import WHOLE, WholeModel

SKEWED = WHOLE | {"deck": WHOLE["deck"] | {"skew": 0.5}}
LEVELS = [0.2, 0.35, 0.5]
COPIES = 200  # of each analysis, which spreads a study's fixed costs; each history is solved in full
FINE_STEP = 1e-4  # s
TWIN_STEPS = (0.01, 0.005, 0.0025, 0.00125)  # s, at most
SPANS = (3, 6, 15, 30, 60)
Pairs = list[list[fragility.Record]]


def study_of(pairs: Pairs, copies: int, spans: int = 3, **analysis: Any) -> fragility.Study:
    tables = SKEWED | {
        "deck": SKEWED["deck"] | {"spans": np.resize(SKEWED["deck"]["spans"], spans).tolist()},
        "piers": SKEWED["piers"] | {"height": np.resize(SKEWED["piers"]["height"], spans - 1).tolist()},
        "motion": {"pairs": pairs, "angle": 0},
        "analysis": {"model": "whole-bridge", "samples": copies * len(pairs), "levels": LEVELS, **analysis},
    }
    return fragility.Study.from_dict(tables)


def seconds_per_analysis(study: fragility.Study, repeats: int) -> float:
    runs = [cpu_timed(lambda: study.run(jobs=1)) for _ in range(repeats)]
    return float(np.median([seconds / len(result.samples) for result, seconds in runs]))


def strongest(pair: list[fragility.Record], seconds: float) -> list[fragility.Record]:
    """The part around the first component's peak."""
    half = round(seconds / 2 / pair[0].dt)
    start = max(0, np.abs(pair[0].acceleration).argmax() - half)
    return [fragility.Record(each.name, each.dt, each.acceleration[start : start + 2 * half]) for each in pair]


def twin_peaks(pair: list[fragility.Record], scale: float, step: float, solver: tuple) -> tuple[dict, float]:
    import openseespy.opensees as ops

    ground, parts = scale * (pair[0].acceleration + 1j * pair[1].acceleration), int(np.ceil(pair[0].dt / step - 1e-9))
    return cpu_timed(WholeModel(ops, SKEWED).peaks, pair[0].dt, ground, parts, solver)


def fastest_solver(pair: list[fragility.Record], seconds: float) -> tuple[str, str]:
    scale = LEVELS[-1] * 9.80665 / np.abs(pair[0].acceleration).max()
    trials = [twin_peaks(strongest(pair, seconds), scale, 0.005, solver) for solver in SOLVERS]
    return SOLVERS[np.argmin([taken if np.isfinite(list(peaks.values())).all() else np.inf for peaks, taken in trials])]


def against_twin(pairs: Pairs) -> dict[str, Any]:
    ours, fine = (study_of(pairs, 1, **step).run(jobs=1).samples for step in ({}, {"time_step": FINE_STEP}))
    named, solver = {f"{a.name} + {b.name}": [a, b] for a, b in pairs}, fastest_solver(pairs[0], 2)
    standing = fine[fine["status"] == "ok"]

    def error(peaks: pd.DataFrame) -> float:
        """The mean over the peaks that pass 10 mm."""
        exact = standing[peaks.columns]
        return float(np.nanmean((peaks / exact.where(exact > 0.01) - 1).abs()))

    for step in TWIN_STEPS:
        runs = [twin_peaks(named[row.record], row.scale, step, solver) for row in standing.itertuples()]
        theirs = pd.DataFrame([peaks for peaks, _ in runs], standing.index)
        errors = {"whole_bridge": error(ours.loc[standing.index, theirs.columns]), "opensees": error(theirs)}
        if theirs.notna().all(axis=None) and errors["opensees"] <= max(errors["whole_bridge"], 0.01):
            break
    converged = theirs.notna().all(axis=1).to_numpy()
    return {
        "pairs": len(pairs),
        "duration": float(np.mean([pair[0].duration for pair in pairs])),
        "solver": solver,
        "twin_step": step,
        "not_converged": int((~converged).sum()),
        "collapsed": len(fine) - len(standing),
        "mean_error_of_peak": errors,
        "seconds_per_analysis": {
            "whole_bridge": seconds_per_analysis(study_of(pairs, COPIES), 3),
            "opensees": float(np.mean([seconds for _, seconds in runs], where=converged)),
        },
    }


def measure(quick: bool = False) -> dict[str, Any]:
    """A ``quick`` run has the strongest ten seconds of one pair."""
    pairs = [strongest(pairs_of(1)[0], 10)] if quick else pairs_of(3)
    found = against_twin(pairs)
    found["seconds_by_spans"] = {str(spans): seconds_per_analysis(study_of(pairs[:1], 64, spans), 1) for spans in SPANS}
    with tempfile.TemporaryDirectory() as cache:
        found["cold"] = command("run", "viaduct", NUMBA_CACHE_DIR=cache)
        found["warm"] = command("run", "viaduct", repeats=3, NUMBA_CACHE_DIR=cache)
    return found


def whole_bridge_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    ours, theirs = (found["seconds_per_analysis"][name] for name in ("whole_bridge", "opensees"))
    errors, by_spans = found["mean_error_of_peak"], found["seconds_by_spans"]
    yield (
        "One analysis of three skewed spans",
        f"{about(1e3 * ours)} ms, **{about(theirs / ours)} times** OpenSees' rate",
    )
    yield (
        f"The OpenSees twin ({found['pairs']} × {found['duration']:.0f} s; {', '.join(found['solver'])};"
        f" steps up to {found['twin_step']} s)",
        f"{about(theirs)} s; analyses not converged: {found['not_converged']}",
    )
    yield (
        f"Mean error of a peak, against steps of {FINE_STEP} s",
        f"{errors['whole_bridge']:.1%}; the twin {errors['opensees']:.1%}",
    )
    yield (
        f"Time per analysis and span, with {', '.join(by_spans)} spans",
        ", ".join(about(1e3 * seconds / int(spans)) for spans, seconds in by_spans.items()) + " ms",
    )
    yield "`fragility run viaduct`", f"{about(found['warm']['seconds'])} s, {found['warm']['megabytes']:.0f} MB"
    yield "Its first compilation", f"{about(found['cold']['seconds'] - found['warm']['seconds'])} s"


if __name__ == "__main__":
    print(*(f"{name}: {value}" for name, value in whole_bridge_rows(measure("--quick" in sys.argv))), sep="\n")
