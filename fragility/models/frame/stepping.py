"""Handing a frame and a history of loads to the kernels."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from fragility.compiling import compile_kernel
from fragility.models.frame.damping import Dampers, constant
from fragility.models.frame.pattern import NO_FACTORS
from fragility.models.frame.system import System
from kernels.elements.beam import BEAM
from kernels.frame import history as kernel
from kernels.frame.damping import DampedModes
from kernels.sections.biaxial import FIBRE_STATE, KIND, STATION
from kernels.sections.damage_index import SECTION_DAMAGE
from kernels.sections.fibres import BIAXIAL_FIBRE

STRAIN_MARGIN = 2e-5  # a section is integrated again when a strain in it has moved this far: 1% of yield
ASSESSMENTS = 200  # of damage, over a history
NO_LIMIT = 1e30  # m


@dataclass(frozen=True, eq=False)
class Outcome:
    status: int
    displacements: np.ndarray  # by step and watched equation
    sections: np.ndarray  # by step, gauged station, (deformation or force) and component
    assessed: np.ndarray  # the steps at which damage was assessed
    damage: np.ndarray  # SECTION_DAMAGE by assessment and fibre station
    states: np.ndarray  # FIBRE_STATE by fibre station, at the end


class Stepper:
    """A frame packed for the kernels, with its ``damping`` and springs that hold some equations."""

    def __init__(self, system: System, damping: Dampers | None = None, held: Mapping[int, float] | None = None) -> None:
        self.system, pattern = system, system.pattern
        linear = pattern.stiffness(system.material(fibres=False) + system.geometric)
        for equation, stiffness in (held or {}).items():
            linear[pattern.place(pattern.slots[equation], pattern.slots[equation])] += stiffness
        damping = damping or constant(system, np.zeros_like(system.mass))
        entries, modes = _entries(system, damping), _damped_modes(system, damping)
        self.frame = kernel.Frame(linear, entries, modes, pattern.by_slot(system.weight), *_fibre_parts(system))

    def shake(
        self, ground: np.ndarray, shares: np.ndarray, dt: float, limits: np.ndarray, watched: np.ndarray, **options: Any
    ) -> Outcome:
        """Newmark's rule under ``ground`` accelerations (m/s², by step and record), with the ``options`` of ``run``.

        ``shares`` gives each record's share along X and Y, by record and node. The frame collapses when a watched
        node moves further along either than its entry of ``limits``, in m.
        """
        system = self.system
        patterns = np.array([system.inertia_load(np.pad(share, ((0, 0), (0, 1)))) for share in shares])
        by_equation = np.full(system.size + 1, NO_LIMIT)  # the last stands for what is fixed
        np.minimum.at(by_equation, system.equation[:, :2], limits[:, None])
        return self.run(patterns, ground, dt, watched, limits=by_equation[watched], **options)

    def run(
        self,
        patterns: np.ndarray,
        factors: np.ndarray,
        dt: float | None,
        watched: np.ndarray,
        *,
        limits: np.ndarray | None = None,
        gauged: np.ndarray | tuple[()] = (),
        assessments: int = ASSESSMENTS,
    ) -> Outcome:
        """Gravity, then ``factors`` (by step, from the loaded state) times ``patterns``; static without ``dt``."""
        steps, stride = len(factors), max(1, -(-(len(factors) - 1) // assessments))
        pattern = self.system.pattern
        loading = kernel.Loading(
            pattern.by_slot(patterns),
            np.ascontiguousarray(factors, float),
            2 / float(dt) if dt else 0.0,
            STRAIN_MARGIN if dt else 0.05 * STRAIN_MARGIN,
            pattern.slots[np.array(watched, np.int64)],
            np.full(len(watched), np.inf) if limits is None else np.array(limits, float),
            np.array(gauged, np.int64),
            stride,
        )
        work = kernel.Vectors(pattern.factors(), *np.zeros((2, len(self.frame.linear))), *np.zeros((6, pattern.size)))
        damage = np.zeros((-(-(steps - 1) // stride) + 1, len(self.frame.stations)), SECTION_DAMAGE)
        log = kernel.Log(np.zeros((steps, len(watched))), np.zeros((steps, len(gauged), 2, 3)), damage)
        compile_frame()
        status, done = kernel.run(self.frame, loading, work, log)
        assessed = np.unique(np.append(np.arange(0, done, stride), done - 1))
        return Outcome(
            status, log.displacements[:done], log.sections[:done], assessed, damage[: len(assessed)], self.frame.states
        )


def compile_frame(announce: Callable[[], None] = lambda: None) -> None:
    none, whole, table = np.zeros(0), np.zeros(0, np.int64), np.zeros((0, 0))
    beams, stations, states, kinds = (np.zeros(0, layout) for layout in (BEAM, STATION, FIBRE_STATE, KIND))
    modes = DampedModes(none, none, none, table, table, whole)
    fibres = np.zeros((0, 0), BIAXIAL_FIBRE)
    frame = kernel.Frame(none, np.zeros(0, kernel.ENTRY), modes, none, beams, stations, states, kinds, fibres)
    loading = kernel.Loading(table, table, 0.0, 0.0, whole, none, whole, 1)
    log = kernel.Log(table, np.zeros((0, 0, 2, 3)), np.zeros((0, 0), SECTION_DAMAGE))
    compile_kernel(kernel.run, (frame, loading, kernel.Vectors(NO_FACTORS, *[none] * 8), log), announce)


def _entries(system: System, damping: Dampers) -> np.ndarray:
    """ENTRY records, column by column, so that one does not wait for the sum of the one before."""
    both = system.pattern.sparse(system.mass + 1j * damping.blocks).tocoo()
    entries = np.zeros(both.nnz, kernel.ENTRY)
    entries["mass"], entries["damping"] = both.data.real, both.data.imag
    entries["row"], entries["column"], entries["place"] = both.row, both.col, system.pattern.place(both.row, both.col)
    return entries


def _damped_modes(system: System, damping: Dampers) -> DampedModes:
    members = system.member_of[system.fibred]
    return DampedModes(
        squares=(2 * np.pi / damping.periods) ** 2,
        ratios=damping.ratios,
        constant=system.modal_values(damping.blocks, damping.shapes),
        inertia=system.pattern.by_slot((system.mass_matrix @ damping.shapes).T),
        energies=np.ascontiguousarray(system.bending_energies(damping.shapes)),
        members=np.append(np.unique(members, return_index=True)[1], len(members)),
    )


def _fibre_parts(system: System) -> tuple[np.ndarray, ...]:
    """BEAM, STATION, FIBRE_STATE, KIND and BIAXIAL_FIBRE records of the elements that have fibres."""
    element_of = system.element_of[system.fibred]
    chosen, first, count = np.unique(element_of, return_index=True, return_counts=True)
    beams, stations = np.zeros(len(chosen), BEAM), np.zeros(len(element_of), STATION)
    beams["length"], beams["first"], beams["count"] = system.elements.length[chosen], first, count
    beams["dofs"], beams["places"] = system.pattern.dofs[chosen], system.pattern.places[chosen]
    beams["basic"] = system.elements.basic[chosen]
    sections = list(dict.fromkeys(system.parts[k].section for k in chosen))
    each = [np.asarray(section.fibres) for section in sections]
    kinds, fibres = np.zeros(len(each), KIND), np.zeros((len(each), max(map(len, each), default=0)), BIAXIAL_FIBRE)
    for k, own in enumerate(each):
        kinds[k], fibres[k, : len(own)] = sections[k].kind, own
    stations["kind"] = [sections.index(system.parts[k].section) for k in element_of]
    stations["place"], stations["length"] = system.place[system.fibred], system.station_length[system.fibred]
    stations["initial"], stations["extent"] = system.rigidity[system.fibred], 1
    for a, axis in enumerate("yz", 1):
        stations["extent"][:, a] = np.abs(fibres[axis]).max(axis=1, initial=0)[stations["kind"]]
    return beams, stations, np.zeros(len(stations), FIBRE_STATE), kinds, fibres


def weighted_damage(damage: np.ndarray, lengths: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    """The index of each of ``count`` groups of stations, for SECTION_DAMAGE by (…, station). No work means 0."""
    membership = sparse.csr_array((lengths, (np.arange(len(groups)), groups)), shape=(len(groups), count))
    weighted, work = damage["weighted"] @ membership, damage["work"] @ membership
    return np.divide(weighted, work, out=np.zeros_like(work), where=work > 0).clip(0, 1)


def section_damage(damage: np.ndarray) -> np.ndarray:
    index = np.divide(damage["weighted"], damage["work"], out=np.zeros(damage.shape), where=damage["work"] > 0)
    return index.clip(0, 1)
