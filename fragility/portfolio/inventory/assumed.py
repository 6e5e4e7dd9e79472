"""The details that the national inventory lacks: ranges for a concrete bridge of its era, size and form.

The seats and the rubber's modulus follow Californian practice; every other range is our assumption.
docs/portfolio.md gives the main ones.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from fragility.errors import InputError
from fragility.inputs.schema import plain
from fragility.portfolio.inventory.columns import QUANTITIES
from fragility.portfolio.inventory.forms import ANY_SPANS
from fragility.portfolio.inventory.studies import Changes, inherited
from fragility.structure.section import KEYS
from fragility.study.study import Study

CALIFORNIA = 6
MOST_SPANS, LONGEST_SPAN = 30, 90.0  # m; beyond them a bridge is no ordinary one
STEEPEST_SKEW = math.radians(65)  # for which the backfill's rule holds
UNKNOWN_DETAILS = (
    "The inventory gives no pier, bearing or seat. What is not known is drawn from assumed ranges for the bridge's era,"
    " which widens its curves; no retrofit is assumed."
)


class Range(NamedTuple):
    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


# The deck's area over its width, m, by item 43B: slab, girders, floor beams, tees, boxes and channel beams.
_THICKNESS = {
    1: Range(0.35, 0.6),
    **dict.fromkeys((2, 3, 4, 22), Range(0.3, 0.45)),
    5: Range(0.4, 0.6),
    6: Range(0.4, 0.6),
}
_SEAT = {1: Range(0.1, 0.3), 2: Range(0.3, 0.6), 3: Range(0.6, 0.9)}  # m, by era
_HOOP_RATIO = {2: Range(0.003, 0.009), 3: Range(0.006, 0.013)}  # by volume
_DECK_WEIGHT, _STRENGTH = 28e3, Range(25e6, 40e6)  # N/m³ with pavement and barriers; Pa
_AXIAL_RATIO, _STEEL_RATIO = Range(0.05, 0.12), Range(0.01, 0.025)
_USUAL_BAR, _LARGEST_BAR = 0.036, 0.057  # m

_TEMPLATE: dict[str, dict[str, Any]] = {
    "random": {
        "concrete.compressive_strength": {"cov": 0.13},
        "steel.yield_strength": {"cov": 0.07},
        "damping.ratio": {"cov": 0.25},
        "motion.angle": {"distribution": "uniform", "low": 0, "high": math.pi},
    },
    "motion": {"synthetic": {"spectrum": "ec8-type1", "ground": "C", "count": 20, "components": 2, "scatter": True}},
    "analysis": {
        "samples": 60,
        "intensity": "sa",
        "period": 1.0,
        "levels": [0.015, 0.035, 0.07, 0.14, 0.27, 0.48, 0.85, 1.5, 2.7],
    },
    "damage": {"states": "components"},
}


def national_template(given: Study | None) -> Study:
    """The user's template, if any, completed so that its curves can stand beside those of Hazus."""
    tables = given.to_dict() if given else {}
    analysis, damage = tables.get("analysis", {}), tables.get("damage", {})
    if (
        given
        and {"intensity", "period", "levels"} & analysis.keys()
        and (given.analysis.intensity, given.analysis.period) != ("sa", 1)
    ):
        raise InputError(
            f"{given._origin}`analysis.intensity`: the national inventory is assessed in Sa(1 s), as Hazus's curves"
            ' are. Set intensity = "sa" and period = 1.0, or give no template.'
        )
    if given and {"index", "states", "bounds"} & damage.keys() and not given.damage._by_components:
        raise InputError(
            f"{given._origin}`damage.states`: the national inventory needs Hazus's four states. Set it to"
            ' "components", or give no template.'
        )
    tables = _TEMPLATE | tables
    tables["analysis"] = {"model": ANY_SPANS.name} | _TEMPLATE["analysis"] | analysis
    tables["damage"] = _TEMPLATE["damage"] | damage
    return Study._build(tables, given._folder, given._origin) if given else Study.from_dict(tables)


