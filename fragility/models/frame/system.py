"""A frame's equations: its elements, its numbering, its constant matrices, and its modes.

Arrays are by element first. Each node has three displacements and three rotations, in global axes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from fragility.errors import InputError
from fragility.inputs.units import GRAVITY
from fragility.models.frame.description import FrameDescription
from fragility.models.frame.pattern import Pattern
from fragility.models.frame.spectrum import Mass, Spectrum, symmetric_factors
from fragility.structure.fibres import lobatto

_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_BAR_MASS = np.array([[2, 1], [1, 2]]) / 6


@dataclass(frozen=True, eq=False)
class Elements:
    length: np.ndarray
    stretch: np.ndarray  # picks the two ends' displacements along the element
    twist: np.ndarray  # and their rotations about it
    planes: np.ndarray  # by plane of bending: deflection and length × slope at each end

    @classmethod
    def between(cls, starts: np.ndarray, ends: np.ndarray, depth_axes: np.ndarray) -> "Elements":
        length = np.linalg.norm(ends - starts, axis=1)
        x = (ends - starts) / length[:, None]
        z = np.cross(x, depth_axes)
        z /= np.linalg.norm(z, axis=1, keepdims=True)
        y = np.cross(z, x)

        def at_ends(axis: np.ndarray, rotation: bool) -> np.ndarray:
            rows = np.zeros((len(length), 2, 4, 3))
            rows[:, 0, int(rotation)] = rows[:, 1, 2 + rotation] = axis
            return rows.reshape(-1, 2, 12)

        planes = [
            np.stack([at_ends(deflection, False), at_ends(slope * length[:, None], True)], axis=2).reshape(-1, 4, 12)
            for deflection, slope in ((y, z), (z, -y))
        ]
        return cls(length, at_ends(x, False), at_ends(x, True), np.stack(planes, axis=1))

    @property
    def basic(self) -> np.ndarray:
        """From displacements to the stretch and, in each plane, the end slopes relative to the chord."""
        slopes = np.array([[1, 1, -1, 0], [1, 0, -1, 1]]) @ self.planes / self.length[:, None, None, None]
        return np.concatenate([np.diff(self.stretch, axis=1), slopes.reshape(-1, 4, 12)], axis=1)

    def section_strains(self, element: np.ndarray, place: np.ndarray) -> np.ndarray:
        """B, from an element's displacements to the strain and curvatures at a ``place`` from 0 to 1 along it."""
        shape = np.zeros((len(element), 3, 5))
        shape[:, 0, 0] = 1
        shape[:, 1, 1] = shape[:, 2, 3] = 4 - 6 * place
        shape[:, 1, 2] = shape[:, 2, 4] = 2 - 6 * place
        return shape @ self.basic[element] / self.length[element, None, None]

    def section_stiffness(self, element: np.ndarray, place: np.ndarray, rigidity: np.ndarray) -> np.ndarray:
        """Bᵀ·H·B of sections at a ``place`` from 0 to 1 along their elements."""
        strain = self.section_strains(element, place)
        return strain.swapaxes(1, 2) @ rigidity @ strain

    def torsion(self, rigidity: np.ndarray) -> np.ndarray:
        return _form(np.diff(self.twist, axis=1), np.eye(1), rigidity / self.length)

    def geometric(self, axial_force: np.ndarray) -> np.ndarray:
        """Tension is positive."""
        return np.sum([_form(self.planes[:, k], _GEOMETRIC, axial_force / self.length) for k in range(2)], axis=0)

    def mass(self, per_length: np.ndarray, polar: np.ndarray) -> np.ndarray:
        """Consistent, without the rotary inertia of bending."""
        bending = sum(_form(self.planes[:, k], _MASS, per_length * self.length) for k in range(2))
        return (
            bending
            + _form(self.stretch, _BAR_MASS, per_length * self.length)
            + _form(self.twist, _BAR_MASS, polar * self.length)
        )


def _form(rows: np.ndarray, matrix: np.ndarray, factor: np.ndarray) -> np.ndarray:
    return rows.swapaxes(1, 2) @ matrix @ rows * factor[:, None, None]


ENOUGH_MODES = 100  # the search for those that carry mass goes no further
UNSTABLE = "The frame is not held against some motion, or buckles under its weight. Add supports, or stiffen it."


