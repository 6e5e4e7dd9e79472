"""Which curves can go into a risk model, and those curves as points for readers that interpolate linearly."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fragility.errors import InputError, listed, notify
from fragility.stats.curves.curve_set import CurveSet

REMEDY = "Analyse levels at which some samples reach each state and some do not, or choose other states."


def identified(sets: Sequence[CurveSet], ids: Sequence[str] | None) -> list[CurveSet]:
    """The sets, named by ``ids``, less the states that none identifies and then the sets that still lack a curve.

    A missing curve is never filled in: both readers would take any stand-in for a finding.
    """
    if not sets:
        raise InputError("There are no curves to export. Give at least one bridge.")
    if ids is not None:
        if len(ids) != len(sets):
            raise InputError(f"There are {len(ids)} ids for {len(sets)} bridges. Give one for each.")
        sets = [replace(bridge, name=str(name)) for bridge, name in zip(sets, ids, strict=True)]
    states = [curve.state for curve in sets[0].curves]
    for bridge in sets:
        if [curve.state for curve in bridge.curves] != states:
            raise InputError(
                f"{bridge.name!r} has other damage states than {sets[0].name!r}, and a model has one list of states. "
                "Give them the same states, or export them apart."
            )
    kept = [k for k in range(len(states)) if any(bridge.curves[k].probability for bridge in sets)]
    reasons = [
        f"{curve.state} ({curve.note.rstrip('.')})" if curve.note else curve.state
        for k, curve in enumerate(sets[0].curves)
        if k not in kept
    ]
    if not kept:
        raise InputError(f"There is no curve to export: the data identify none of {listed(reasons)}. {REMEDY}")
    sets = [replace(bridge, curves=tuple(bridge.curves[k] for k in kept)) for bridge in sets]
    missing = [[curve.state for curve in bridge.curves if not curve.probability] for bridge in sets]
    lacking = [f"{bridge.name!r} ({', '.join(gaps)})" for bridge, gaps in zip(sets, missing, strict=True) if gaps]
    if len(lacking) == len(sets):
        raise InputError(f"There is no bridge to export: each lacks a curve, {listed(lacking)}. {REMEDY}")
    if reasons:
        numbered = ", ".join(f"{number} = {states[k]}" for number, k in enumerate(kept, 1))
        notify(f"States left out, as the data identify no curve: {', '.join(reasons)}. The file's are {numbered}.")
    if lacking:
        notify(f"Bridges left out, as they lack a curve that others have: {listed(lacking)}. {REMEDY}")
    return [bridge for bridge, gaps in zip(sets, missing, strict=True) if not gaps]


LEVELS = np.array([float(f"{level:.5g}") for level in np.geomspace(1e-5, 100, 7001)])  # g or m/s
TAIL = 1e-6  # a probability this near to 0 or 1 counts as that
ABSOLUTE, RELATIVE = 5e-4, 0.01  # interpolation meets both: frequent weak shaking makes the lower tail count
NEGLIGIBLE = ABSOLUTE  # lognormals of unequal dispersion always cross somewhere; below this, points would do no better


def evaluate(bridge: CurveSet) -> np.ndarray:
    """The probabilities of the identified curves, by state and ``LEVELS``."""
    values = np.array([curve.probability(LEVELS) for curve in bridge.curves if curve.probability])
    if not np.isfinite(values).all():
        raise InputError(f"The curves of {bridge.name!r} are not defined at every intensity, so cannot be exported.")
    return np.clip(values, 0, 1)


def ordered(values: np.ndarray) -> np.ndarray:
    """Each curve capped by those of milder states, as in our own risk figures."""
    return np.minimum.accumulate(values, axis=0)


def crossing(values: np.ndarray) -> float:
    """The most by which a worse state is likelier than a milder one."""
    return float((values - ordered(values)).max())


def notify_crossings(sets: Sequence[CurveSet]) -> bool:
    """Returns whether any curves cross."""
    found = []
    for bridge in sets:
        values = evaluate(bridge)
        if (amount := crossing(values)) > NEGLIGIBLE:
            level = LEVELS[(values - ordered(values)).max(axis=0).argmax()]
            found.append(f"{bridge.name!r} (by {amount:.2g} at {level:.3g} {bridge.intensity.unit})")
    if found:
        notify(
            f"Curves cross for {listed(found)}. They are written as points, each capped by those of milder states. "
            "Set shared_dispersion to prevent it."
        )
    return bool(found)


def span(values: np.ndarray) -> tuple[int, int]:
    """The positions in ``LEVELS`` below which every curve is 0 and above which every curve is 1, or else its ends."""
    started, unfinished = np.flatnonzero(values.max(axis=0) > TAIL), np.flatnonzero(values.min(axis=0) < 1 - TAIL)
    if not (started.size and unfinished.size):
        return 0, len(LEVELS) - 1
    return max(int(started[0]) - 1, 0), min(int(unfinished[-1]) + 1, len(LEVELS) - 1)


def corners(values: np.ndarray) -> list[int]:
    """Few positions in ``LEVELS`` between which straight lines follow every curve, splitting where they miss most."""
    first, last = span(values)
    levels, values = LEVELS[first : last + 1], values[:, first : last + 1]
    allowed = np.minimum(ABSOLUTE, RELATIVE * values + TAIL)
    kept = np.unique([0, last - first])
    while True:
        lines = np.array([np.interp(levels, levels[kept], row[kept]) for row in values])
        misses = (np.abs(lines - values) / allowed).max(axis=0)
        split = np.flatnonzero(np.maximum.reduceat(misses, kept)[:-1] > 1)
        if not split.size:
            return (first + kept).tolist()
        kept = np.sort([*kept, *(kept[k] + misses[kept[k] : kept[k + 1]].argmax() for k in split)])
