"""The description of a run in run.json, and whether a folder holds that same run."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from fragility._version import __version__
from fragility.errors import InputError
from fragility.files import is_vacant
from fragility.motions.measures import PLOT_PERIODS, intensity_measures, spectra_in_g
from fragility.motions.record import Record
from fragility.motions.suite import Suite
from fragility.study.bridge import ignored_keys
from fragility.study.caveats import run_caveats
from fragility.study.plan import Plan
from fragility.study.store import DESCRIPTION, RESULT_FORMAT, read_description, to_json
from fragility.study.tables.collection import Tables

MOST_SPECTRA = 200


_version_of = cache(metadata.version)


def package_versions() -> dict[str, str]:
    others = {name: _version_of(name) for name in ("numba", "numpy", "scipy", "pandas", "pyarrow", "joblib")}
    return {"fragility": __version__, "python": platform.python_version(), **others}


def describe_spectra(records: Sequence[Record]) -> dict[str, list]:
    return {"periods": PLOT_PERIODS.round(5).tolist(), "sa": spectra_in_g(records[:MOST_SPECTRA]).round(5).tolist()}


def describe_motions(suite: Suite) -> dict[str, Any]:
    return {"motions": assigned} if (assigned := suite.assignments()) else {}


def describe_capacities(plan: Plan) -> dict[str, Any]:
    return {"capacities": plan.capacities.mean.to_plain()} if plan.capacities else {}


def describe_run(study: Tables, plan: Plan) -> dict[str, Any]:
    """A run as it starts. Its counts and timings are added when it is complete."""
    facts = plan.facts()
    return {
        "format": RESULT_FORMAT,
        "complete": False,
        "study": study._as_run(),
        "study_folder": str(study._folder),
        "seed": study.analysis.seed,
        "records": [
            {"name": r.name, "sha256": r.checksum(), "npts": r.npts, "dt": r.dt, **intensity_measures(r)}
            for r in plan.suite.records
        ],
        "spectra": describe_spectra(plan.suite.records),
        "intensity": asdict(plan.intensity),
        **describe_motions(plan.suite),
        **({"measures": plan.measured()} if plan.measures else {}),
        "bridge": {key: facts[key] for key in ("spans", "piers", "links", "time_step", "layout") if key in facts},
        "assumptions": list(study._spec.assumptions),
        "caveats": run_caveats(study, plan),
        "ignored": ignored_keys(study),
        "inputs": list(plan.design.table(plan.bridges.rows(slice(1)))),
        **{key: facts[key] for key in ("periods", "modes", "intensity_mode")},
        "versions": package_versions(),
        **describe_capacities(plan),
    }


_REMEDY = "Choose another folder with --out, or pass --overwrite to replace its results."


def earlier_run(folder: Path, description: Mapping[str, Any]) -> dict[str, Any] | None:
    """The description of this same run if the folder holds it, and None if it is vacant. Else refuses."""
    if is_vacant(folder):
        return None
    if not (folder / DESCRIPTION).is_file():
        raise InputError(f"{folder} holds files that are not a run's. {_REMEDY}")
    stored = read_description(folder)
    changes = differences(stored, description)
    if changes and "caveats" not in stored:  # it lacks every newer key, whether or not the user has changed any
        raise InputError(
            f"{folder} holds a run of an earlier release, which this one can read but not continue. {_REMEDY}"
        )
    if changes:
        more = f" and {len(changes) - 5} more" if len(changes) > 5 else ""
        raise InputError(f"{folder} holds a different run, which differs in {', '.join(changes[:5])}{more}. {_REMEDY}")
    return stored


def differences(stored: Mapping[str, Any], current: Mapping[str, Any]) -> list[str]:
    """What keeps two runs from giving the same results. Records count by content, wherever they lie."""
    old, new = _identity(stored), _identity(current)
    return [name for name in {**new, **old} if old.get(name) != new.get(name)]


def _identity(description: Mapping[str, Any]) -> dict[str, str]:
    identity = {}
    for name, table in description["study"].items():
        if name == "report":  # it changes no sample
            continue
        entries = {f"{name}.{k}": v for k, v in table.items()} if isinstance(table, Mapping) else {name: table}
        identity.update({f"`{key}`": to_json(value, sort_keys=True) for key, value in entries.items()})
    for key in ("records", "pairs", "supports"):
        if f"`motion.{key}`" in identity:
            identity[f"`motion.{key}`"] = "given"
    for package in ("fragility", "numba", "numpy", "scipy"):
        identity[f"the version of {package}"] = description["versions"].get(package)
    records = description["records"]
    identity["the list of records"] = to_json([record["name"] for record in records])
    identity["the records' contents"] = to_json([record["sha256"] for record in records])
    if "motions" in description:
        identity["the motions' levels and scale factors"] = to_json(description["motions"], sort_keys=True)
    return identity


def fingerprint(description: Mapping[str, Any]) -> bytes:
    return to_json(_identity(description), sort_keys=True).encode()
