"""The bridge as a chain of masses, one per pier, and what the models built on it share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fragility.compiling import compile_kernel, read_only
from fragility.inputs.limits import MAX_SUBSTEPS
from fragility.models.damping import damping_coefficients, is_modal, modal_diagonals
from fragility.models.dynamics import (
    STEPS_PER_PERIOD,
    ground_series,
    mode_shapes,
    periods_of,
    subdivided,
    substeps,
)
from fragility.models.protocol import DRIFT_LIMIT, ModeShapes, Trace
from fragility.models.responses import common_columns, pier_causes
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges
from fragility.structure.checks import describe
from kernels.chain.batch import Batch
from kernels.chain.nodes import CASE, DAMPER, NODE
from kernels.chain.time_loop import Workspace
from kernels.core.lanes import LANES, interleaved
from kernels.core.layout import COLLAPSED, MAX_POINTS, OK, aligned
from kernels.sections.frozen_curve import SEGMENT, SEGMENTS


@dataclass(frozen=True)
class Chain:
    """Arrays by bridge and pier."""

    mass: np.ndarray  # kg
    springs: np.ndarray  # N/m, to the next pier; one fewer than there are piers
    support: np.ndarray  # N/m: both deck springs, less N/H with P-delta

    @classmethod
    def of(cls, bridges: Bridges) -> "Chain":
        springs = bridges.deck_springs()
        support = springs[:, :-1] + springs[:, 1:]
        if bridges.p_delta:
            support = support - bridges.columns * bridges.axial_load() / bridges["piers.height"]
        return cls(bridges.mass(), springs[:, 1:-1], support)

    def rows(self, rows: np.ndarray) -> "Chain":
        return Chain(self.mass[rows], self.springs[rows], self.support[rows])

    def problems(self, pier_stiffness: np.ndarray, dt: float) -> list[str]:
        """Refuses bridges that buckle at rest, or are too stiff to follow at a record's step ``dt``."""
        diagonal = pier_stiffness + self.support
        pivot = diagonal[:, 0]
        buckled = pivot <= 0
        for i in range(1, diagonal.shape[1]):
            pivot = diagonal[:, i] - self.springs[:, i - 1] ** 2 / np.where(buckled, 1, pivot)
            buckled = buckled | (pivot <= 0)
        if buckled.any():
            cause = "the bridge buckles under its axial loads alone. Stiffen the piers or their bases."
            return [describe("piers.p_delta", buckled[:, None], lambda _: cause)]
        period = 2 * np.pi * np.sqrt(self.mass / diagonal)
        stiff = dt * STEPS_PER_PERIOD > MAX_SUBSTEPS * period
        advice = f"would need over {MAX_SUBSTEPS:,} solver steps per step of a record. Check its size and its mass."
        if stiff.any():
            return [describe("piers.height", stiff, lambda at: f"a pier with a period of {period[at]:.2g} s {advice}")]
        return []

    def matrix(self, pier_stiffness: np.ndarray) -> np.ndarray:
        """M^(−½)·K·M^(−½), whose eigenvalues are the squared circular frequencies."""
        count, piers = self.mass.shape
        matrix, i = np.zeros((count, piers, piers)), np.arange(piers)
        matrix[:, i, i] = (pier_stiffness + self.support) / self.mass
        beside = -self.springs / np.sqrt(self.mass[:, 1:] * self.mass[:, :-1])
        matrix[:, i[1:], i[:-1]] = matrix[:, i[:-1], i[1:]] = beside
        return matrix

    def periods(self, pier_stiffness: np.ndarray) -> np.ndarray:
        """Periods in s, longest first. A mode with no stiffness left has an infinite one."""
        return periods_of(np.linalg.eigvalsh(self.matrix(pier_stiffness)))


SERIES = ("displacement", "velocity", "acceleration", "force", "curvature", "damage", "inertia_ratio")


class Layouts(NamedTuple):
    """The records that a model's kernels work on."""

    given: np.dtype
    point: np.dtype
    pier: np.dtype
    response: np.dtype
    instant: np.dtype


@dataclass(frozen=True)
class Piers:
    """By bridge and pier: the top moves by shape·χ + rocking·F, and the undamaged section has M = rigidity·χ."""

    height: np.ndarray
    shape: np.ndarray
    rocking: np.ndarray
    rigidity: np.ndarray

    def stiffness(self, left: np.ndarray | float = 1.0) -> np.ndarray:
        """Force per top displacement, N/m, with the share ``left`` of the rigidity."""
        return left * self.rigidity / (self.shape * self.height + left * self.rigidity * self.rocking)


