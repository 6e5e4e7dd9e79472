"""Analyses per second on one core: the fibre model against a force-based OpenSeesPy model, with the drifts compared.

Both solve the overpass at mean properties under the same FEMA P695 records and levels, and both are timed in CPU
seconds: fragility over a whole warm `Study.run`; OpenSees from the definition of its model to its envelope, with
whichever of its solvers is fastest. `python -m benchmarks.fibre` compares the drifts over all the records.
"""

import itertools
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

import fragility
from benchmarks.machine import about, p695
from tests.references.hinge_model import SOLVER, HingeModel, tables_for

LEVELS = [0.2, 0.4, 0.7, 1.0]
SOLVERS = list(itertools.product(("Newton", "ModifiedNewton", "KrylovNewton"), ("ProfileSPD", "BandGeneral")))
COPIES = 5  # of each analysis, which spreads a study's fixed costs; each history is solved in full


def cpu_timed(call: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return call(*arguments), time.process_time() - start


def reference() -> HingeModel:
    import openseespy.opensees as ops

    return HingeModel(ops)


def compare(records: list[fragility.Record], solver: tuple[str, str]) -> pd.DataFrame:
    """By record and level: our status and drift, and OpenSees' drift and seconds, NaN where it did not converge."""
    model, named = reference(), {record.name: record for record in records}
    table, found = fragility.Study.from_dict(tables_for(records, LEVELS)).run(jobs=1).samples, []
    for name, scale in zip(table["record"], table["scale"], strict=True):
        drifts, seconds = cpu_timed(model.peak_drifts, named[name].dt, scale * named[name].acceleration, solver)
        found.append((drifts.max(), seconds if np.isfinite(drifts).all() else np.nan))
    return table[["level", "status", "drift"]].join(pd.DataFrame(found, table.index, ["opensees", "seconds"]))


def median_drifts(table: pd.DataFrame) -> pd.DataFrame:
    """By level, over the records that OpenSees completed."""
    medians = table.dropna().groupby("level")[["drift", "opensees"]].median()
    return medians.assign(difference=medians["drift"] / medians["opensees"] - 1)


def fastest_solver(record: fragility.Record) -> tuple[str, str]:
    model, ground = reference(), record.acceleration / np.abs(record.acceleration).max() * 9.80665
    seconds = []
    for solver in SOLVERS:
        trials = [cpu_timed(model.peak_drifts, record.dt, level * ground, solver) for level in LEVELS]
        seconds.append(sum(taken if np.isfinite(drifts).all() else np.inf for drifts, taken in trials))
    return SOLVERS[np.argmin(seconds)]


def measure(quick: bool = False) -> dict[str, Any]:
    records = p695(11 if quick else 5)
    solver = fastest_solver(min(records, key=lambda record: record.npts))
    table, study = compare(records, solver), fragility.Study.from_dict(tables_for(records, LEVELS, COPIES))
    ours = np.median([cpu_timed(lambda: study.run(jobs=1))[1] for _ in range(3)]) / (COPIES * len(table))
    return {
        "records": len(records),
        "solver": solver,
        "not_converged": int(table["opensees"].isna().sum()),
        "seconds_per_analysis": {"fibre": float(ours), "opensees": float(table["seconds"].mean())},
        "largest_difference_of_median_drift": float(median_drifts(table)["difference"].abs().max()),
    }


def fibre_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    ours, theirs = (found["seconds_per_analysis"][name] for name in ("fibre", "opensees"))
    yield "One analysis of the overpass", f"{about(1e3 * ours)} ms, **{about(theirs / ours)} times** OpenSees' rate"
    yield (
        f"The force-based OpenSees model ({found['records']} records; {', '.join(found['solver'])})",
        f"{about(1e3 * theirs)} ms",
    )
    yield (
        "Largest difference from its median peak drifts",
        f"{found['largest_difference_of_median_drift']:.1%}; analyses not converged: {found['not_converged']}",
    )


if __name__ == "__main__":
    everything = compare(p695(), SOLVER)
    print(median_drifts(everything), pd.crosstab(everything["status"], everything["opensees"].notna()), sep="\n")
    print((everything["drift"] / everything["opensees"] - 1).abs().describe(percentiles=[0.5, 0.95]))
