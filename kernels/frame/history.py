"""Gravity and then a history of loads on a frame: by Newmark's rule, or statically where 2/Δt is 0."""

from typing import NamedTuple

import numpy as np

from kernels.core.jit import entry, inner
from kernels.core.layout import COLLAPSED, FAILED, OK, layout
from kernels.core.newmark import next_terms, predicted_velocity, rescaled_terms
from kernels.elements.beam import linearise_beam, update_beam
from kernels.frame.damping import DampedModes, add_modal_damping
from kernels.frame.solver import Factors, factorise_stale, substitute
from kernels.sections.biaxial import KEEP_TANGENT, commit_station, integrate_station, reset_station
from kernels.sections.damage_index import assess_station, limit_works

GRAVITY_STEPS, MAX_ITERATIONS, MAX_HALVINGS = 5, 60, 6
SNAP_ITERATIONS = 3000  # for the smallest step: a section that softens behind a spring jumps, however small that is
LEAST_INITIAL_SHARE = 1e-4  # keeps a wholly plastic section from making the frame singular
TANGENT_ITERATIONS = 5  # those with the true tangent; later ones lean more and more on the initial stiffness

# An entry of the mass and damping matrices. Its ``place`` is that among the solver's blocks, or −1.
ENTRY = layout(floats="mass damping", row="u4", column="u4", place="i8")


class Frame(NamedTuple):
    linear: np.ndarray  # the stiffness of all but the fibre sections, in the solver's blocks
    entries: np.ndarray  # ENTRY
    modes: DampedModes  # those with further damping; may be empty
    weight: np.ndarray  # by degree of freedom
    beams: np.ndarray  # BEAM
    stations: np.ndarray  # STATION
    states: np.ndarray  # FIBRE_STATE by station
    kinds: np.ndarray  # KIND
    fibres: np.ndarray  # BIAXIAL_FIBRE by kind and fibre


class Loading(NamedTuple):
    patterns: np.ndarray  # by pattern and degree of freedom
    factors: np.ndarray  # by step and pattern
    two_over_dt: float  # 1/s, or 0 for a static history
    tolerance: float  # the change of strain within which a section counts as linear
    watched: np.ndarray  # degrees of freedom whose displacements are recorded
    limits: np.ndarray  # passing one is a collapse, and so is a broken bar if any is finite
    gauged: np.ndarray  # stations whose curvatures and moments are recorded
    stride: int  # steps between assessments of damage; the last step is always assessed


class Vectors(NamedTuple):
    factors: Factors
    constant: np.ndarray  # the matrix of a step without the fibre sections, in the solver's blocks
    matrix: np.ndarray  # and with them
    trial: np.ndarray
    displacement: np.ndarray
    damping_term: np.ndarray
    inertia_term: np.ndarray
    load: np.ndarray
    offset: np.ndarray


class Log(NamedTuple):
    displacements: np.ndarray  # by step and watched degree of freedom
    sections: np.ndarray  # by step, gauged station, (deformation or force) and component
    damage: np.ndarray  # SECTION_DAMAGE by assessment and station


@entry
def run(frame: Frame, loading: Loading, work: Vectors, log: Log) -> tuple[int, int]:
    """Returns the status and how many steps were logged. The first is the state under gravity."""
    _reset(frame, work)
    status, steps = OK, len(loading.factors)
    for k in range(GRAVITY_STEPS if steps else 0):
        for i in range(len(work.load)):
            work.load[i] = frame.weight[i] * (k + 1) / GRAVITY_STEPS
        _change_step(frame, work, 0.0, 0.0)
        if status == OK and not _equilibrium(frame, work, 0.0, 0.01 * loading.tolerance, MAX_ITERATIONS):
            status = COLLAPSED
        _commit(frame, work, 0.0)
    _change_step(frame, work, 0.0, loading.two_over_dt)
    stops = np.isfinite(loading.limits[0]) if len(loading.limits) else False
    for step in range(steps):
        if step > 0:
            status = _advance(frame, loading, work, step, stops)
        for w in range(len(loading.watched)):
            log.displacements[step, w] = work.displacement[loading.watched[w]]
            if abs(log.displacements[step, w]) > loading.limits[w]:
                status = COLLAPSED
        for g in range(len(loading.gauged)):
            station = frame.stations[loading.gauged[g]]
            for a in range(3):
                force = station.offset[a]
                for b in range(3):
                    force += station.stiffness[a, b] * station.deformation[b]
                log.sections[step, g, 0, a], log.sections[step, g, 1, a] = station.deformation[a], force
        if step % loading.stride == 0 or step == steps - 1 or status != OK:
            for s in range(len(frame.stations)):
                station, row = frame.stations[s], (step + loading.stride - 1) // loading.stride
                assess_station(station, frame.states[s], frame.kinds[station.kind], log.damage[row, s])
        if status != OK:
            return status, step + 1
    return OK, steps


@inner
def _reset(frame: Frame, work: Vectors) -> None:
    for kind in frame.kinds:
        if not kind.steel_work:  # or an earlier history of this frame has found them
            limit_works(kind)
    for s in range(len(frame.stations)):
        station = frame.stations[s]
        reset_station(station, frame.states[s], frame.kinds[station.kind], frame.fibres[station.kind])
    for beam in frame.beams:
        linearise_beam(beam, frame.stations)
    for i in range(len(work.load)):
        work.displacement[i] = work.damping_term[i] = work.inertia_term[i] = 0.0