@dataclass(frozen=True)
class ChainModel(ABC):
    points: int  # through the depth of a section
    kernels: ClassVar[ModuleType]  # with the model's ``analyse`` and ``trace``
    layouts: ClassVar[Layouts]

    @abstractmethod
    def unsuited(self, bridges: Bridges) -> list[str]:
        """What in the piers' description this model cannot use."""

    @abstractmethod
    def piers(self, bridges: Bridges) -> Piers: ...

    @abstractmethod
    def sections(self, bridges: Bridges, given: np.ndarray) -> np.ndarray:
        """Write the materials into ``given``, and return the sections' points."""

    @abstractmethod
    def damage_map(self, piers: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """y and damage of the concrete, by pier and point, from the kernels' state."""

    def section_failure(self, bridges: Bridges, out: np.ndarray) -> np.ndarray | str:
        """How a base section has failed, if it has."""
        return "crushing or bar fracture"

    def further_responses(self, bridges: Bridges, piers: Any, out: np.ndarray) -> dict[str, np.ndarray]:
        return {}

    def rests(self, periods: np.ndarray, cases: np.ndarray) -> np.ndarray:
        """CASE records for the free vibration after each record; none if no residual displacement is wanted."""
        return cases[:0]

    def chain(self, bridges: Bridges) -> Chain:
        return Chain.of(bridges)

    def pier_stiffness(self, bridges: Bridges) -> np.ndarray:
        return self.piers(bridges).stiffness()

    def problems(self, bridges: Bridges, dt: float) -> list[str]:
        return self.unsuited(bridges) or self.chain(bridges).problems(self.piers(bridges).stiffness(), dt)

    def periods(self, bridges: Bridges) -> np.ndarray:
        return self.chain(bridges).periods(self.piers(bridges).stiffness())

    def modes(self, bridge: Bridges) -> ModeShapes:
        chain, at_supports = self.chain(bridge), np.eye(bridge.piers + 2, bridge.piers, -1)
        scaled = chain.matrix(self.pier_stiffness(bridge))[0]
        return mode_shapes(bridge, [("across", scaled, chain.mass[0], at_supports)])

    def compile(self, announce: Callable[[], None]) -> None:
        cases, given, points = np.zeros(0, CASE), np.zeros((0, 1), self.layouts.given), self.layouts.point
        ground, none = read_only(np.zeros(1)), np.zeros(0, np.int64)
        batch = Batch(cases, given, np.zeros((0, 1, 1), points), np.zeros((0, 1, 1)), cases, ground, none, none)
        compile_kernel(self.kernels.analyse, (batch, self.workspace(1), *self._outputs(np.zeros((0, 1)), 1)), announce)

    def analyse(self, bridges: Bridges, shaking: Shaking) -> dict[str, np.ndarray]:
        chain, piers = self.chain(bridges), self.piers(bridges)
        periods = chain.periods(piers.stiffness())
        scales, status, out = self._outputs(shaking.scales, bridges.piers)
        self.kernels.analyse(
            self.pack(bridges, piers, shaking, periods), self.workspace(bridges.piers), scales, status, out
        )

        damage = out["damage"]
        final = np.repeat(periods[:, None], scales.shape[1], axis=1)
        stiffness = piers.stiffness(1 - damage.swapaxes(0, 1)).swapaxes(0, 1)
        damaged = np.nonzero(damage.any(axis=-1))
        final[damaged] = chain.rows(damaged[0]).periods(stiffness[damaged])
        common = common_columns(
            survived=status == OK,
            damage=damage,
            displacement=out["displacement"],
            height=piers.height,
            inertia_ratio=out["inertia_ratio"],
            initial_periods=periods,
            final_periods=final,
        )
        leaning = out["displacement"] > DRIFT_LIMIT * piers.height[:, None]
        fallen = (damage >= 1) & (status == COLLAPSED)[..., None]
        cause = pier_causes(np.select([leaning, fallen], ["drift", self.section_failure(bridges, out)], ""))
        return {"status": status, "cause": cause, **common, **self.further_responses(bridges, piers, out)}

    def trace(self, bridge: Bridges, shaking: Shaking) -> Trace:
        self.compile(lambda: None)
        responses, periods = self.analyse(bridge, shaking), self.periods(bridge)
        shaking = subdivided(shaking, int(substeps(shaking.dt, periods)[0]))
        batch, work = self.pack(bridge, self.piers(bridge), shaking, periods), self.workspace(bridge.piers)
        batch.cases["substeps"] = 1
        out = np.zeros((shaking.points[0], bridge.piers), self.layouts.instant)
        compile_kernel(self.kernels.trace, (batch, work, np.ones(1), out[:0]))
        _, reached = self.kernels.trace(batch, work, shaking.scales[0].copy(), out)
        ground = ground_series(bridge, shaking)[..., 1]
        series = {"ground": ground[:reached], **{name: out[name][:reached] for name in SERIES}}
        y, damage = self.damage_map(work.piers[0], batch.points[0])
        pier = np.repeat(np.arange(1, bridge.piers + 1), y.shape[1])
        section = {"pier": pier, "y": y.ravel(), "damage": damage.ravel()}
        return Trace(np.arange(reached) * shaking.dt[0], series, responses, section)

    def pack_piers(self, bridges: Bridges, piers: Piers) -> tuple[np.ndarray, np.ndarray]:
        """Each pier by itself as the kernels' records: what is given, and its section's points."""
        given = np.zeros((bridges.size, bridges.piers), self.layouts.given)
        given["height"], given["shape"], given["rocking"] = piers.height, piers.shape, piers.rocking
        given["axial_load"], given["initial_stiffness"] = bridges.axial_load(), piers.stiffness()
        given["drift_limit"] = DRIFT_LIMIT
        return given, self.sections(bridges, given)

    def pack(self, bridges: Bridges, piers: Piers, shaking: Shaking, periods: np.ndarray) -> Batch:
        cases, chain = np.zeros(bridges.size, CASE), self.chain(bridges)
        cases["dt"], cases["points"], cases["substeps"] = shaking.dt, shaking.points, substeps(shaking.dt, periods)
        if is_modal(bridges):
            scaled, ratio = chain.matrix(piers.stiffness()), bridges["damping.ratio"][:, 0]
            dampers, cases["diagonals"] = modal_diagonals(scaled, chain.mass, ratio)
        else:
            cases["mass_damping"], cases["stiffness_damping"] = damping_coefficients(bridges, periods)
            dampers = np.zeros((bridges.size, bridges.piers, 0))
        given, points = self.pack_piers(bridges, piers)
        given["mass"], given["support_stiffness"], given["spring"][:, :-1] = chain.mass, chain.support, chain.springs
        given["ground_start"] = shaking.start[:, : bridges.piers]
        rests = self.rests(periods, cases)
        most = 1 if len(rests) else max(1, LANES // shaking.scales.shape[1])  # each sample rests at a step of its own
        teams = _teams(cases, given["ground_start"], most)
        return Batch(cases, given, points, dampers, rests, read_only(shaking.ground), *teams)

    def workspace(self, piers: int) -> Workspace:
        nodes, curves = interleaved(NODE, piers), np.empty((LANES, piers, SEGMENTS), SEGMENT)
        states, dampers = aligned((LANES, piers), self.layouts.pier), interleaved(DAMPER, piers * piers)
        return Workspace(np.zeros(LANES, np.int64), np.zeros(LANES, np.int64), nodes, states, curves, dampers)

    def _outputs(self, scales: np.ndarray, piers: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        scales = np.array(scales, dtype=float, order="C")
        return scales, np.zeros(scales.shape, np.int8), np.zeros((*scales.shape, piers), self.layouts.response)


def _teams(cases: np.ndarray, starts: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """``Batch.order`` and ``Batch.team_starts``, for teams of up to ``most`` samples. No result depends on them."""
    steps = [cases["dt"], cases["points"], cases["substeps"], cases["diagonals"], cases["stiffness_damping"] != 0]
    _, kind, counts = np.unique(np.column_stack([starts, *steps]), axis=0, return_inverse=True, return_counts=True)
    order, ends = np.argsort(kind.ravel(), stable=True), counts.cumsum()
    firsts = [first for end, count in zip(ends, counts, strict=True) for first in range(end - count, end, most)]
    return order.astype(np.int64), np.array([*firsts, len(order)], np.int64)


def too_many_points(count: int) -> list[str]:
    if count <= MAX_POINTS:
        return []
    return [f"`analysis.points`: gives {count} points with bars and cover, over the limit of {MAX_POINTS}. Lower it."]


def crushed_notice(pier: int, row: int) -> str:
    return (
        f"pier {pier + 1} cannot carry its axial load at row {row + 1} of the path. The crushed section is kept"
        " from shortening further, so the forces from there on are only indicative."
    )
