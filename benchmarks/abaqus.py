"""The two workloads that the papers time against ABAQUS, and their finite-element model on this machine.

The published times are from a Silicon Graphics Origin 2000, so no ratio to them is given. The same-machine ratio
is to the beam model in OpenSeesPy, with the `unilateral` law on both sides. fragility is timed over a whole warm
`Study.run` on one core; OpenSees, from the definition of its model to its envelope. A run of one analysis is
mostly set-up, so the ratio is also given per analysis of a whole study on the same record and level.
The frame model, which has that mesh in three dimensions with cyclic laws, is timed under the same motions.
So is the whole-bridge model, which also runs the Monte Carlo workload, since one analysis fills one of its 16 lanes.
"""

import argparse
import json
import math
from pathlib import Path
from typing import Any

import fragility
from benchmarks.machine import describe, on_cores, timed
from fragility.analyses.abaqus.export import export_abaqus
from fragility.study.plan import make_plan
from tests.references import beam_model
from tests.references.bridge import GRAVITY, Bridge
from tests.references.cases import scaled
from tests.validation.product import per_pier, study_of

PUBLISHED_HARDWARE = "Silicon Graphics Origin 2000: different hardware"
FREQUENCIES = [1.400, 0.858, 1.282, 1.064, 1.68, 2.982]  # Hz, of the mode of Table 7.2 that each pier dominates
LEVELS = (0.1, 0.4)  # g


def growing_sines(duration: float) -> list[fragility.Record]:
    """t·sin ωt cm/s² at each pier: Gómez Soberón et al. (2002), eq. 8.27."""
    return [fragility.sine_record(0.01, 2 * math.pi * frequency, duration, growing=True) for frequency in FREQUENCIES]


def one_analysis(duration: float = 40) -> fragility.Study:
    """The Warth example at its mean properties under eq. 8.27, unscaled."""
    sines = growing_sines(duration)
    level = max(sine.pga for sine in sines) / GRAVITY
    changes = {"motion.supports": sines, "random": None, "analysis.samples": 1, "analysis.levels": [level]}
    return fragility.Study.example("warth").replace(changes)


def warth_frame() -> fragility.Study:
    """With the damping of the simplified and beam models."""
    return fragility.Study.example("warth-frame").replace({"damping.model": "mass"})


def warth_whole_bridge() -> fragility.Study:
    """The frame's bridge: a continuous deck, fixed to its supports. Its width is assumed."""
    unread = dict.fromkeys(("frame", "deck.inertia_vertical", "deck.torsion_constant"))
    changes = {"analysis.model": "whole-bridge", "deck.continuous": True, "deck.width": 14}
    return warth_frame().replace(unread | changes | {"bearings": {"type": "fixed"}})


def at_the_mean(study: fragility.Study, records: list[fragility.Record], level: float, repeats: int) -> dict[str, Any]:
    """One analysis of a study's bridge at its mean properties, under one record or one per pier."""
    changes = {"random": None, "analysis.samples": 1, "analysis.levels": [level]}
    changes["motion.records" if len(records) == 1 else "motion.supports"] = records
    samples, seconds = warm_run(study.replace(changes), repeats)
    return {"seconds": seconds, "peak_displacements": per_pier(samples.iloc[0], "transverse", 6).tolist()}


def warm_run(study: fragility.Study, repeats: int) -> tuple[Any, float]:
    """The table of analyses and the median time (s) of a run that is not the first."""
    study.run(jobs=1)
    return timed(lambda: study.run(jobs=1).samples, repeats)


def against_beams(ops: Any, records: list[fragility.Record], level: float, repeats: int) -> dict[str, Any]:
    """Both models under one record, or one per pier, scaled to `level` g."""
    bridge = Bridge(beam_model.WARTH_BEAMS)
    motion = {"records" if len(records) == 1 else "supports": records}
    samples, seconds = warm_run(study_of(beam_model.WARTH_BEAMS, motion, [level]), repeats)
    acceleration = scaled([record.acceleration for record in records], level)
    try:
        peaks, beam_seconds = timed(
            lambda: beam_model.peak_displacements(ops, bridge, records[0].dt, acceleration).tolist()
        )
    except ArithmeticError:
        peaks, beam_seconds = None, math.nan
    return {
        "steps": records[0].npts - 1,
        "seconds": {"fragility": seconds, "opensees": beam_seconds if peaks else None},
        "speed_ratio": beam_seconds / seconds if peaks else None,
        "peak_displacements": {
            "fragility": per_pier(samples.iloc[0], "displacement", bridge.count).tolist(),
            "opensees": peaks,
        },
    }


