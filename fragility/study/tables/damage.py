"""The ``[damage]`` table."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any

from fragility.capacity.components.choices import ERAS, Override, checked_choice, chosen
from fragility.capacity.components.component import Component
from fragility.errors import InputError, Problems
from fragility.inputs.schema import Parsed, Table, choice, is_list, nearest, one, plain, several, whole
from fragility.inputs.units import Measure
from fragility.models import response_of
from fragility.models.responses import DRIFT, MEAN_DAMAGE, MIRANDA, SEVERITY, Response
from fragility.stats.states import PRESETS, Limits

_THRESHOLD = Measure("", 0, 1e12, ("%",))
_CORRELATION = Measure("", 0, 1)
CAPACITY_KEYS = ("capacities", "capacity_table", "capacity_correlation")


def _states(given: object) -> str | dict[str, float]:
    if isinstance(given, str):
        return choice(*PRESETS).func(given)  # type: ignore[call-arg]
    if not isinstance(given, Mapping) or not given:
        raise ValueError(f"give names and thresholds, like {{ slight = 0.1 }}, or a preset: {', '.join(PRESETS)}.")
    states = {}
    for name, threshold in given.items():
        if not isinstance(name, str) or name.strip().lower() in ("", "none") or not name.isprintable():
            raise ValueError(f"{name!r} cannot name a state. Use a word; 'none' is kept for what lies below the first.")
        try:
            states[name] = _THRESHOLD.parse(threshold)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    for mild, worse in pairwise(states):
        if states[mild] >= states[worse]:
            raise ValueError(f"{worse} does not lie above {mild}. List the states by rising threshold.")
    return states


def _overrides(given: Any) -> tuple[Override, ...]:
    example = '{ component = "pier", state = "complete", median = "4 %" }'
    found, problems = [], Problems()
    for position, item in enumerate(given if is_list(given) else [given], 1):
        with problems.collect(f"item {position}"):
            if not isinstance(item, Mapping | Override):
                raise InputError(f"{item!r} is not a table. Give it like {example}.")
            found.append(item if isinstance(item, Override) else Override(**item))
    problems.raise_if_any()
    return tuple(found)


def _correlation(given: object) -> float | dict[str, float]:
    if isinstance(given, Mapping):
        return {str(kind).strip().lower(): _CORRELATION.parse(value) for kind, value in given.items()}
    return _CORRELATION.parse(given)


class Miranda(Table):
    """Miranda's index, 1 − exp(ln 0.5 · (drift/beta)^alpha). It is 0.5 at the drift ``beta``."""

    alpha: Annotated[float, one(Measure("", 0.01, 100))]
    beta: Annotated[float, one(Measure("", 1e-5, 0.2, ("%",)))]


