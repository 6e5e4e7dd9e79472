"""A study's bridge as a frame, and its shaking. X runs along it, Y across it and Z up, with the deck at Z = 0."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fragility.models.damping import damped_periods, is_modal
from fragility.models.dynamics import acting_records, subdivided, substeps
from fragility.models.frame.columns import FrameColumns
from fragility.models.frame.damping import Dampers, modal, rayleigh
from fragility.models.frame.description import DOFS, FrameDescription
from fragility.models.frame.sections import ElasticSection
from fragility.models.frame.size import MODES_PER_SPAN
from fragility.models.frame.spec import FRAME, SPRINGS
from fragility.models.frame.stepping import NO_LIMIT, Outcome, Stepper, section_damage, weighted_damage
from fragility.models.frame.system import System
from fragility.models.protocol import DRIFT_LIMIT
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges
from kernels.core.layout import COLLAPSED
from kernels.sections.biaxial import BROKEN

DECK_KEYS = ("modulus", "inertia_transverse", "inertia_vertical", "torsion_constant")


@dataclass(frozen=True, eq=False)
class BridgeFrame:
    frame: FrameDescription
    supports: np.ndarray  # X of the abutments and piers, m
    tops: list[int]  # the node at the top of each pier
    pier_of: dict[int, int]  # by member of a column


def bridge_frame(bridge: Bridges, points: int, frame: FrameDescription) -> BridgeFrame:
    """Add one bridge to an empty frame."""
    settings, supports = bridge.settings, bridge.supports()
    deck = [frame.node(x, 0, 0) for x in supports]
    keys = dict(zip(("modulus", "inertia_1", "inertia_2", "torsion_constant"), DECK_KEYS, strict=True))
    keys |= {key: key for key in ("area", "unit_weight", "poisson_ratio")}
    for span in range(bridge.piers + 1):
        girder = ElasticSection.model_construct(**{name: bridge[f"deck.{key}"][0, span] for name, key in keys.items()})
        frame.member(deck[span], deck[span + 1], girder, elements=settings["frame.span_elements"], group="deck")
    for end in (deck[0], deck[-1]):
        _support(frame, end, [_value(bridge, f"abutments.{name}_stiffness", 0) for name in SPRINGS], "y z rx")

    tops, pier_of = [], {}
    fixed = np.column_stack([bridge.columns > 1, bridge.each("piers.top") == "fixed"])
    columns = FrameColumns.of(bridge, fixed)
    extra = (
        bridge.axial_load()
        - replace(bridge, numbers={k: v for k, v in bridge.numbers.items() if k != "piers.axial_load"}).axial_load()
    )
    for pier in range(bridge.piers):
        weight, count = bridge["piers.unit_weight"][0, pier], int(bridge.columns[pier])
        section = columns.section(pier, points, weight)
        x, height = supports[pier + 1], bridge["piers.height"][0, pier]
        head = frame.node(x, 0, 0)
        frame.tie(head, deck[pier + 1], "x y z rx" if count > 1 else "x y z")
        if bridge.each("piers.top")[pier] == "fixed":
            frame.tie(head, deck[pier + 1], "rx ry rz")
        springs = [_value(bridge, f"foundations.{name}_stiffness", pier) for name in SPRINGS]
        rocking = _value(bridge, "piers.base_stiffness", pier)
        springs[3:5] = [rocking if value is None else value for value in springs[3:5]]
        for y in (np.arange(count) - (count - 1) / 2) * (_value(bridge, "piers.column_spacing", pier) or 0):
            base, top = frame.node(x, y, -height), head if y == 0 else frame.node(x, y, 0)
            own = columns.footing(pier, [value and value / count for value in springs])
            _support(frame, base, own, " ".join(DOFS))
            end = _joint(frame, top, columns.turning[pier] * fixed[pier])
            options = {"elements": settings["frame.pier_elements"], "stations": settings["frame.stations"]}
            pier_of[frame.member(base, end, section, group="piers", **options)] = pier
            frame.load(top, (0, 0, -extra[0, pier]))
            if top != head:  # a cap beam a hundred times as stiff as the column, with no mass
                cap = replace(section, rigidity=100 * np.diag(section.rigidity.diagonal()), kind=None, fibres=None)
                cap = replace(cap, torsional_rigidity=100 * section.rigidity[1, 1], mass=0, polar_mass=0)
                frame.member(head, top, cap, elements=1, depth_axis=(0, 0, 1), group="deck")
        tops.append(head)
    return BridgeFrame(frame, supports, tops, pier_of)


def _joint(frame: FrameDescription, top: int, turning: np.ndarray) -> int:
    """The node at which a column ends: ``top``, or one joined to it by springs of a flexibility about X and Y."""
    if not turning.any():
        return top
    end, springs = frame.node(*frame.nodes[top]), np.zeros(len(DOFS))
    np.divide(1, turning, out=springs[3:5], where=turning > 0)
    frame.tie(end, top, " ".join(dof for dof, stiffness in zip(DOFS, springs, strict=True) if not stiffness))
    frame.spring(end, springs.tolist(), top)
    return end


def _value(bridge: Bridges, key: str, index: int) -> float | None:
    return float(bridge[key][0, index]) if key in bridge else None


def _support(frame: FrameDescription, node: int, springs: list[float | None], otherwise_fixed: str) -> None:
    frame.fix(
        node,
        " ".join(
            axis for axis, value in zip(DOFS, springs, strict=True) if value is None and axis in otherwise_fixed.split()
        ),
    )
    if any(springs):
        frame.spring(node, [value or 0 for value in springs])


class BridgeAnalysis:
    """One bridge, ready to be shaken."""

    def __init__(self, bridge: Bridges, points: int, frame: FrameDescription | None = None) -> None:
        self.bridge, self.layout = bridge, bridge_frame(bridge, points, frame or FrameDescription())
        self.system = System(self.layout.frame, bridge.p_delta)
        self.periods = self.system.sway_periods(FRAME.count_modes(bridge))
        self.element_of = self.system.element_of[self.system.fibred]  # these three by fibre station
        members = np.array([self.system.parts[k].member for k in self.element_of])
        self.pier_of = np.array([self.layout.pier_of[member] for member in members])
        self.feet = np.unique(members, return_index=True)[1]  # the first and last stations of each column
        self.heads = np.append(self.feet[1:], len(members)) - 1
        self.lengths = self.system.station_length[self.system.fibred]
        self.bases = np.unique(self.pier_of, return_index=True)[1]

    @property
    def mode_count(self) -> int:
        """The fewest modes that describe the bridge."""
        return MODES_PER_SPAN * (self.bridge.piers + 1)

    @cached_property
    def modes(self) -> tuple[np.ndarray, np.ndarray]:
        """The periods and shapes of the longest modes, as far as they carry mass."""
        return self.system.massive_modes(self.mode_count)

    def damping(self) -> tuple[dict[str, float], tuple[float, ...] | None]:
        """The ratio of each group of members, and the periods at which it holds; None if it holds in every mode."""
        ratio = self.bridge["damping.ratio"][0, 0]
        deck = self.bridge["damping.deck_ratio"][0, 0] if "damping.deck_ratio" in self.bridge else ratio
        periods = tuple(each[0] for each in damped_periods(self.bridge, self.periods[None]))
        return {"piers": ratio, "deck": deck}, None if is_modal(self.bridge) else periods

    def dampers(self) -> Dampers:
        ratios, periods = self.damping()
        return rayleigh(self.system, ratios, periods) if periods else modal(self.system, ratios, *self.modes)

    def limits(self) -> dict[int, float]:
        """By node, the displacement of a pier's top that is a collapse, m."""
        return dict(zip(self.layout.tops, DRIFT_LIMIT * self.bridge["piers.height"][0], strict=True))

    def stepper(self) -> Stepper:
        return Stepper(self.system, self.dampers())

    def refined(self, shaking: Shaking) -> Shaking:
        return subdivided(shaking, int(substeps(shaking.dt, self.periods[None])[0]))

    def shake(
        self, stepper: Stepper, shaking: Shaking, scale: float, assessments: int, gauged: np.ndarray | None = None
    ) -> Outcome:
        """Each part of the bridge takes the record of the nearest pier. By default the piers' bases are gauged."""
        gauged = self.bases if gauged is None else gauged
        starts, shares = acting_records(self.bridge, shaking)
        nearest = np.abs(self.system.places[:, :1] - self.layout.supports[1:-1]).argmin(axis=1)
        ground = scale * shaking.ground[starts[0] + np.arange(shaking.points[0])[:, None]]
        watched, limits = self.system.equation[self.layout.tops, :2].ravel(), np.full(len(nearest), NO_LIMIT)
        limits[self.layout.tops] = list(self.limits().values())
        return stepper.shake(
            ground, shares[0][:, nearest], shaking.dt[0], limits, watched, gauged=gauged, assessments=assessments
        )

    def responses(self, outcome: Outcome) -> dict[str, np.ndarray]:
        """By pier or mode, but for the status and the whole structure's damage."""
        count, damage = self.bridge.piers, outcome.damage[-1]
        moved = (outcome.displacements - outcome.displacements[0]).reshape(-1, count, 2)
        peak = np.linalg.norm(moved, axis=2).max(axis=0)
        fallen = peak > DRIFT_LIMIT * self.bridge["piers.height"][0]
        status = COLLAPSED if fallen.any() else outcome.status

        def worst(values: np.ndarray) -> np.ndarray:
            return np.maximum.reduceat(values, self.bases)

        elements = np.unique(self.element_of, return_inverse=True)[1]
        by_element, sections = (
            weighted_damage(damage, self.lengths, elements, elements.max() + 1),
            worst(section_damage(damage)),
        )
        failed = worst(outcome.states["failed"])
        broken, how = failed > 0, np.where(failed == BROKEN, "bar fracture", "crushing")
        reasons = np.select([fallen, broken & (status == COLLAPSED)], ["drift", how], "")
        return {
            "status": np.array(status),
            "reasons": reasons,
            "D": np.where(fallen | broken, 1, damage["loss"][self.bases]),
            "period": self.system.sway_periods(len(self.periods), 1 - damage["loss"])
            if damage["loss"].any()
            else self.periods,
            "displacement": peak,
            "longitudinal": np.abs(moved[..., 0]).max(axis=0),
            "transverse": np.abs(moved[..., 1]).max(axis=0),
            "whole": weighted_damage(damage, self.lengths, 0 * self.pier_of, 1)[0],
            "structure_damage": weighted_damage(damage, self.lengths, self.pier_of, count),
            "element_damage": np.minimum(worst(by_element[elements]), sections),  # a mean of equals can round upwards
            "section_damage": sections,
            "material_damage": worst(damage["worst"]),
        }
