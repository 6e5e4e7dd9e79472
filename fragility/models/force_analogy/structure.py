"""A bridge of the force analogy method: its bents set in plan, and its elastic modes packed for the kernel."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fragility.inputs.units import GRAVITY
from fragility.models.bents import Bents, bents_of
from fragility.models.damping import viscosities
from fragility.models.dynamics import (
    MOST_REST_STEPS,
    REST_DAMPING,
    REST_PERIODS,
    acting_records,
    is_biaxial,
    mass_scaled,
    natural_modes,
    periods_of,
)
from fragility.models.lanes import Packed, Values
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges
from kernels.core.wide import SCHEDULE, VALUE
from kernels.elements.bent import ACROSS, ALONG, SLIDE
from kernels.force_analogy import history as kernel


@dataclass(frozen=True, eq=False)
class PlanView:
    """Across the bridge each pier has a degree of freedom, and so has each abutment on a spring.

    Along it each pier has one too, unless a continuous deck ties them all into one.
    """

    dofs: np.ndarray  # by pier and direction
    direction: np.ndarray  # of each degree of freedom: 0 along, 1 across
    pier: np.ndarray  # the share of each pier's record in the shaking of each degree of freedom
    mass: np.ndarray  # kg, by bridge and degree of freedom
    support: np.ndarray  # the stiffness matrix of all but the columns' bending, N/m, by bridge

    @classmethod
    def of(cls, bridges: Bridges) -> "PlanView":
        count, continuous = bridges.piers, bridges.settings["deck.continuous"]
        sprung = "abutments.transverse_stiffness" in bridges
        across, along = count + 2 * sprung, 1 if continuous else count
        dofs = np.column_stack([across + np.arange(count) % along, sprung + np.arange(count)])
        ends = (bridges["deck.spans"] * bridges["deck.area"] * bridges["deck.unit_weight"] / (2 * GRAVITY))[:, [0, -1]]
        mass, support = (
            np.zeros((bridges.size, across + along)),
            np.zeros((bridges.size, across + along, across + along)),
        )
        leaning = bridges.columns * bridges.axial_load() / bridges["piers.height"]
        if not bridges.p_delta:
            leaning = np.zeros_like(leaning)
        pier = np.zeros((across + along, count))
        for i, own in enumerate(dofs):
            mass[:, own] += bridges.mass()[:, i, None]
            support[:, own, own] -= leaning[:, i, None]
            pier[own, i] = 1
        kept = slice(None) if sprung else slice(1, -1)
        support[:, :across, :across] += _deck(bridges, continuous)[:, kept, kept]
        if sprung:
            mass[:, [0, across - 1]], pier[[0, across - 1], [0, -1]] = ends, 1
            support[:, [0, across - 1], [0, across - 1]] += bridges["abutments.transverse_stiffness"]
        if continuous:
            mass[:, across] += ends.sum(axis=1)
            if "abutments.longitudinal_stiffness" in bridges:
                support[:, across, across] += 2 * bridges["abutments.longitudinal_stiffness"][:, 0]
        direction = (np.arange(across + along) < across).astype(int)
        return cls(dofs, direction, pier / pier.sum(axis=1, keepdims=True), mass, support)

    def stiffness(self, bents: np.ndarray) -> np.ndarray:
        """The whole matrix, given each bent's stiffness by bridge, pier and direction."""
        matrix = self.support.copy()
        for i, own in enumerate(self.dofs):
            matrix[:, own, own] += bents[:, i]
        return matrix

    def _uncoupled(self, bents: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The ``mass_scaled`` matrix across the bridge, and ω² of each degree of freedom along it."""
        scaled, across = mass_scaled(self.stiffness(bents), self.mass), self.direction.sum()
        return scaled[:, :across, :across], np.diagonal(scaled, axis1=1, axis2=2)[:, across:]

    def modes(self, bents: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Squared circular frequencies, and shapes of unit modal mass by degree of freedom and mode.

        The modes have the ``direction`` of the degrees of freedom, and each along the bridge moves only its own.
        """
        (coupled, along), across = self._uncoupled(bents), self.direction.sum()
        shapes = np.eye(len(self.direction)) * self.mass[..., None] ** -0.5
        squares, shapes[:, :across, :across] = natural_modes(coupled, self.mass[:, :across])
        return np.hstack([squares, along]), shapes

    def periods(self, bents: np.ndarray) -> np.ndarray:
        """In s, longest first. A mode with no stiffness left has an infinite one."""
        coupled, along = self._uncoupled(bents)
        return periods_of(np.sort(np.hstack([np.linalg.eigvalsh(coupled), along])))

    def moved(self) -> np.ndarray:
        """Whether each of the ``modes`` moves each pier."""
        return (self.direction[:, None] == ACROSS) | (self.dofs[:, ALONG] == np.arange(len(self.direction))[:, None])

    def at_piers(self, shapes: np.ndarray) -> np.ndarray:
        """Each of the ``modes``' displacement in its own direction, by bridge, mode and pier."""
        return shapes[:, self.dofs[:, self.direction].T, np.arange(len(self.direction))[:, None]]


def _deck(bridges: Bridges, continuous: bool) -> np.ndarray:
    """Between all supports: the bearings' springs and, for a continuous deck, its bending in plan."""
    spans, count = bridges["deck.spans"], bridges.piers
    stretch = np.diff(np.eye(count + 2), axis=0)
    matrix = stretch.T @ (bridges.deck_springs()[..., None] * stretch)
    if continuous:  # the three-moment equation, with the kink of the chords at each pier
        kink = np.diff(stretch / spans[..., None], axis=1)
        bending, i = spans / (6 * bridges["deck.modulus"] * bridges["deck.inertia_transverse"]), np.arange(count)
        flexibility = np.zeros((bridges.size, count, count))
        flexibility[:, i, i] = 2 * (bending[:, :-1] + bending[:, 1:])
        flexibility[:, i[1:], i[:-1]] = flexibility[:, i[:-1], i[1:]] = bending[:, 1:-1]
        matrix = matrix + kink.swapaxes(1, 2) @ np.linalg.solve(flexibility, kink)
    return matrix


@dataclass(frozen=True, eq=False)
class Structure:
    """Sampled bridges at constant stiffness."""

    view: PlanView
    bents: Bents

    @classmethod
    def of(cls, bridges: Bridges) -> "Structure":
        return cls(PlanView.of(bridges), bents_of(bridges))

    @property
    def stiffness(self) -> np.ndarray:
        """Of each bent, N/m, by bridge, pier and direction."""
        return self.bents.stiffness

    @property
    def periods(self) -> np.ndarray:
        return self.view.periods(self.stiffness)

    @property
    def own_periods(self) -> np.ndarray:
        """The shorter period of each bent alone with the mass that it moves, s, by bridge and pier."""
        return 2 * np.pi * np.sqrt(self.view.mass[:, self.view.dofs] / self.stiffness).min(axis=2)


# A hinge starts and stops flowing within a step, which costs up to 1% of a peak at 25 steps a period.
STEPS_PER_PERIOD = 60
TRACED_MODES = {"modes": "early late ground_load"}


def pack(bridges: Bridges, structure: Structure, shaking: Shaking) -> Packed:
    """The modes with their steps, and the loads on them. A bridge that buckles at rest collapses in its first step."""
    view, records = structure.view, structure.bents.records(is_biaxial(bridges, shaking))
    squares, shapes = view.modes(structure.stiffness)
    records["bents"]["reach"][squares.min(axis=1) <= 0] = -1
    omega = np.sqrt(np.maximum(squares, 1e-12))
    slowest = np.sort(omega)[:, : len(np.unique(view.dofs))]  # not the modes of the abutments on their stiff springs
    periods = 2 * np.pi / slowest
    viscosity = viscosities(bridges, omega, periods)

    schedules = np.zeros(bridges.size, SCHEDULE)
    followed = np.minimum(periods[:, 0], structure.own_periods.min(axis=1))
    schedules["points"], schedules["substeps"] = shaking.points, np.ceil(shaking.dt * STEPS_PER_PERIOD / followed)
    dt = (shaking.dt / schedules["substeps"])[:, None]
    schedules["rest_steps"] = np.minimum(REST_PERIODS * periods[:, 0] / dt[:, 0], MOST_REST_STEPS)
    records["modes"] = modes = np.zeros(squares.shape, kernel.MODE)
    for prefix, damping in (("", viscosity), ("resting_", viscosity + 2 * REST_DAMPING * slowest[:, :1])):
        exact = transition(omega, damping, dt)
        modes[f"{prefix}step"], modes[f"{prefix}late"] = exact[..., :3], exact[..., 3]
        modes[f"{prefix}step"][..., 2] += (exact[..., :2] * exact[..., None, :, 3]).sum(axis=-1)
    moved, extents = view.moved(), np.zeros(len(view.direction), kernel.EXTENT)
    extents["direction"], extents["first"] = view.direction, moved.argmax(axis=1)
    extents["last"] = extents["first"] + moved.sum(axis=1)
    records["shapes"] = np.ascontiguousarray(view.at_piers(shapes)[:, moved]).view(VALUE)

    starts, shares = acting_records(bridges, shaking)
    influence = np.einsum("srpn,np->srn", shares[..., view.direction], view.pier)
    participation = -(influence * view.mass[:, None]) @ shapes
    records["participation"] = np.ascontiguousarray(participation.swapaxes(1, 2)).view(VALUE)
    return Packed(kernel.analyse, partial(kernel.Members, extents), records, schedules, starts)


def velocities(structure: Structure, trace: Values) -> np.ndarray:
    """Of one bridge's piers by instant, pier and direction, from its traced bents and ``TRACED_MODES``."""
    view, modes = structure.view, trace["modes"]
    shapes = view.at_piers(view.modes(structure.stiffness)[1])[0, ..., None] * np.eye(2)[view.direction, None]
    plastic = structure.bents.bents["columns"][0, :, None] * trace["bents"]["locked"][:, :, SLIDE]
    load = modes["ground_load"] + np.einsum("mpd,tpd->tm", shapes, plastic)
    return np.einsum("mpd,tm->tpd", shapes, modes["early"][..., 1] + modes["late"][..., 1] * load)


def transition(omega: np.ndarray, viscosity: np.ndarray, dt: np.ndarray) -> np.ndarray:
    """The exact step of q″ + viscosity·q′ + ω²·q = p, from (q, q′, p before, p after) to (q, q′), for a linear p."""
    system = np.zeros((*omega.shape, 4, 4))  # in steps, on (q, q′·dt, p·dt², Δp·dt²)
    system[..., 0, 1] = system[..., 1, 2] = system[..., 2, 3] = 1
    system[..., 1, 0], system[..., 1, 1] = -((omega * dt) ** 2), -viscosity * dt
    step = _exponential(system)[..., :2, :]
    step[..., 2] -= step[..., 3]
    return step * dt[..., None, None] ** (np.array([0, 1, 2, 2]) - np.array([[0], [1]]))


def _exponential(matrices: np.ndarray) -> np.ndarray:
    """By scaling and squaring a Taylor series. SciPy's wakes LAPACK's threads for each matrix, which costs far more."""
    halvings = np.ceil(np.log2(4 * np.abs(matrices).sum(axis=-1).max(axis=-1)))[..., None, None]
    small, found = matrices / 2**halvings, np.zeros_like(matrices)  # the identity is kept apart, to save digits
    for order in range(12, 0, -1):
        found = (small + small @ found) / order
    for done in range(int(halvings.max(initial=0))):
        found = np.where(done < halvings, 2 * found + found @ found, found)
    return found + np.eye(matrices.shape[-1])