class Damage(Table):
    """The ``[damage]`` table: the response to tabulate, its states, and how curves are fitted to it.

    Attributes
    ----------
    index : str, default "Dm"
        Any response, such as "Dp", "drift" or "D_2". A preset in ``states`` brings its own.
    bounds : sequence of float, default (0, 0.1, ..., 0.6, 1)
        Of the damage states, rising from 0 to 1. None if there are ``states``.
    states : str or dict of str to float, optional
        In place of ``bounds``: a preset's name, or rising thresholds by name, in the unit of ``index``.
    miranda : dict, optional
        ``alpha`` and ``beta`` of Miranda's index, 1 − exp(ln 0.5 · (drift/beta)^alpha).
    significance : float, default 0.05
        Of the goodness-of-fit tests.
    bootstrap : int, default 0
        Resamples for the Kolmogorov-Smirnov p-value; 0 gives the classical one.
    shared_dispersion : bool, default False
        Whether all states have one dispersion, so that their curves cannot cross.
    modelling_dispersion : float, default 0
        Added in quadrature to each curve's dispersion. The matrix is left as analysed.
    confidence : float, default 0.9
        Of the curves' bands and intervals.
    plot_range : (float, float), optional
        The intensities to draw, in the unit of the levels; by default 0 to the highest level.
    capacities : sequence of dict, optional
        For ``states = "components"``, like the next three. Each has a ``median`` (a drift, or a length in m), a
        ``dispersion`` or both, for all that match its ``component``, ``number``, ``direction`` and ``state``.
    capacity_table : {"calibrated", "california"}, optional
        Where the piers' capacities come from; by default the calibration on laboratory columns.
    era : {1, 2, 3}, optional
        Of the California table: designed before 1971, to 1990, or since.
    capacity_correlation : float or dict of str to float, optional
        Between the logarithms of like components' capacities, from 0 to 1, for all kinds or by kind; by default 0.5.
    """

    index: str = MEAN_DAMAGE.name
    bounds: Annotated[tuple[float, ...] | None, several(Measure("", 0, 1, ("%",)))] = (*(k / 10 for k in range(7)), 1)
    states: Annotated[str | dict[str, float] | None, Parsed(_states)] = None
    miranda: Miranda | None = None
    significance: Annotated[float, one(Measure("", 1e-6, 0.5, ("%",)))] = 0.05
    bootstrap: Annotated[int, whole(0, 100_000)] = 0
    shared_dispersion: bool = False
    modelling_dispersion: Annotated[float, one(Measure("", 0, 2))] = 0.0
    confidence: Annotated[float, one(Measure("", 0.5, 0.999, ("%",)))] = 0.9
    plot_range: Annotated[tuple[float, ...] | None, several(Measure("", 0, 1000))] = None
    capacities: Annotated[tuple[Override, ...] | None, Parsed(_overrides)] = None
    capacity_table: Annotated[str | None, choice("calibrated", "california")] = None
    era: Annotated[int | None, whole(min(ERAS), max(ERAS))] = None
    capacity_correlation: Annotated[float | dict[str, float] | None, Parsed(_correlation)] = None

    def model_post_init(self, _: Any) -> None:
        """The defaults that depend on other keys: a preset brings its response, and a response its preset."""
        values, given = self.__dict__, self.model_fields_set
        if self.index and not {"bounds", "states"} & given:
            values["states"] = next((name for name, p in PRESETS.items() if p.response == self._response.name), None)
        if self.states is not None:
            values["bounds"] = None
        if isinstance(self.states, str) and "index" not in given:
            values["index"] = PRESETS[self.states].response

    @property
    def _response(self) -> Response:
        """What ``index`` is a column of."""
        return response_of(self.index or "")

    @property
    def _by_components(self) -> bool:
        return self._response == SEVERITY

    def _chosen(self, components: Sequence[Component]) -> list[Component]:
        return chosen(components, self.era, self.capacities or ())

    def _checked_choice(self, components: Sequence[Component], origin: str = "") -> list[Component]:
        """The capacities in force for one bridge. Refuses choices that do not suit it."""
        kinds = list(dict.fromkeys(part.kind for part in components))
        for kind in self.capacity_correlation if isinstance(self.capacity_correlation, dict) else ():
            if kind not in kinds:
                raise InputError(f"{origin}`damage.capacity_correlation`: there is no {kind!r}. {nearest(kind, kinds)}")
        return checked_choice(components, self.era, self.capacities or (), origin)

    @property
    def limits(self) -> Limits:
        """The thresholds by name, or else the bounds."""
        return PRESETS[self.states].states if isinstance(self.states, str) else self.states or self.bounds or ()

    def unknown_index(self, responses: Sequence[str]) -> list[str]:
        """What keeps ``index`` from being tabulated.

        Parameters
        ----------
        responses : sequence of str
            The columns that the model outputs.

        Returns
        -------
        list of str
            A message for each fault; empty if there is none.
        """
        if self.index is None:
            return []
        mirandas = list(miranda_columns(responses))
        if self.index in mirandas:
            unset = self.miranda is None and "miranda" not in self.model_fields_set
            return ["`damage.miranda`: is missing. Give it like { alpha = 2, beta = 0.012 }."] if unset else []
        if self.index not in responses:
            return [f"`damage.index`: {self.index!r} is not known. {nearest(self.index, [*responses, *mirandas])}"]
        if not (self._response.bounded or self.states or {"bounds", "states"} & self.model_fields_set):
            return [f"`damage.states`: is missing, and {self.index} has no default. Give it like {{ slight = 1 }}."]
        return []

    def changed(self, changes: Mapping[str, Any]) -> "Damage":
        """A copy with new values for some keys.

        Parameters
        ----------
        changes : mapping
            Values by key. None changes nothing. The old thresholds are dropped if ``index`` changes in kind.

        Returns
        -------
        Damage
        """
        asked = {key: plain(value) for key, value in changes.items() if value is not None}
        table = plain(self)
        give_way(table, {f"damage.{key}": value for key, value in asked.items()})
        return Damage(**table | asked) if asked else self

    def _problems(self) -> list[str]:
        problems, bounds, span = [], self.bounds, self.plot_range
        if {"bounds", "states"} <= self.model_fields_set:
            problems.append("`states`: cannot stand beside `bounds`. Keep one of them.")
        if bounds and (bounds[0] != 0 or bounds[-1] != 1 or any(a >= b for a, b in pairwise(bounds))):
            problems.append("`bounds`: must rise from 0 to 1, like [0, 0.1, 0.3, 1].")
        if isinstance(self.states, str) and self._response.name != (response := PRESETS[self.states].response):
            problems.append(f"`index`: the states {self.states!r} are for {response}, not {self.index}. Leave it out.")
        ceiling = 1 if self._response.bounded or self._response.percent else math.inf
        if isinstance(self.states, dict) and max(self.states.values()) > ceiling:
            problems.append(f'`states`: {self.index} never exceeds 1. Give fractions, or percentages like "1.2 %".')
        if isinstance(self.states, dict) and max(self.states.values()) > self._response.complete:
            problems.append(f"`states`: {self.index} is complete at {self._response.complete:g}. Give none above.")
        if self.capacity_table == "california" and self.era is None:
            eras = ", ".join(f"{era} ({years})" for era, years in ERAS.items())
            problems.append(f"`era`: is missing, and the California table needs it. Give that of the design: {eras}.")
        if self.era is not None and self.capacity_table != "california":
            problems.append('`era`: is for `capacity_table` = "california". Choose that, or leave it out.')
        if self.bootstrap and (self.bootstrap + 1) * self.significance <= 1:
            problems.append("`bootstrap`: so few resamples can never reject a fit. Give 199 or more, or 0 for none.")
        if span and (len(span) != 2 or span[0] >= span[1]):
            problems.append("`plot_range`: give the lowest and the highest intensity to draw, like [0, 1.5].")
        return problems