@on_cores(1)
def measure(quick: bool = False, abaqus_seconds: float | None = None) -> dict[str, Any]:
    """Times in s, displacements in m. `quick` shortens the motions and the study, so its times compare with nothing.

    `abaqus_seconds` is what ABAQUS took on this machine for the file that `--export` writes.
    """
    import openseespy.opensees as ops

    duration, samples, repeats = (2, 20, 1) if quick else (40, 500, 5)
    warth = fragility.Study.example("warth")
    records = list(make_plan(warth).suite.records)  # made once, outside the times
    if quick:
        records = [fragility.Record(record.name, record.dt, record.acceleration[400:500]) for record in records]
    single = one_analysis(duration)
    monte_carlo = {"motion.records": records, "analysis.samples": samples, "analysis.levels": [LEVELS[-1]]}
    many, whole = warth.replace(monte_carlo), warth_whole_bridge()
    one_seconds = warm_run(single, repeats)[1]
    cases = {"eq. 8.27": (growing_sines(duration), single.analysis.levels[0])}
    cases |= {f"synthetic, {level} g": (records[:1], level) for level in LEVELS}
    analyses = {name: against_beams(ops, *case, repeats) for name, case in cases.items()}
    converged = [case["seconds"] for case in analyses.values() if case["speed_ratio"]]
    totals = {side: sum(seconds[side] for seconds in converged) for side in ("fragility", "opensees")}
    alike = many.replace({"concrete.law": "unilateral", "motion.records": records[:1]})
    in_study = warm_run(alike, repeats)[1] / samples
    strongest = analyses[f"synthetic, {LEVELS[-1]} g"]["seconds"]["opensees"]
    frames = {name: at_the_mean(warth_frame(), *case, repeats) for name, case in cases.items()}
    wholes = {name: at_the_mean(whole, *case, repeats) for name, case in cases.items()}
    figures = {
        "quick": quick,
        "published_hardware": PUBLISHED_HARDWARE,
        "one_analysis": {
            "seconds": one_seconds,
            "published_seconds": {"simplified": 25, "abaqus": 3.27 * 3600},
        },
        "monte_carlo": {
            "analyses": samples,
            "level": LEVELS[-1],
            "seconds": warm_run(many, repeats)[1],
            "published_seconds": {"simplified": 3.5 * 3600, "abaqus": 166 * 3600},
        },
        "frame": {"seconds": frames["eq. 8.27"]["seconds"], "analyses": frames},
        "whole_bridge": {
            "seconds": wholes["eq. 8.27"]["seconds"],
            "monte_carlo_seconds": warm_run(whole.replace(monte_carlo), 1)[1],
            "analyses": wholes,
        },
        "beam_model": {
            "speed_ratio": totals["opensees"] / totals["fragility"] if converged else None,
            "seconds_per_analysis_in_a_study": in_study,
            "speed_ratio_in_a_study": strongest / in_study if strongest else None,
            "periods": {
                "fragility": warth.periods().tolist(),
                "opensees": beam_model.periods(ops, Bridge(beam_model.WARTH_BEAMS)).tolist(),
            },
            "analyses": analyses,
        },
    }
    if abaqus_seconds is not None:
        seconds = warm_run(one_analysis(), repeats)[1] if quick else one_seconds
        figures["abaqus"] = {"seconds": abaqus_seconds, "speed_ratio": abaqus_seconds / seconds}
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="short motions, to see that it runs")
    parser.add_argument("--abaqus-seconds", type=float, metavar="S", help="your ABAQUS time for the exported file")
    parser.add_argument("--export", type=Path, metavar="FILE.inp", help="only write the file to time in ABAQUS")
    options = parser.parse_args()
    if options.abaqus_seconds is not None and not 0 < options.abaqus_seconds < math.inf:
        parser.error("--abaqus-seconds must be a positive number")
    if options.export:
        try:
            export_abaqus(one_analysis(), options.export)
        except fragility.InputError as error:
            parser.error(str(error))
        return
    figures = measure(options.quick, options.abaqus_seconds)
    print(json.dumps(figures | {"machine": describe("openseespy")}, indent=2))


if __name__ == "__main__":
    main()