def why_not_analysed(facts: Mapping[Any, Any], cells: Changes) -> str | None:
    """What keeps a bridge from our own analysis, or None."""
    if math.isnan(code := facts["nbi_class"]):
        return "its material and type are unknown"
    if code // 100 not in (1, 2, 5, 6) or code % 100 not in _THICKNESS:
        return "it is not a concrete slab or girder bridge"
    if "deck.spans" not in cells and math.isnan(facts["span_count"] + facts["bridge_length"]):
        return "its length or number of spans is unknown"
    if "deck.spans" not in cells and (facts["span_count"] > MOST_SPANS or facts["nbi_longest_span"] > LONGEST_SPAN):
        return f"it has over {MOST_SPANS} spans, or one over {LONGEST_SPAN:g} m"
    if cells.get("deck.skew") is None and facts["skew"] > STEEPEST_SKEW + 1e-9:
        return f"its skew is over {math.degrees(STEEPEST_SKEW):.0f}°"
    return None


def era_of(facts: Mapping[Any, Any]) -> int:
    """1 without seismic detailing, 2 with early detailing, 3 with today's. An unknown year is the earliest."""
    firsts = (1971, 1991) if facts["nbi_state"] == CALIFORNIA else (1990,)
    return 1 + sum(facts["year_built"] >= first for first in firsts)


class Details:
    """What is assumed of one bridge. A key that its row or the template gives is left alone, and guides the rest."""

    def __init__(self, template: Study, facts: Mapping[Any, Any], cells: Changes) -> None:
        self._template, self._given, self._cells = template, plain(template), cells
        self.assumed: dict[str, Any] = {}
        self.era = era_of(facts)
        self._deck(facts)

    def changes(self) -> Changes:
        """The assumptions as keys of a study. Each range is a uniform variable."""
        changes: Changes = {}
        for key, value in self.assumed.items():
            changes[key] = value.middle if isinstance(value, Range) else value
            if isinstance(value, Range):
                changes[f"random.{key}"] = {"distribution": "uniform", "low": value.low, "high": value.high}
        return changes

    def in_words(self) -> str:
        return "; ".join(f"{key} {_shown(key, value)}" for key, value in self.assumed.items())

    def _take(self, key: str, otherwise: Any, *, from_template: bool = True) -> Any:
        """The key's value for working out others: a typical one if it has a list or a range."""
        value = self._cells.get(key)
        if value is None and from_template and key.split(".")[1] in self._given.get(key.split(".")[0], ()):
            value = inherited(self._template, key)
        if value is None:
            value = self.assumed[key] = otherwise
        if isinstance(value, Range):
            return value.middle
        if isinstance(value, tuple) and key != "deck.spans":
            return value[0] if isinstance(value[0], str) else float(np.mean(value))
        return value

    def _deck(self, facts: Mapping[Any, Any]) -> None:
        kind, form = divmod(int(facts["nbi_class"]), 100)
        spans = self._cells.get("deck.spans") or self._take("deck.spans", _spans(facts), from_template=False)
        width = self._take("deck.width", 11.0)
        self._take("deck.skew", Range(0, math.radians(45)))
        area = self._take("deck.area", Range(*(width * end for end in _THICKNESS[form])))
        weight = area * self._take("deck.unit_weight", _DECK_WEIGHT)  # N/m
        if self._take("abutments.type", "seat") == "seat" or len(spans) > 1:
            self._seats(weight * spans[0] / 2)
        self._take("abutments.wall_height", Range(1.2, 2.4))
        if len(spans) == 1:
            return
        continuous = self._take("deck.continuous", kind in (2, 6), from_template=False)
        built_in = continuous and form in (1, 4, 5, 6)
        if self._take("piers.connection", "monolithic" if built_in else "bearings") == "bearings":
            self._take("piers.cap_mass", Range(2500 * width, 5000 * width))
        clearance = facts["nbi_clearance"]
        self._take("piers.height", Range(clearance + 0.5, clearance + 2.5) if clearance > 2 else Range(4, 10))
        single = built_in and form in (5, 6) and width <= 13
        columns = self._take("piers.columns", 1 if single else min(max(2, round(width / (4 if form == 1 else 7))), 20))
        self._columns(weight * max(np.add(spans[1:], spans[:-1])) / 2 / columns)

    def _seats(self, reaction: float) -> None:
        self._take("joints.seat", _SEAT[self.era])
        self._take("joints.gap", Range(0.015, 0.05))
        if self._take("bearings.type", "pad") == "pad":
            self._take("bearings.shear_modulus", Range(0.66e6, 2.07e6))
            self._take("bearings.height", Range(0.025, 0.075))
            self._take("bearings.friction", Range(0.3, 0.5))
        if self._take("shear_keys.strength", Range(0.3 * reaction, reaction)):
            self._take("shear_keys.gap", Range(0, 0.05))
            self._take("shear_keys.ultimate_deformation", Range(0.06, 0.12))

    def _columns(self, load: float) -> None:
        strength = self._take("concrete.compressive_strength", _STRENGTH)
        self._take("steel.yield_strength", Range(300e6, 450e6) if self.era == 1 else Range(430e6, 520e6))
        shape = self._take("section.shape", "circle")
        if "bar_diameter" not in KEYS[shape][0] and not self._cells.get("section.bars_across"):
            return  # a box with smeared steel
        if shape == "circle":
            wide, narrow = (math.sqrt(4 * load / (math.pi * ratio * strength)) for ratio in _AXIAL_RATIO)
            size = self._take("section.diameter", Range(max(narrow, 0.6), max(wide, 0.9)))
            bars = self._take("section.bars", min(max(round(_STEEL_RATIO.middle * (size / _USUAL_BAR) ** 2), 8), 200))
            bar = self._take(
                "section.bar_diameter",
                Range(*(min(size * math.sqrt(ratio / bars), _LARGEST_BAR) for ratio in _STEEL_RATIO)),
            )
        else:
            size, bar = self._cells.get("section.width") or 1.2, self._take("section.bar_diameter", Range(0.025, 0.043))
        self._take("section.cover", 0.05)
        if self.era == 1:
            self._take("section.hoop_diameter", 0.0127)
            self._take("section.hoop_spacing", Range(0.25, 0.35))
            self._take("section.lap_length", Range(20 * bar, 60 * bar))
        else:
            volume = float(np.mean(size)) * self._take("section.hoop_spacing", Range(0.09, 0.13)) / math.pi
            self._take("section.hoop_diameter", Range(*(math.sqrt(ratio * volume) for ratio in _HOOP_RATIO[self.era])))