class System:
    """Springs and point masses count as further elements, so every matrix is a 12 × 12 block per element.

    The geometric stiffness is that of the axial forces under gravity.
    """

    def __init__(self, frame: FrameDescription, p_delta: bool) -> None:
        parts, springs = frame._elements, frame._springs
        if not parts:
            raise InputError("The frame has no members. Add one with `member`.")
        self.places, self.parts = np.array(frame.nodes), parts
        ends = [(part.start, part.end) for part in parts] + [
            (s.node, s.node if s.other is None else s.other) for s in springs
        ]
        self.ends = np.array(ends + [(node, node) for node, _ in frame._masses])
        self.equation = _numbering(frame, self.ends)  # by node and degree of freedom; −1 where fixed
        self.dofs, self.size = self.equation[self.ends].reshape(-1, 12), int(self.equation.max()) + 1
        beams = slice(len(parts))
        first, last = self.places[self.ends[beams].T]
        self.elements = Elements.between(first, last, np.array([part.depth_axis for part in parts]))

        self.element_of = np.repeat(np.arange(len(parts)), [part.stations for part in parts])  # by station
        self.place, weights = np.hstack([lobatto(part.stations) for part in parts])
        self.station_length = weights * self.elements.length[self.element_of]
        self.rigidity = np.array([part.section.rigidity for part in parts])[self.element_of]
        self.fibred = np.array([part.section.kind is not None for part in parts])[self.element_of]

        self.mass, self.others, self.geometric = np.zeros((3, len(self.ends), 12, 12))
        self.mass[beams] = self.elements.mass(
            *np.array([(part.section.mass, part.section.polar_mass) for part in parts]).T
        )
        self.others[beams] = self.elements.torsion(np.array([part.section.torsional_rigidity for part in parts]))
        for k, spring in enumerate(springs, len(parts)):
            self.others[k] = np.kron(
                [[1, 0], [0, 0]] if spring.other is None else [[1, -1], [-1, 1]], np.diag(spring.stiffness)
            )
        for k, (_, mass) in enumerate(frame._masses, len(parts) + len(springs)):
            self.mass[k, :3, :3] = mass * np.eye(3)
        self.weight = GRAVITY * self.inertia_load(np.broadcast_to([0, 0, 1.0], self.places.shape))
        for node, force in frame._loads:
            free = self.equation[node, :3] >= 0
            self.weight[self.equation[node, :3][free]] += force[free]
        settled = np.append(_stable(self.matrix(self.material())).solve(self.weight), 0)[self.dofs[beams]]
        axial = np.array([part.section.rigidity[0, 0] for part in parts]) / self.elements.length
        self.axial_forces = axial * (self.elements.basic[:, 0] * settled).sum(axis=1)  # N, under gravity, by beam
        if p_delta:
            self.geometric[beams] = self.elements.geometric(self.axial_forces)
            _stable(self.matrix(self.material() + self.geometric))

    def __getstate__(self) -> dict[str, object]:
        """Results hold their system, and are pickled without the modes that it has found, and their lock."""
        return {name: value for name, value in vars(self).items() if name != "_uncracked"}

    def material(self, left: np.ndarray | float = 1.0, fibres: bool = True) -> np.ndarray:
        """The blocks of the material stiffness. ``left`` is each fibre station's share of its bending stiffness."""
        scale = np.ones((len(self.place), 3))
        scale[self.fibred, 1:] = np.sqrt(np.maximum(left, 1e-6))[..., None]
        rigidity = self.rigidity * scale[:, :, None] * scale[:, None] * (fibres | ~self.fibred)[:, None, None]
        blocks = self.others.copy()
        sections = self.elements.section_stiffness(
            self.element_of, self.place, rigidity * self.station_length[:, None, None]
        )
        blocks[: len(self.parts)] += np.add.reduceat(sections, np.flatnonzero(self.place == 0))
        return blocks

    def matrix(self, blocks: np.ndarray) -> sparse.csc_array:
        rows, columns = np.broadcast_arrays(self.dofs[:, :, None], self.dofs[:, None, :])
        free = (rows >= 0) & (columns >= 0)
        return sparse.csc_array((blocks[free], (rows[free], columns[free])), shape=(self.size, self.size))

    def inertia_load(self, acceleration: np.ndarray) -> np.ndarray:
        """−M·a for the supports' acceleration, given at each node along the three axes."""
        motion = np.pad(acceleration, ((0, 0), (0, 3)))[self.ends].reshape(-1, 12, 1)
        free = self.dofs >= 0
        return -np.bincount(self.dofs[free], (self.mass @ motion)[..., 0][free], self.size)

    @cached_property
    def member_of(self) -> np.ndarray:
        """By station."""
        return np.array([part.member for part in self.parts])[self.element_of]

    @cached_property
    def position(self) -> np.ndarray:
        """Each station's distance from the start of its member, m."""
        members, lengths = np.array([part.member for part in self.parts]), self.elements.length
        before = lengths.cumsum() - lengths
        before -= before[np.searchsorted(members, members)]
        return (before[self.element_of] + self.place * lengths[self.element_of]).round(9)

    @cached_property
    def mass_matrix(self) -> sparse.csc_array:
        return self.matrix(self.mass)

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.equation, self.dofs, np.unique(self.element_of[self.fibred]))

    @cached_property
    def _moving_mass(self) -> Mass:
        return Mass(self.pattern, self.mass)

    @cached_property
    def _uncracked(self) -> Spectrum:
        return Spectrum(self.pattern, self.material() + self.geometric, self._moving_mass)

    def _spectrum(self, left: np.ndarray | float) -> Spectrum:
        if np.all(left == 1):
            return self._uncracked
        return Spectrum(self.pattern, self.material(left) + self.geometric, self._moving_mass)

    def modes(self, count: int, left: np.ndarray | float = 1.0) -> tuple[np.ndarray, np.ndarray]:
        """Up to ``count`` periods in s, longest first, and their shapes of unit modal mass by equation and mode.

        Damage can leave no stiffness against the weight: the period is then infinite.
        """
        return self._spectrum(left).modes(count)

    @cached_property
    def _unit_loads(self) -> np.ndarray:
        """−M·a for a unit acceleration along each axis."""
        return np.array([self.inertia_load(np.broadcast_to(axis, self.places.shape)) for axis in np.eye(3)])

    def massive_modes(self, least: int) -> tuple[np.ndarray, np.ndarray]:
        """``least`` modes, doubled up to ``ENOUGH_MODES`` until they hold 90% of the mass that moves along X and Y."""
        moving = [-self._unit_loads[axis, np.setdiff1d(self.equation[:, axis], -1)].sum() for axis in range(2)]
        count = least
        while True:
            periods, shapes = self.modes(count)
            held = ((self._unit_loads[:2] @ shapes) ** 2).sum(axis=1)
            if len(periods) < count or count >= ENOUGH_MODES or (held >= 0.9 * np.array(moving)).all():
                return periods, shapes
            count = min(2 * count, ENOUGH_MODES)

    def at_nodes(self, vectors: np.ndarray) -> np.ndarray:
        """Shapes by mode, node and degree of freedom."""
        return np.pad(vectors.T, ((0, 0), (0, 1)))[:, self.equation]

    def mass_ratios(self, vectors: np.ndarray) -> np.ndarray:
        """By mode, the effective shares of the mass along X, Y and Z."""
        return (self._unit_loads @ vectors).T ** 2 / self.mass[:, ::6, ::6].sum()

    def modal_values(self, blocks: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        """φᵀ·A·φ by mode, for the matrix A of these blocks."""
        return (vectors * (self.matrix(blocks) @ vectors)).sum(axis=0)

    def bending_energies(self, vectors: np.ndarray) -> np.ndarray:
        """The part of φᵀ·K·φ that bends each fibre station, by mode and station."""
        element, rigidity = self.element_of[self.fibred], self.rigidity[self.fibred]
        bending = self.elements.section_strains(element, self.place[self.fibred])[:, 1:]
        curvatures = bending @ np.pad(vectors, ((0, 1), (0, 0)))[self.dofs[element]]
        return (curvatures * (rigidity[:, 1:, 1:] @ curvatures)).sum(axis=1).T * self.station_length[self.fibred]

    def sway_periods(self, count: int, left: np.ndarray | float = 1.0, axes: tuple[int, ...] = (0, 1)) -> np.ndarray:
        """The ``count`` longest periods, in s, of the modes with most of their kinetic energy along ``axes``.

        The ground's horizontal motion hardly excites the others, in which a deck twists or bounces.
        """
        along, sought = np.isin(np.arange(self.size), self.equation[:, axes]), 3 * count // 2
        spectrum = self._spectrum(left)
        while True:
            periods, shapes = spectrum.modes(sought)
            swaying = periods[(shapes * (self.mass_matrix @ shapes))[along].sum(axis=0) > 0.5]
            if len(swaying) >= count or len(periods) < sought:
                return swaying[:count]
            sought += max(count - len(swaying), sought // 8)


def _numbering(frame: FrameDescription, ends: np.ndarray) -> np.ndarray:
    """Equations in the reverse Cuthill-McKee order of the nodes, which keeps the band narrow however long the frame."""

    def graph(pairs: np.ndarray, size: int) -> sparse.csr_array:
        return sparse.csr_array((np.ones(len(pairs)), tuple(pairs.reshape(-1, 2).T)), shape=(size, size))

    count, ties = len(frame.nodes), np.array(frame._ties, dtype=int).reshape(-1, 2)
    shared = csgraph.connected_components(graph(ties, 6 * count), directed=False)[1].reshape(count, 6)
    order = csgraph.reverse_cuthill_mckee(graph(np.vstack([ends, ties // 6]), count), symmetric_mode=False)
    free = list(dict.fromkeys(shared[order].ravel().tolist()))
    number = np.full(shared.max() + 1, -1)
    kept = np.array(free)[~np.isin(free, shared.ravel()[frame._fixed])]
    number[kept] = np.arange(len(kept))
    return number[shared]


def _stable(stiffness: sparse.csc_array) -> linalg.SuperLU:
    """The factors of a positive definite matrix. Refuses any other."""
    try:
        factors = symmetric_factors(stiffness)
    except (RuntimeError, ValueError):
        raise InputError(UNSTABLE) from None
    if (factors.U.diagonal() <= 1e-12 * stiffness.diagonal()).any():
        raise InputError(UNSTABLE)
    return factors
