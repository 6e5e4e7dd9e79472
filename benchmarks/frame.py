"""Analyses per second on one core: the frame model against the same mesh of Warth in OpenSeesPy.

Both shake the bridge at its mean properties, at 60° to its axis, with the strongest four seconds of a FEMA P695
record, and both are timed in CPU seconds: fragility over a whole warm `Study.run`; OpenSees from the definition of its
model to its histories, with whichever of its solvers is fastest. fragility stops iterating when no strain moves by
more than STRAIN_MARGIN, so OpenSees stops when no node moves by more than that times the longest element of a pier.
"""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

import fragility
from benchmarks.fibre import cpu_timed
from benchmarks.machine import about, on_cores, p695
from fragility.models.frame.stepping import STRAIN_MARGIN
from fragility.study.plan import make_plan
from tests.frames import analysis_of, mean_warth
from tests.references.frame_model import FrameModel

LEVELS, ANGLE = [0.2, 0.6], np.pi / 3
SOLVERS = list(itertools.product(("Newton", "ModifiedNewton", "KrylovNewton"), ("ProfileSPD", "BandGeneral")))
PIERS = (6, 18, 60)
REPEATS = 5  # of each of our timings, whose median is taken


def strongest(record: fragility.Record, seconds: float) -> fragility.Record:
    """The stretch around the peak, resampled at 0.01 s, which the frame model does not subdivide for Warth."""
    times = np.arange(record.npts) * record.dt
    start = max(0, times[np.abs(record.acceleration).argmax()] - seconds / 2)
    values = np.interp(start + 0.01 * np.arange(round(seconds / 0.01) + 1), times, record.acceleration)
    return fragility.Record(record.name, 0.01, np.append(0, values))


def study_of(record: fragility.Record, piers: int = 6) -> fragility.Study:
    """Warth, or a longer bridge that repeats its piers."""
    study = mean_warth(motion={"records": [record], "angle": f"{ANGLE} rad"}, analysis__levels=LEVELS)
    longer = {
        "deck.spans": [62, *[67] * (piers - 1), 62],
        "piers.height": list(study.piers.height) * (piers // 6),
        "bearings.shear_modulus": 0,
    }
    return study.replace(longer)


def seconds_per_analysis(study: fragility.Study, repeats: int) -> float:
    return float(np.median([cpu_timed(lambda: study.run(jobs=1))[1] for _ in range(repeats)])) / len(LEVELS)


def stepping_seconds(study: fragility.Study) -> float:
    """Of the time histories alone, without the modes that are found before and after each."""
    plan, analysis = make_plan(study), analysis_of(study)
    stepper, shaking = analysis.stepper(), analysis.refined(plan.suite.shaking(plan.chosen, plan.scales))
    seconds = [
        [cpu_timed(analysis.shake, stepper, shaking, scale, 1)[1] for scale in plan.scales[0]] for _ in range(REPEATS)
    ]
    return float(np.median(seconds, axis=0).mean())


def shaken(model: FrameModel, ground: np.ndarray, solver: tuple[str, str]) -> tuple[np.ndarray, float]:
    """Each pier's peak displacement and the seconds taken, which are infinite without convergence."""
    moved, seconds = cpu_timed(model.displacements, 0.01, np.cos(ANGLE) * ground, np.sin(ANGLE) * ground, solver)
    return np.linalg.norm(moved, axis=2).max(axis=0), seconds if np.isfinite(moved).all() else np.inf


@on_cores(1)
def measure(quick: bool = False) -> dict[str, Any]:
    import openseespy.opensees as ops

    record = strongest(p695(44)[0], 2 if quick else 4)
    study = study_of(record)
    model = FrameModel(ops, study, STRAIN_MARGIN * max(study.piers.height) / study.frame.pier_elements)
    table = study.run(jobs=1).samples
    trial = table["scale"].iloc[-1] * strongest(record, 0.8).acceleration
    solver = min(SOLVERS, key=lambda solver: shaken(model, trial, solver)[1])
    peaks, seconds = zip(*(shaken(model, scale * record.acceleration, solver) for scale in table["scale"]), strict=True)
    ours = table[[f"displacement_{pier}" for pier in range(1, 7)]].to_numpy()
    by_length = {str(piers + 1): seconds_per_analysis(study_of(record, piers), REPEATS) for piers in PIERS}
    return {
        "steps": record.npts - 1,
        "solver": solver,
        "tolerance": model.tolerance,
        "seconds_per_analysis": {"frame": by_length["7"], "opensees": float(np.mean(seconds))},
        "largest_difference_of_peak": float(np.abs(ours / peaks - 1).max()),
        "seconds_by_spans": by_length,
        "stepping_seconds_by_spans": {str(piers + 1): stepping_seconds(study_of(record, piers)) for piers in PIERS},
    }


def frame_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    ours, theirs = (found["seconds_per_analysis"][name] for name in ("frame", "opensees"))
    yield (
        f"One analysis of Warth, {found['steps']} steps",
        f"{about(1e3 * ours)} ms, **{about(theirs / ours)} times** OpenSees' rate",
    )
    yield f"The same mesh in OpenSees ({', '.join(found['solver'])})", f"{about(theirs)} s"
    yield "Largest difference from its peak displacements", f"{found['largest_difference_of_peak']:.1%}"
    for label, name in (("Time stepping", "stepping_seconds_by_spans"), ("With set-up and modes,", "seconds_by_spans")):
        yield (
            f"{label} per span for {', '.join(found[name])} spans",
            ", ".join(f"{about(1e3 * seconds / int(count))} ms" for count, seconds in found[name].items()),
        )


if __name__ == "__main__":
    print(*(f"{name}: {value}" for name, value in frame_rows(measure())), sep="\n")
