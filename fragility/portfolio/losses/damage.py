"""Damage and loss of single bridges. Each measure is an estimate, NaN if unknown, then its lower and upper limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from fragility.analyses.risk.consequences import default_consequences, pricing_warnings, read_consequences
from fragility.analyses.risk.hazard.reading import read_hazard
from fragility.analyses.risk.risk import risk_notes
from fragility.errors import InputError, notify
from fragility.inputs.intensity import Intensity
from fragility.portfolio.inventory.sources import Sources
from fragility.portfolio.monte_carlo import Fragility
from fragility.portfolio.notices import BridgeWarnings, cause_of
from fragility.stats.curves.curve_set import CurveSet
from fragility.stats.risk.consequences import Consequence
from fragility.stats.risk.convolution import convolve, expected, probability_limits
from fragility.stats.risk.hazard import HazardCurve, HazardTable
from fragility.stats.states import state_names
from fragility.study.levels import settled
from fragility.study.tables.analysis import AUTO, Analysis

# g or m/s. A pilot's levels follow each bridge's strength, so all bridges would seem about as damaged at their own.
COMMON_LEVELS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6)


class Sites:
    """A fault of the settings is raised on construction, and that of one bridge when it is asked for."""

    def __init__(self, sources: Sources) -> None:
        self._settings, self._folder = sources.settings.hazard, sources.path.parent
        self._file = sources.settings_folder / self._settings.file if self._settings.file else None
        self._read = lru_cache(16)(
            partial(read_hazard, statistic=self._settings.statistic, years=self._settings.investigation_time)
        )
        self._curve = lru_cache(1024)(HazardTable.curve)
        template = sources.inventory.template
        analysis = template.analysis if template else Analysis()
        if analysis._at_own_period and (self._file or self._settings.scenario is not None):
            raise InputError(
                f"[hazard]: the template's intensity is {analysis.intensity} at each bridge's own period, so one"
                " hazard or scenario cannot serve them all. Set `analysis.period`, or give each row its own."
            )
        if self._file and template and analysis.intensity != "avgsa":
            periods = (analysis.period,) if analysis.period else ()
            self._read(self._file, Intensity(analysis.intensity, periods), self._settings.intensity)

    def scenario(self, row: Mapping[Any, Any]) -> float | None:
        return self._settings.scenario if np.isnan(row["scenario_intensity"]) else row["scenario_intensity"]

    def hazard(self, row: Mapping[Any, Any], intensity: Intensity) -> HazardCurve | None:
        """The cell names a file, or a site in the file of the settings. Of several sites, the nearest is taken."""
        cell = "" if pd.isna(row["hazard"]) else row["hazard"]
        own = self._folder / cell.replace("\\", "/") if cell else None
        path = own if own and own.is_file() else self._file
        if path is None:
            if cell:
                raise InputError(
                    f"`hazard`: {cell!r} is not a file beside the inventory. Correct it or, if it names a site, give"
                    " the sites' file in the settings as `hazard.file`."
                )
            return None
        table = self._read(path, intensity, self._settings.intensity)[0]
        if cell and path is not own:
            return self._curve(table, table.find(cell))
        if len(table) == 1:
            return self._curve(table, 0)
        if np.isnan([row["longitude"], row["latitude"]]).any():
            raise InputError(f"{path} has {len(table):,} sites. Give the bridge's coordinates, or its site's name.")
        return self._curve(table, table.closest(row["longitude"], row["latitude"]))


@dataclass(frozen=True, eq=False)
class Losses:
    values: dict[str, Any]  # by column: the estimate and its limits in an array, or a plain value
    consequences: tuple[Consequence, ...]
    reached: np.ndarray | None  # the ``exceedance`` in the scenario


def exceedance(fragility: Fragility, intensity: float) -> np.ndarray:
    """The probability of each state or a worse one, capped by those of milder states: estimate, low and high.

    A state without a curve takes its counted shares, interpolated in ln intensity. It lies between the shares at the
    levels on either side and between its neighbours' curves. Beyond the levels only those limits are known.
    """
    curves, counted = fragility.curves.curves, fragility.counted
    if intensity == 0:
        return np.zeros((3, len(curves)))
    at = np.array([intensity])
    own = np.array([curve.probability(at) if curve.probability else [np.nan] for curve in curves])
    known = ~np.isnan(own[:, 0])
    if known.all():
        return np.minimum.accumulate(own).T.repeat(3, axis=0)
    low, high = (limit[:, 0] for limit in probability_limits(own, known, at, counted if counted.levels.size else None))
    estimate = np.full(len(curves), np.nan)
    if counted.levels.size:
        shares = [np.interp(np.log(intensity), np.log(counted.levels), row, np.nan, np.nan) for row in counted.shares]
        estimate = np.clip(shares, low, high)
        if intensity in counted.levels:
            low = high = estimate
    return np.array([np.where(low == high, low, estimate), low, high])


def expected_amount(reached: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """The mean of an amount that each state (a row) brings, with its limits, from the result of ``exceedance``."""
    steps = amounts.copy()
    steps[1:] -= amounts[:-1]
    terms = np.where(steps == 0, 0, reached.reshape(reached.shape + (1,) * (steps.ndim - 1)) * steps)
    return np.array([terms[0], np.minimum(terms[1], terms[2]), np.maximum(terms[1], terms[2])]).sum(axis=1)


class LossModel:
    """Damage and loss of the analysed bridges. Faults of the settings are raised on construction."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._sites = Sites(sources)
        self._consequences = cache(self._read_consequences)
        self._known: dict[tuple[CurveSet, Any], dict[str, Any]] = {}  # many bridges share the curves of a class
        self._shaken: dict[tuple[CurveSet, float], tuple[np.ndarray, dict[str, Any]]] = {}  # and often a scenario
        self.notes: list[str] = []  # where the costs and times that were used come from
        self._common: tuple[float, ...] = ()  # the levels of mean_damage, if not each bridge's own
        if template := sources.inventory.template:
            if settled(template).analysis.levels == AUTO:
                self._common = COMMON_LEVELS
                levels = ", ".join(f"{level:g}" for level in COMMON_LEVELS)
                self.notes.append(f"Each bridge has levels of its own, so mean_damage is averaged over {levels}.")
            self._consequences(template.damage.index, tuple(state_names(template.damage.limits)[1:]))

    def of_bridges(
        self, analysed: Mapping[int, Fragility], notices: BridgeWarnings
    ) -> tuple[dict[int, Losses], dict[int, str]]:
        """The losses, and the cause for each bridge whose own site is at fault. All are by position."""
        losses, failed, notes = {}, {}, {}
        table = self._sources.inventory.table.loc[list(analysed)]
        rows = table[["id", "hazard", "longitude", "latitude", "scenario_intensity", "replacement_cost"]]
        if (cost := self._sources.settings.loss.deck_cost) is not None:
            rows = rows.fillna({"replacement_cost": cost * table["bridge_length"] * table["deck_width"]})
        for (position, fragility), row in zip(analysed.items(), rows.to_dict("records"), strict=True):
            states = tuple(curve.state for curve in fragility.curves.curves)
            with notices.caught() as warned:
                try:
                    consequences, notes[states] = self._consequences(fragility.curves.index, states)
                    losses[position] = self._of_bridge(row, fragility, consequences)
                except InputError as error:
                    failed[position] = cause_of(error)
            notices.add(row["id"], *warned)
        self.notes += [note for note in notes.values() if note not in self.notes]
        for warning in pricing_warnings(analysed[position].curves for position in losses):
            notify(warning)
        return losses, failed

    def _of_bridge(self, row: Mapping[Any, Any], fragility: Fragility, consequences: Sequence[Consequence]) -> Losses:
        ratios = np.array([each.cost_ratio for each in consequences])
        if (key := (fragility.curves, None)) not in self._known:
            self._known[key] = _curve_columns(fragility, ratios, self._common)
        values = dict(self._known[key])
        reached = None
        if (scenario := self._sites.scenario(row)) is not None:
            if (case := (fragility.curves, scenario)) not in self._shaken:
                reached = exceedance(fragility, scenario)
                self._shaken[case] = reached, _scenario_columns(fragility.curves, scenario, reached, ratios)
            reached, columns = self._shaken[case]
            values |= columns
            _warn_if_extrapolated(fragility.curves, scenario)
            values["direct_loss"] = values["expected_damage"] * row["replacement_cost"]
        if hazard := self._sites.hazard(row, fragility.curves.intensity):
            if (
                site := (fragility.curves, (hazard.site, hazard.levels.tobytes(), hazard.rates.tobytes()))
            ) not in self._known:
                self._known[site] = _annual_columns(fragility, hazard, ratios)
            values |= self._known[site]
            values["annual_loss"] = values["annual_damage"] * row["replacement_cost"]
        return Losses(values, tuple(consequences), reached)

    def _read_consequences(self, index: str, states: tuple[str, ...]) -> tuple[list[Consequence], str]:
        consequences, rule = default_consequences(index, states)
        if file := self._sources.settings.loss.consequences:
            consequences, rule = read_consequences(self._sources.settings_folder / file, states), file
        costs = ", ".join(f"{state} {each.cost_ratio:g}" for state, each in zip(states, consequences, strict=True))
        return consequences, f"Repair costs and restoration times are from {rule}. Cost ratios: {costs}."