def miranda_columns(responses: Sequence[str]) -> dict[str, str]:
    """The columns of Miranda's index that these ones give, each with that of its drift."""
    drifts = (name for name in responses if name == DRIFT.name or DRIFT.number_of(name) is not None)
    return {MIRANDA.name + name.removeprefix(DRIFT.name): name for name in drifts}


def _share_thresholds(first: Response, second: Response) -> bool:
    return first == second or (first.bounded and second.bounded)


def give_way(table: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Drop the keys of a ``[damage]`` table that ``changes`` supersede: thresholds belong to one kind of response.

    ``changes`` has dotted keys, such as "damage.states". Those of other tables are ignored.
    """
    asked = {key.split(".")[1] for key, value in changes.items() if key.startswith("damage.") and value is not None}
    if isinstance(preset := table.get("states"), str):
        table.setdefault("index", PRESETS[preset].response)
    old, new = table.get("index", Damage.model_fields["index"].default), changes.get("damage.index")
    same_kind = not isinstance(new, str) or _share_thresholds(response_of(new), response_of(old))
    dropped = {"bounds", "states"} if {"bounds", "states"} & asked or not same_kind else set()
    if isinstance(changes.get("damage.states"), str):
        dropped.add("index")
    if str(changes.get("damage.capacity_table")).strip().lower() == "calibrated":
        dropped.add("era")
    for key in dropped - asked:
        table.pop(key, None)
