"""Damage model parameters as the CSV file that pelicun reads."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fragility.errors import InputError, notify
from fragility.output.escaping import one_line, write_csv
from fragility.output.exports import risk_model
from fragility.output.exports.names import accepted, spelled_with
from fragility.stats.curves.curve_set import CurveSet

RISE = 1e-7  # pelicun refuses a multilinear distribution that rises by 1e-8 or less between points
NOT_TEXT = {"na", "nan", "null", "none", "inf", "infinity", "true", "false", "units"}  # to pelicun's reader


def write_pelicun(sets: Sequence[CurveSet], path: Path, ids: Sequence[str] | None = None) -> dict[str, str]:
    """Write a row per set, under ``ids`` or else the sets' names. Returns each id that was written, as spelled."""
    sets = risk_model.identified(sets, ids)
    demands = [_demand(bridge) for bridge in sets]
    names = [bridge.name for bridge in sets]
    written = accepted(names, _id, "pelicun's ids")
    cross = risk_model.notify_crossings(sets)
    lognormal = not cross and all(each.median > 0 and each.dispersion > 0 for bridge in sets for each in bridge.curves)
    rows = []
    for bridge, name, (demand, unit) in zip(sets, written, demands, strict=True):
        row: dict[str, object] = {"ID": name, "Incomplete": 0, "Demand-Type": demand, "Demand-Unit": unit}
        row |= {"Demand-Offset": 0, "Demand-Directional": 1}  # 0 would multiply the demand by 1.2
        for position, cells in enumerate(_as_lognormal(bridge) if lognormal else _as_points(bridge)):
            keys = (f"{_limit_state(position)}-{key}" for key in ("Family", "Theta_0", "Theta_1", "DamageStateWeights"))
            row |= zip(keys, cells, strict=True)
        if any(each.caveats for each in sets):  # the format has no comments, but pelicun passes over this column
            row["Comments"] = one_line(" ".join(bridge.caveats))
        rows.append(row)
    write_csv(pd.DataFrame(rows), path)
    return dict(zip(names, written, strict=True))


def _as_lognormal(bridge: CurveSet) -> Iterator[tuple[object, ...]]:
    for curve in bridge.curves:
        yield "lognormal", curve.median, curve.dispersion, None


def _as_points(bridge: CurveSet) -> Iterator[tuple[object, ...]]:
    for curve, values in zip(bridge.curves, risk_model.ordered(risk_model.evaluate(bridge)), strict=True):
        yield "multilinear_CDF", _points(values, f"{curve.state} of {bridge.name!r}"), None, None


def _limit_state(position: int) -> str:
    """LS1 … LS9, LS91, LS92 …: pelicun sorts these as text, and would put LS10 before LS2."""
    return f"LS{'9' * (position // 9)}{position % 9 + 1}"


def _id(name: str) -> str:
    """pelicun splits ids at hyphens, and reads some as numbers or as blanks."""
    text = spelled_with(r"A-Za-z0-9_.", name) or "bridge"
    return text if text[0].isalpha() and text.lower() not in NOT_TEXT else f"bridge_{text}"


def _demand(bridge: CurveSet) -> tuple[str, str]:
    intensity = bridge.intensity
    if intensity.measure == "avgsa":
        raise InputError(
            f"{bridge.name!r}: pelicun has no demand type for {intensity.name}. "
            'Export to openquake, or run the study with `intensity` "sa", "pga" or "pgv".'
        )
    if intensity.measure == "sa":
        return f"Spectral Acceleration|{float(intensity.periods[0])}", "g"
    return ("Peak Ground Velocity", "mps") if intensity.measure == "pgv" else ("Peak Ground Acceleration", "g")


def _points(values: np.ndarray, what: str) -> str:
    """``x,x,…|y,y,…`` of a distribution, which must rise strictly from exactly 0 to exactly 1."""
    rising = np.maximum.accumulate(values)
    if (fall := (rising - values).max()) > risk_model.NEGLIGIBLE:
        notify(f"The curve {what} falls by {fall:.2g}, which pelicun cannot hold. It is written level there.")
    kept = risk_model.corners(rising[None])
    levels = np.array([0, *risk_model.LEVELS[kept], 2 * risk_model.LEVELS[kept[-1]]])
    floor = RISE * np.arange(len(levels))
    probabilities = floor + (1 - floor[-1]) * np.array([0, *rising[kept], 1])
    return "|".join(",".join(f"{number:.10g}" for number in numbers) for numbers in (levels, probabilities))
