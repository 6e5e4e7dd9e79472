"""How time grows with samples, steps and piers; what lies outside the kernels; and the elastic floor."""

import tempfile
from typing import Any
from unittest.mock import patch

import numpy as np

import fragility
from benchmarks.machine import on_cores, p695, timed
from kernels.simplified import history as simplified


def seconds(study: fragility.Study, repeats: int = 1) -> float:
    with on_cores(1):
        return timed(lambda: study.run(jobs=1), repeats)[1]


def in_kernel(study: fragility.Study, **options: Any) -> tuple[float, float]:
    """Seconds inside the time-history kernel, and in the whole run, on one core."""
    kernel, inside = simplified.analyse, []
    with patch.object(simplified, "analyse", lambda *given: inside.append(timed(lambda: kernel(*given))[1])):
        simplified.analyse.signatures = kernel.signatures
        with on_cores(1):
            whole = timed(lambda: study.run(jobs=1, **options))[1]
    return sum(inside), whole


def longer(study: fragility.Study, times: int) -> fragility.Study:
    """The bridge repeated end to end."""
    spans, moduli = study.deck.spans, study.bearings.shear_modulus
    return study.replace(
        {
            "deck.spans": spans[:-1] * times + spans[-1:],
            "bearings.shear_modulus": moduli[:-1] * times + moduli[-1:],
            "piers.height": study.piers.height * times,
        }
    )


def measure() -> dict[str, Any]:
    records = fragility.synthetic_records("ec8-type2")
    study = fragility.Study.example("warth").replace({"motion.records": records})
    study.run()
    usual, large = seconds(study, repeats=3), study.replace({"analysis.samples": 5000})
    finer = [record.resampled(record.dt / 10) for record in records]
    figures = {
        "ten_times": {
            "samples": seconds(large) / usual,
            "steps": seconds(study.replace({"motion.records": finer})) / usual,
            "piers": seconds(longer(study, 10)) / usual,
        },
    }
    with tempfile.TemporaryDirectory() as folder:
        inside, whole = in_kernel(study.replace({"analysis.samples": 20_000}), out=folder)
    figures["share_outside_kernels"] = 1 - inside / whole

    fine = [record for record in p695() if record.dt <= 0.01]  # these need no subdivision
    elastic = study.replace({"motion.records": fine, "analysis.samples": 10 * len(fine)})
    steps = 10 * np.sum([record.npts - 1 for record in fine])
    figures["elastic_ns_per_step"] = {
        name: 1e9 * in_kernel(elastic.replace({"analysis.levels": levels}))[0] / (steps * len(levels))
        for name, levels in (("one_level", [0.001]), ("eight_levels", [0.001 * k for k in range(1, 9)]))
    }
    return figures