def _spans(facts: Mapping[Any, Any]) -> tuple[float, ...]:
    """Inner spans as long as the longest if that leaves the ends half as long; or else only the middle one."""
    count, length, longest = int(facts["span_count"]), facts["bridge_length"], facts["nbi_longest_span"]
    if not longest < length:
        longest = length / count
    if count * longest <= length or count == 1:
        return (longest,) * count
    if count > 2 and (end := (length - (count - 2) * longest) / 2) >= longest / 2:
        return end, *(longest,) * (count - 2), end
    others = (max((length - longest) / (count - 1), 2.0),) * (count - 1)
    return *others[: count // 2], longest, *others[count // 2 :]


def _shown(key: str, value: Any) -> str:
    if key not in QUANTITIES:
        return str(value).lower()
    unit, scale = {
        "Pa": ("MPa", 1e6),
        "N": ("kN", 1e3),
        "kg": ("t", 1e3),
        "rad": ("deg", math.pi / 180),
        "N/m^3": ("kN/m^3", 1e3),
    }.get(QUANTITIES[key].unit, (QUANTITIES[key].unit, 1))
    numbers = [f"{float(f'{each / scale:.3g}'):g}" for each in np.atleast_1d(value)]
    return f"{(' to ' if isinstance(value, Range) else '|').join(numbers)} {unit}".rstrip()