@inner
def _advance(frame: Frame, loading: Loading, work: Vectors, step: int, stops: bool) -> int:
    """One step, in smaller and smaller parts if it does not converge."""
    done, part, two_over_dt, broken = 0.0, 1.0, loading.two_over_dt, False
    while done < 1.0:
        for i in range(len(work.load)):
            work.load[i] = frame.weight[i]
        for k in range(len(loading.patterns)):
            before, after = loading.factors[step - 1, k], loading.factors[step, k]
            factor = before + (done + part) * (after - before)
            for i in range(len(work.load)):
                work.load[i] += factor * loading.patterns[k, i]
        if two_over_dt > 0.0:
            for each in frame.entries:
                inertia, damping = work.inertia_term[each.column], work.damping_term[each.column]
                work.load[each.row] += each.mass * inertia + each.damping * damping
            if len(frame.modes.squares):
                _damp_modes(frame, work, two_over_dt)
        smallest = part <= 0.5**MAX_HALVINGS
        if _equilibrium(frame, work, two_over_dt, loading.tolerance, SNAP_ITERATIONS if smallest else MAX_ITERATIONS):
            broken |= _commit(frame, work, two_over_dt)
            done += part
            continue
        if smallest:
            return FAILED
        for s in range(len(frame.stations)):
            at = frame.stations[s].committed_at
            integrate_station(frame.stations[s], frame.states[s], (at[0], at[1], at[2]), 0.1)
        for beam in frame.beams:
            linearise_beam(beam, frame.stations)
        _change_step(frame, work, two_over_dt, 2.0 * two_over_dt)
        part, two_over_dt = 0.5 * part, 2.0 * two_over_dt
    if part < 1.0:
        _change_step(frame, work, two_over_dt, loading.two_over_dt)
    return COLLAPSED if broken and stops else OK


@inner
def _damp_modes(frame: Frame, work: Vectors, two_over_dt: float) -> None:
    velocity = work.trial  # which is free until the solve
    for i in range(len(velocity)):
        velocity[i] = predicted_velocity(work.damping_term[i], work.inertia_term[i], work.displacement[i], two_over_dt)
    add_modal_damping(frame.modes, frame.stations, velocity, two_over_dt, work.load)


@inner
def _equilibrium(frame: Frame, work: Vectors, two_over_dt: float, tolerance: float, iterations: int) -> bool:
    """Newton's method. The frame is in balance when a solve leaves every section within its linear range."""
    for iteration in range(iterations):
        for i in range(len(work.load)):
            work.trial[i] = work.load[i] - work.offset[i]
        substitute(work.factors.starts, work.factors.blocks, work.trial)
        if iteration >= TANGENT_ITERATIONS:
            initial_share = min(0.01 * 1.3 ** min(iteration - TANGENT_ITERATIONS, 20), 0.6)
        elif two_over_dt > 0.0 and 0 < iteration < TANGENT_ITERATIONS - 1:
            initial_share = KEEP_TANGENT  # these corrections are small, and not worth new factors
        else:
            initial_share = LEAST_INITIAL_SHARE
        changed = False
        for beam in frame.beams:
            if update_beam(beam, frame.stations, frame.states, work.trial, tolerance, initial_share):
                changed = True
                for slot in beam.dofs:
                    if slot >= 0 and initial_share != KEEP_TANGENT:
                        work.factors.stale[slot // 6] = True
        if not changed:
            return True
        if initial_share != KEEP_TANGENT:
            _refactorise(frame, work)
        _gather_offsets(frame, work)
    return False


@inner
def _refactorise(frame: Frame, work: Vectors) -> None:
    """Assemble the rows of the stale nodes again, and renew the factors."""
    starts, stale = work.factors.starts, work.factors.stale
    for j in range(len(stale)):
        if stale[j]:
            for k in range(36 * starts[j], 36 * starts[j + 1]):
                work.matrix[np.uint64(k)] = work.constant[np.uint64(k)]
    for beam in frame.beams:
        for a in range(12):
            if beam.dofs[a] >= 0 and stale[beam.dofs[a] // 6]:
                for b in range(12):
                    if beam.places[a, b] >= 0:
                        work.matrix[np.uint64(beam.places[a, b])] += beam.tangent[a, b]
    factorise_stale(work.factors, work.matrix)


@inner
def _gather_offsets(frame: Frame, work: Vectors) -> None:
    for i in range(len(work.offset)):
        work.offset[i] = 0.0
    for beam in frame.beams:
        for a in range(12):
            if beam.dofs[a] >= 0:
                work.offset[np.uint64(beam.dofs[a])] += beam.offset[a]


@inner
def _commit(frame: Frame, work: Vectors, two_over_dt: float) -> bool:
    for i in range(len(work.load)):
        work.damping_term[i], work.inertia_term[i] = next_terms(
            work.damping_term[i], work.inertia_term[i], work.trial[i], two_over_dt
        )
        work.displacement[i] = work.trial[i]
    broken = False
    for s in range(len(frame.stations)):
        if frame.stations[s].fresh:
            broken |= commit_station(frame.stations[s], frame.states[s])
    return broken


@inner
def _change_step(frame: Frame, work: Vectors, old: float, new: float) -> None:
    for i in range(len(work.load)):
        work.damping_term[i], work.inertia_term[i] = rescaled_terms(
            work.damping_term[i], work.inertia_term[i], work.displacement[i], old, new
        )
    for k in range(len(work.constant)):
        work.constant[k] = frame.linear[k]
    for each in frame.entries:
        if each.place >= 0:
            work.constant[each.place] += new * (new * each.mass + each.damping)
    for j in range(len(work.factors.stale)):
        work.factors.stale[j] = True
    _refactorise(frame, work)
    _gather_offsets(frame, work)
