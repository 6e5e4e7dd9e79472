"""Many variants of one bridge, as arrays under their study keys."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fragility.errors import Problems, listed
from fragility.inputs.limits import MAX_PIERS
from fragility.inputs.schema import Table, measure_of
from fragility.inputs.units import GRAVITY
from fragility.structure.bridge import Damping, Deck, Hinges, Mesh, Piers
from fragility.structure.condition.present import present_values
from fragility.structure.condition.tables import Corrosion, Jackets
from fragility.structure.geometry import Geometry
from fragility.structure.links import Dampers, Joints, Restrainers, ShearKeys
from fragility.structure.materials import Concrete, Steel
from fragility.structure.section import Section
from fragility.structure.supports import Abutments, Bearings, Foundations

Made = TypeVar("Made")

# Both from Gentile et al. (2018).
OVERSTRENGTH = 1.3  # ultimate over yield strength of the bars
SPALLING_STRAIN = 0.0045


def _plastic_range(bridges: "Bridges") -> np.ndarray:
    """The strain from yield to the ultimate strain, times the modulus."""
    return np.maximum(
        bridges["steel.modulus"] * bridges["steel.ultimate_strain"] - bridges["steel.yield_strength"], 1.0
    )


def _ultimate_strength(bridges: "Bridges") -> np.ndarray:
    if "steel.hardening" in bridges.numbers:
        return bridges["steel.yield_strength"] + bridges["steel.hardening"] * _plastic_range(bridges)
    return OVERSTRENGTH * bridges["steel.yield_strength"]


def _hardening(bridges: "Bridges") -> np.ndarray:
    """The slope that reaches the ultimate strength at the ultimate strain."""
    return np.clip(
        (bridges["steel.ultimate_strength"] - bridges["steel.yield_strength"]) / _plastic_range(bridges), 0, 0.5
    )


# Keys whose default follows from other keys, in every sample, unless they are given or drawn themselves.
DERIVED: dict[str, Callable[["Bridges"], np.ndarray]] = {
    "section.flange_2": lambda bridges: bridges["section.flange"],
    "section.web_2": lambda bridges: bridges["section.web"],
    # 5000·√fc (Mander et al. 1988) and the flexural 0.36·fc^(2/3) (Gentile et al. 2018, eqs. 5 and 6), both in MPa.
    "concrete.modulus": lambda bridges: 5e6 * np.sqrt(bridges["concrete.compressive_strength"]),
    "concrete.tensile_strength": lambda bridges: 36 * bridges["concrete.compressive_strength"] ** (2 / 3),
    "concrete.tension_stiffening": lambda bridges: 0 * bridges["concrete.compressive_strength"],
    "concrete.spalling_strain": lambda bridges: 0 * bridges["concrete.compressive_strength"] + SPALLING_STRAIN,
    "steel.isotropic_hardening": lambda bridges: 0 * bridges["steel.yield_strength"],
    "steel.ultimate_strength": _ultimate_strength,
    "steel.hardening": _hardening,
    "steel.hoop_yield_strength": lambda bridges: bridges["steel.yield_strength"],
    "corrosion.cover": lambda bridges: bridges.as_built["section.cover"] + 0 * bridges["corrosion.age"],
}


BRIDGE_TABLES: dict[str, type[Table]] = {
    "deck": Deck,
    "bearings": Bearings,
    "piers": Piers,
    "section": Section,
    "concrete": Concrete,
    "steel": Steel,
    "damping": Damping,
    "hinges": Hinges,
    "abutments": Abutments,
    "frame": Mesh,
    "foundations": Foundations,
    "joints": Joints,
    "shear_keys": ShearKeys,
    "restrainers": Restrainers,
    "dampers": Dampers,
    "jackets": Jackets,
    "corrosion": Corrosion,
}
CONDITION, ALTERED = ("jackets.", "corrosion."), ("section.", "steel.")  # the first keys change the second
PLACES = ("deck.joints",)  # lists of piers, and not of a value for each
TURNED = (
    ("depth", "width"),
    ("flange", "web"),
    ("flange_2", "web_2"),
    ("bars_along", "bars_across"),
    ("hoop_legs", "hoop_legs_across"),
)


class Default(NamedTuple):
    """What a model takes for a key that is neither given nor drawn."""

    value: Callable[["Bridges"], np.ndarray]  # raises KeyError if there is none
    basis: str  # shown with it


@dataclass(frozen=True, eq=False)
class Conventions:
    """Where a model reads the tables in a way of its own."""

    lists: Mapping[str, str] = field(default_factory=dict)  # by table, what a list has a value for
    defaults: Mapping[str, Default] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)  # for a table that the study leaves out
    acts: Mapping[str, Callable[["Bridges"], np.ndarray]] = field(
        default_factory=dict
    )  # by key, the places that use it
    least_piers: int = 1
    for_one_span: str = ""  # the models to advise for a bridge without piers

    def runs_by(self, key: str) -> str | None:
        return self.lists.get(key.partition(".")[0]) or runs_by(key)

    def width(self, key: str, piers: int) -> int:
        return {"pier": piers, "span": piers + 1, "support": piers + 2, "abutment": 2, None: 1}[self.runs_by(key)]


USUAL = Conventions()


@dataclass(frozen=True)
class Bridges:
    """``size`` bridges. ``bridges["table.key"]`` has a row per bridge and a column per pier or span.

    It is the value today, after any jacket and corrosion. ``numbers`` and ``given`` have what was given or drawn.
    """

    size: int
    piers: int
    numbers: Mapping[str, np.ndarray]  # a single row where all bridges agree
    settings: Mapping[str, Any]  # the keys that are not quantities
    conventions: Conventions = USUAL
    tables: frozenset[str] = frozenset()  # those that the study has
    abutments_shaken: bool = False  # by records of their own

    @classmethod
    def nominal(cls, tables: Mapping[str, Table], problems: Problems, conventions: Conventions = USUAL) -> "Bridges":
        """The one bridge that the tables describe. A list of the wrong length is reported and left out."""
        given = {f"{name}.{key}": value for name, table in tables.items() for key, value in table}
        lists = {key: len(value) for key, value in given.items() if isinstance(value, tuple) and key not in PLACES}
        along = [key for key in lists if conventions.runs_by(key) in ("pier", "span", "support")]
        leader = next((key for key in ("deck.spans", "piers.height", *along) if key in lists), "")
        piers = max(conventions.least_piers, lists[leader] - conventions.width(leader, 0)) if leader else 1
        if piers > MAX_PIERS:
            problems.add(f"`{leader}`: {piers:,} piers exceed the limit of {MAX_PIERS}. Split the bridge at a joint.")
            return cls(1, 1, {}, {})
        for key, length in lists.items():
            if length != conventions.width(key, piers):
                del given[key]
                problems.add(_wrong_length(key, lists, leader, conventions, piers))
        numbers, settings = {}, dict(conventions.settings)
        for key, value in given.items():
            name, own = key.split(".")
            if measure_of(type(tables[name]), own) is None:
                settings[key] = value
            elif value is not None and conventions.width(key, piers):
                numbers[key] = np.full((1, conventions.width(key, piers)), value, dtype=float)
        bridge = cls(1, piers, numbers, settings, conventions, frozenset(tables))
        return replace(bridge, numbers=numbers | dict(_without_blanks(bridge, tables, problems)))

    def __getstate__(self) -> dict[str, Any]:
        """Without what has been worked out, which can be far larger."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __contains__(self, key: str) -> bool:
        try:
            self[key]
        except KeyError:
            return False
        return True

    def __getitem__(self, key: str) -> np.ndarray:
        if key.startswith(ALTERED) and key in self._present:
            return self._present[key]
        if key not in self._known:
            default = self.conventions.defaults.get(key) if self.width(key) else None
            self._known[key] = default.value(self) if default else DERIVED[key](self)
        values = self._known[key]
        if len(values) != self.size:
            values = self._known[key] = np.broadcast_to(values, (self.size, values.shape[1]))
        return values

    def get(self, key: str, otherwise: np.ndarray) -> np.ndarray:
        try:
            return self[key]
        except KeyError:
            return otherwise

    def given(self, key: str) -> np.ndarray:
        """A key as a study means it, before any jacket and corrosion."""
        return self.as_built[key] if key.startswith(ALTERED) else self[key]

    @property
    def as_built(self) -> "Bridges":
        """These bridges without jackets and corrosion."""
        return self._stripped or self

    @cached_property
    def _stripped(self) -> "Bridges | None":
        numbers = {key: value for key, value in self.numbers.items() if not key.startswith(CONDITION)}
        if len(numbers) == len(self.numbers):
            return None
        settings = {key: value for key, value in self.settings.items() if not key.startswith(CONDITION)}
        return replace(self, numbers=numbers, settings=settings)

    @cached_property
    def _present(self) -> dict[str, np.ndarray]:
        try:
            return present_values(self, self._stripped) if self._stripped else {}
        except KeyError:  # of a study that is refused for lacking the key
            return {}

    @cached_property
    def _known(self) -> dict[str, np.ndarray]:
        return dict(self.numbers)

    @property
    def bases(self) -> int:
        """How many places may each have a record of their own: the supports, the piers, or one for a single span."""
        return self.piers + 2 if self.abutments_shaken else max(1, self.piers)

    @cached_property
    def geometry(self) -> Geometry:
        return Geometry(replace(self))  # a copy, as a cycle would hold these arrays until the collector runs

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """What ``make`` gives, kept with these bridges so that a model and its capacities share the work."""
        made = self.__dict__.setdefault("_made", {})
        if key not in made:
            made[key] = make()
        return made[key]

    def width(self, key: str) -> int:
        """How many values a bridge has for a key."""
        return self.conventions.width(key, self.piers)

    def each(self, key: str) -> np.ndarray:
        """A setting for each pier, or for whatever its table runs by."""
        return self.once(("each", key), lambda: np.broadcast_to(np.asarray(self.settings[key]), (self.width(key),)))

    def varied(self, size: int, drawn: Mapping[str, np.ndarray]) -> "Bridges":
        """``size`` copies of a single bridge, with the drawn values in place of its own."""
        return replace(self, size=size, numbers={**self.numbers, **drawn})

    def rows(self, rows: slice | np.ndarray) -> "Bridges":
        """Some of the bridges. A slice of them all keeps what has been worked out."""
        if isinstance(rows, slice) and range(self.size)[rows] == range(self.size):
            return self
        numbers = {key: value[rows] if len(value) > 1 else value for key, value in self.numbers.items()}
        size = len(range(self.size)[rows]) if isinstance(rows, slice) else len(rows)
        return replace(self, size=size, numbers=numbers)

    def first_few(self) -> "Bridges":
        """As many as can be checked in a moment, if each pier needs a section analysis: at most a thousand."""
        return self.rows(slice(min(1000, 10_000 // self.bases)))

    def pier_alone(self, index: int) -> "Bridges":
        """One pier, counted from 0, under its axial load and without the deck."""
        numbers = {**self.numbers, "piers.axial_load": self.axial_load()}
        return replace(
            self,
            piers=1,
            conventions=USUAL,
            numbers={key: values[:, [index]] for key, values in numbers.items() if runs_by(key) == "pier"},
            settings={
                key: value[index] if isinstance(value, tuple) else value
                for key, value in self.settings.items()
                if runs_by(key) == "pier"
            },
        )

    def turned(self) -> "Bridges":
        """The same bridges with each section's depth and width exchanged, for bending along the bridge."""
        return self.once("turned", self._turned)

    def _turned(self) -> "Bridges":
        swaps = {f"section.{a}": f"section.{b}" for pair in TURNED for a, b in (pair, pair[::-1])}
        settings = {swaps.get(key, key): value for key, value in self.settings.items()}
        if self.settings.get("section.hoop_legs_across") is None:
            settings["section.hoop_legs"] = self.settings.get("section.hoop_legs")
        return replace(
            self, numbers={swaps.get(key, key): value for key, value in self.numbers.items()}, settings=settings
        )

    @cached_property
    def columns(self) -> np.ndarray:
        """How many each pier has."""
        return np.broadcast_to(self.settings.get("piers.columns") or 1, (self.piers,))

    @property
    def p_delta(self) -> bool:
        """Whether the axial loads act on the displaced piers. They do unless the study or its model says no."""
        return self.settings["piers.p_delta"] is not False

    def supports(self) -> np.ndarray:
        """Where the abutments and piers of the first bridge stand along it, m."""
        return np.append(0, self["deck.spans"][0].cumsum())

    def deck_weight(self) -> np.ndarray:
        """The weight of the two half spans on each pier, N."""
        spans = self["deck.spans"] * self["deck.area"] * self["deck.unit_weight"]
        return (spans[:, :-1] + spans[:, 1:]) / 2

    def section_area(self) -> np.ndarray:
        """The gross area of each pier, m²."""
        return self.geometry.area

    def pier_weight(self) -> np.ndarray:
        """The weight of each pier, with all its columns, N."""
        return self.columns * self.section_area() * self["piers.height"] * self["piers.unit_weight"]

    def mass(self) -> np.ndarray:
        """The mass lumped at the top of each pier, kg."""
        return (self.deck_weight() + self["piers.mass_fraction"] * self.pier_weight()) / GRAVITY

    def axial_load(self) -> np.ndarray:
        """The compression at the base of each column, N."""
        if "piers.axial_load" in self:
            return self["piers.axial_load"]
        return (self.pier_weight() + (self.deck_weight() if "deck.spans" in self else 0)) / self.columns

    def rocking(self) -> np.ndarray:
        """How far the top of each pier moves per unit force by the rotation of its base, m/N."""
        height = self["piers.height"]
        return height**2 / self["piers.base_stiffness"] if "piers.base_stiffness" in self else 0 * height

    def mixed_modulus(self) -> np.ndarray:
        """The modulus of concrete and steel together, Pa (Gómez Soberón et al. 2002, eq. 7.30)."""
        ratio = self.geometry.steel_area / self.geometry.area
        return (1 - ratio) * self["concrete.modulus"] + ratio * self["steel.modulus"]

    def ductility_of_concrete(self) -> np.ndarray:
        """1/A of the softening law (Gómez Soberón et al. 2002, eq. B.11). It must be positive."""
        energy = self["concrete.fracture_energy"] / self["concrete.characteristic_length"]
        return energy * self["concrete.modulus"] / self["concrete.tensile_strength"] ** 2 - 0.5

    def deck_springs(self) -> np.ndarray:
        """The spring with which each span joins its supports, N/m (Gómez Soberón et al. 2002, eq. 7.24)."""
        if "bearings.area" not in self:
            return 0 * self["deck.spans"]
        couple = self["bearings.shear_modulus"] * self["bearings.area"] * self["bearings.spacing"] ** 2
        return couple / (self["bearings.height"] * self["deck.spans"] ** 2)


def runs_by(key: str) -> str | None:
    """What a key has a value for, as its table declares; None if it has one for the whole bridge."""
    table = BRIDGE_TABLES.get(key.partition(".")[0])
    return table._runs_by if table else None


def _without_blanks(
    bridge: Bridges, tables: Mapping[str, Table], problems: Problems
) -> Iterator[tuple[str, np.ndarray]]:
    """Each list that has 0 for a place that does not use its key, with a value there that no formula divides by."""
    for key, values in bridge.numbers.items():
        name, own = key.split(".")
        measure, blank = measure_of(type(tables[name]), own), values[0] == 0
        if measure is None or measure.zero or measure.low <= 0 or not blank.any():
            continue
        acts = bridge.conventions.acts.get(key)
        with suppress(KeyError):  # of a study that is refused for another key
            if (used := np.flatnonzero(blank & (acts(bridge) if acts else True))).size:
                problems.add(
                    f"`{key}`: item {listed(map(str, used + 1))} is 0, but that {bridge.conventions.runs_by(key)} uses"
                    f" it. Give at least {measure.show(measure.low)}."
                )
        yield key, np.where(blank, max(values.max(), measure.low), values)


def _wrong_length(key: str, lists: Mapping[str, int], leader: str, conventions: Conventions, piers: int) -> str:
    part, width = conventions.runs_by(key), conventions.width(key, piers)
    if key == "deck.spans":
        other = f", or set `analysis.model` to {conventions.for_one_span}" if conventions.for_one_span else ""
        return f"`deck.spans`: one span has no pier to analyse. Give at least two{other}."
    if part is None:
        return f"`{key}`: has {lists[key]} values, but this model takes one for the whole bridge. Give one."
    against = "" if part == "abutment" else f", but `{leader}` has {lists[leader]}"
    return f"`{key}`: has {lists[key]} values{against}. Give one value, or a list of {width}, one per {part}."