def _curve_columns(fragility: Fragility, cost_ratios: np.ndarray, common: Sequence[float]) -> dict[str, Any]:
    curves = fragility.curves
    values: dict[str, Any] = {"intensity": curves.intensity.label}
    for curve in curves.curves:
        values[f"median_{curve.state}"] = curve.median
        values[f"dispersion_{curve.state}"] = curve.dispersion
    values["without_curve"] = ", ".join(curve.state for curve in curves.curves if not curve.probability) or None
    levels = common or (fragility.counted.levels if fragility.counted.levels.size else curves.analysed)
    if values["without_curve"] is None:
        own = [curve.probability(np.asarray(levels)) for curve in curves.curves if curve.probability]
        values["mean_damage"] = expected_amount(np.tile(np.minimum.accumulate(own).mean(axis=1), (3, 1)), cost_ratios)
    else:
        damage = [expected_amount(exceedance(fragility, level), cost_ratios) for level in levels]
        values["mean_damage"] = np.mean(damage, axis=0)
    return values


def _scenario_columns(
    curves: CurveSet, scenario: float, reached: np.ndarray, cost_ratios: np.ndarray
) -> dict[str, Any]:
    values: dict[str, Any] = {"scenario_intensity": scenario}
    for curve, probability in zip(curves.curves, reached.T, strict=True):
        values[f"probability_{curve.state}"] = probability
    values["expected_damage"] = expected_amount(reached, cost_ratios)
    return values


def _warn_if_extrapolated(curves: CurveSet, scenario: float) -> None:
    lowest, highest = curves.analysed
    if scenario and not lowest <= scenario <= highest:
        notify(f"The scenario, {scenario:g}, lies outside the analysed {lowest:g} to {highest:g}: extrapolated.")


def _annual_columns(fragility: Fragility, hazard: HazardCurve, cost_ratios: np.ndarray) -> dict[str, Any]:
    curves = fragility.curves
    needs_counts = fragility.counted.levels.size and not all(curve.probability for curve in curves.curves)
    rates = convolve(curves, hazard, fragility.counted if needs_counts else None)
    values: dict[str, Any] = {"hazard_site": hazard.site}
    for curve, rate in zip(curves.curves, np.array([rates.rate, rates.low, rates.high]).T, strict=True):
        values[f"annual_rate_{curve.state}"] = rate
    values["annual_damage"] = np.array(expected(rates, cost_ratios))
    for note in risk_notes(curves, [hazard], [rates]):
        if "has no curve" not in note:
            notify(note)
    return values
