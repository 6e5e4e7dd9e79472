"""Analyses per second on one core: the force analogy method against the same bridge and hinges in OpenSeesPy.

Both shake a three-span bridge on two-column bents along and across, under the same FEMA P695 pairs and levels and at
the records' steps. Both are timed in CPU seconds: fragility over a whole warm `Study.run`; OpenSees from the definition
of its model to its envelope, with whichever of its solvers is fastest. `python -m benchmarks.force_analogy` also
compares one pier's fragility medians in the fibre, force analogy and frame models.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

import fragility
from benchmarks.fibre import SOLVERS, cpu_timed
from benchmarks.machine import about, p695
from tests.references.bent_model import BRIDGE, BentModel

LEVELS = [0.2, 0.4, 0.7]
COPIES = 50  # of each analysis, which spreads a study's fixed costs; each history is solved in full

ONE_PIER = {
    "deck": {"spans": [28, 28], "area": 5.5, "unit_weight": 28e3},
    "piers": {"height": 8, "axial_load": 4.66e6, "p_delta": True},
    "section": {
        "shape": "circle",
        "diameter": 1.5,
        "cover": 0.05,
        "bars": 30,
        "bar_diameter": 0.032,
        "hoop_diameter": 0.016,
        "hoop_spacing": 0.1,
    },
    "concrete": {"law": "mander", "compressive_strength": 35e6},
    "steel": {"law": "menegotto-pinto", "yield_strength": 460e6, "ultimate_strength": 620e6},
    "motion": {"synthetic": {"spectrum": "ec8-type1", "ground": "C", "count": 10, "duration": 10}},
    "analysis": {
        "model": "force-analogy",
        "samples": 10,
        "seed": 1,
        "levels": [0.1, 0.15, 0.22, 0.33, 0.5, 0.7, 1.0, 1.4],
    },
    "damage": {"states": "components"},
}
UNCOUPLED = {"bearings": {"shear_modulus": 0, "area": 0.3, "height": 0.08, "spacing": 4}}
# What leaves the pier a lone cantilever under the same mass: half of each span, or all of a deck that slides across.
ALONE: dict[str, dict[str, Any]] = {
    "fibre": UNCOUPLED,
    "force-analogy": UNCOUPLED,
    "frame": {
        "deck.spans": [14, 14],
        "deck.modulus": 30e9,
        "deck.inertia_transverse": 100,
        "deck.inertia_vertical": 0.05,
        "deck.torsion_constant": 6,
        "abutments": {"transverse_stiffness": 1e4, "longitudinal_stiffness": 1e9, "yaw_stiffness": 1e9},
        "frame.span_elements": 1,
    },
}


def pairs_of(count: int) -> list[list[fragility.Record]]:
    """The first pairs of components that share a step and a length."""
    records = p695()
    pairs = pairwise(records)
    alike = [[a, b] for a, b in pairs if (a.name.split("_")[0], a.dt, a.npts) == (b.name.split("_")[0], b.dt, b.npts)]
    return alike[:count]


def study_of(pairs: list[list[fragility.Record]], copies: int) -> fragility.Study:
    analysis = {"model": "force-analogy", "samples": copies * len(pairs), "levels": LEVELS}
    return fragility.Study.from_dict(BRIDGE | {"motion": {"pairs": pairs, "angle": 0}, "analysis": analysis})


def fastest_solver(model: BentModel, pair: list[fragility.Record]) -> tuple[str, str]:
    """Over the five seconds around the first component's peak, scaled to the middle level."""
    size, dt = np.abs(pair[0].acceleration), pair[0].dt
    window = slice(max(0, size.argmax() - round(2.5 / dt)), size.argmax() + round(2.5 / dt))
    ground = [record.acceleration[window] * LEVELS[1] * 9.80665 / size.max() for record in pair]
    trials = [cpu_timed(model.peaks, dt, *ground, 1, solver) for solver in SOLVERS]
    return SOLVERS[np.argmin([seconds if np.isfinite(peaks).all() else np.inf for peaks, seconds in trials])]


def measure(quick: bool = False) -> dict[str, Any]:
    import openseespy.opensees as ops

    model, pairs = BentModel(ops), pairs_of(1 if quick else 3)
    solver, found = fastest_solver(model, pairs[0]), []
    named = {f"{a.name} + {b.name}": (a, b) for a, b in pairs}
    for _, row in study_of(pairs, 1).run(jobs=1).samples.iterrows():
        pair = named[row["record"]]
        peaks, seconds = cpu_timed(model.peaks, pair[0].dt, *(row["scale"] * r.acceleration for r in pair), 1, solver)
        ours = row[["longitudinal_1", "transverse_1", "longitudinal_2", "transverse_2"]].to_numpy(float)
        found.append((np.abs(ours / peaks.ravel() - 1).max(), seconds, row["status"] == "ok"))
    table, study = pd.DataFrame(found, columns=["difference", "seconds", "ok"]).dropna(), study_of(pairs, COPIES)
    taken = np.median([cpu_timed(lambda: study.run(jobs=1))[1] for _ in range(3)]) / (COPIES * len(found))
    return {
        "pairs": len(pairs),
        "solver": solver,
        "not_converged": len(found) - len(table),
        "collapsed": int((~table["ok"]).sum()),
        "seconds_per_analysis": {"force_analogy": float(taken), "opensees": float(table["seconds"].mean())},
        "largest_difference_of_peak": float(table["difference"][table["ok"]].max()),
    }


def force_analogy_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    ours, theirs = (found["seconds_per_analysis"][name] for name in ("force_analogy", "opensees"))
    yield (
        "One analysis of a three-span bridge",
        f"{about(1e3 * ours)} ms, **{about(theirs / ours)} times** OpenSees' rate",
    )
    yield (
        f"The OpenSees model with concentrated hinges ({found['pairs']} pairs; {', '.join(found['solver'])})",
        f"{about(1e3 * theirs)} ms",
    )
    yield (
        "Largest difference from its peak displacements",
        f"{found['largest_difference_of_peak']:.1%}; analyses not converged: {found['not_converged']}",
    )


def one_pier_medians() -> pd.DataFrame:
    """By model: the median PGA for each state, g."""
    rows = {}
    for model, changes in ALONE.items():
        study = fragility.Study.from_dict(ONE_PIER).replace({"analysis.model": model} | changes)
        fits = study.run(jobs=1).summary().lognormal.query("component == 'bridge'")
        rows[model] = dict(zip(fits["state"], fits["median"], strict=True))
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    print(*(f"{name}: {value}" for name, value in force_analogy_rows(measure())), one_pier_medians(), sep="\n")
