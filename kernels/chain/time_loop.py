"""The event-driven time loop: a step costs one linear solve unless a pier leaves its linear interval.

Several analyses on the same records advance at once, a lane each. Every solve serves all lanes together, and only the
piers that have left their intervals are handled alone.
"""

from typing import NamedTuple

import numpy as np

from kernels.chain.nodes import (
    accept,
    change_step,
    couple,
    couple_distant,
    factorise,
    linear_lanes,
    note_peaks,
    quiet_lanes,
    solve,
    start_step,
    stop_nodes,
    two_over_dt_of,
)
from kernels.chain.pier import commit_pier, linearise, revert_pier
from kernels.core.jit import inlined, inner
from kernels.core.lanes import LANES, all_lanes, lanes_in
from kernels.core.layout import COLLAPSED, FAILED, OK, Record
from kernels.core.vectors import first_lane

MAX_NEWTON_ITERATIONS = 30
MAX_HALVINGS = 10
GROUP = 63 // LANES  # piers whose lanes are the bits of one integer, short of its sign
IDLE = -1  # the status of a lane with no analysis


class Workspace(NamedTuple):
    statuses: np.ndarray  # by lane; only those that are OK advance
    crushed: np.ndarray  # by lane: the pier that could not carry its axial load in a step that failed, or −1
    nodes: np.ndarray  # NODE by lane and pier, interleaved
    piers: np.ndarray  # the model's piers, by lane and pier
    curves: np.ndarray  # SEGMENT by lane, pier and segment
    dampers: np.ndarray  # DAMPER by lane, interleaved


@inner
def shake(work: Workspace, case: Record, ground: np.ndarray, start: int, stop: int) -> None:
    """Advance from record point ``start`` to ``stop``. A pier that collapses has its damage set to 1."""
    substeps, two_over_dt, diagonals = case.substeps, two_over_dt_of(case), case.diagonals
    coupled = case.stiffness_damping != 0.0 or diagonals > 1
    together = all_lanes(work.nodes[0])
    running = 0
    for lane in range(LANES):
        running |= (work.statuses[lane] == OK) << lane
    factorise(together, two_over_dt)
    for point in range(start, stop):
        for substep in range(substeps):
            if coupled:
                couple(together)
                if diagonals > 2:
                    couple_distant(together, all_lanes(work.dampers[0]), diagonals, two_over_dt)
            busy = running & ~start_step(together, ground, point, _share(substep + 1, substeps))
            if busy:
                unsettled, ended = _settle(work, busy, two_over_dt)
                if unsettled | ended:
                    running = _carry_on(work, running, unsettled, case, ground, point, substep)
                    if not running:
                        accept(together, two_over_dt)
                        return
                factorise(together, two_over_dt)
            note_peaks(together)
            accept(together, two_over_dt)


@inlined
def _share(done: int, steps: int) -> float:
    """A quotient that the compiler cannot move into the loop over the nodes."""
    return 1.0 if done == steps else done / steps


@inner
def _settle(work: Workspace, lanes: int, two_over_dt: float) -> tuple[int, int]:
    """Iterate a step to equilibrium in some lanes, given as bits, and commit their piers.

    Returns the lanes that did not converge, in which nothing was committed, and those that collapsed.
    """
    together = all_lanes(work.nodes[0])
    iterating, unsettled = lanes, 0
    for _ in range(MAX_NEWTON_ITERATIONS):
        unbalanced = 0
        for first in range(0, len(together), GROUP):
            waiting = _outside(together, first, iterating, False)
            while waiting:
                lane, i = _next_pier(waiting, first)
                waiting, bit = waiting & (waiting - 1), 1 << lane
                if unsettled & bit:
                    continue
                node, pier = work.nodes[lane, i], work.piers[lane, i]
                assumed = node.offset + node.stiffness * node.trial
                status = linearise(pier, work.curves[lane, i], node)
                node.quiet_low, node.quiet_high = np.inf, -np.inf
                if status != OK:
                    unsettled |= bit
                    work.crushed[lane] = np.int64(i) if status == COLLAPSED else -1
                balanced = abs(node.offset + node.stiffness * node.trial - assumed) <= pier.force_tolerance
                unbalanced |= 0 if balanced else bit
        iterating = unbalanced & ~unsettled
        if not iterating:
            break
        factorise(together, two_over_dt)
        solve(together, lanes_in(iterating))
    unsettled |= iterating
    while iterating:
        work.crushed[first_lane(iterating)] = -1
        iterating &= iterating - 1
    return unsettled, _commit(work, lanes & ~unsettled)


@inlined
def _commit(work: Workspace, lanes: int) -> int:
    together, collapsed = all_lanes(work.nodes[0]), 0
    for first in range(0, len(together), GROUP):
        waiting = _outside(together, first, lanes, True)
        while waiting:
            lane, i = _next_pier(waiting, first)
            waiting &= waiting - 1
            if commit_pier(work.piers[lane, i], work.curves[lane, i], work.nodes[lane, i]) != OK:
                work.piers[lane, i].damage, work.statuses[lane] = 1.0, COLLAPSED
                collapsed |= 1 << lane
    return collapsed


@inlined
def _outside(together: np.ndarray, first: int, lanes: int, quiet: bool) -> int:
    """For a GROUP of piers from ``first`` on, the ``lanes`` that have left their quiet or else their linear interval.

    They are the bits of one word, since the processor guesses wrong at the end of every short loop.
    """
    found = 0
    for k in range(min(GROUP, len(together) - first)):
        node = together[np.uint64(first + k)]
        found |= (lanes & ~(quiet_lanes(node) if quiet else linear_lanes(node))) << LANES * k
    return found


@inlined
def _next_pier(waiting: int, first: int) -> tuple[int, np.uint64]:
    """The lane and the pier of the lowest bit of that word."""
    place = first_lane(waiting)
    return place % LANES, np.uint64(first + place // LANES)


@inner
def _carry_on(
    work: Workspace, running: int, unsettled: int, case: Record, ground: np.ndarray, point: int, substep: int
) -> int:
    """Finish a step in its ``unsettled`` lanes, and stop those that have ended. Returns the lanes still running."""
    for lane in range(LANES):
        if unsettled >> lane & 1:
            _halve(work, lane, case, ground, point, substep)
        elif running >> lane & 1:
            note_peaks(work.nodes[lane])
        if running >> lane & 1 and work.statuses[lane] != OK:
            running ^= 1 << lane
            if running:  # the last lane keeps its motion, which a trace reads
                stop_nodes(work.nodes[lane])
    return running


@inner
def _halve(work: Workspace, lane: int, case: Record, ground: np.ndarray, point: int, substep: int) -> None:
    """Cover a step that did not converge in smaller and smaller parts."""
    nodes, piers = work.nodes[lane], work.piers[lane]
    done, part, two_over_dt = 0.0, 0.5, two_over_dt_of(case)
    while done < 1.0 and work.statuses[lane] == OK:
        change_step(nodes, two_over_dt, two_over_dt_of(case) / part)
        two_over_dt = two_over_dt_of(case) / part
        for i in range(len(nodes)):
            revert_pier(piers[i])
            nodes[i].quiet_low, nodes[i].quiet_high = np.inf, -np.inf
        couple(nodes)
        couple_distant(nodes, work.dampers[lane], case.diagonals, two_over_dt)
        factorise(nodes, two_over_dt)
        start_step(nodes, ground, point, (substep + done + part) / case.substeps)
        unsettled, _ = _settle(work, 1 << lane, two_over_dt)
        if not unsettled:
            note_peaks(nodes)
            accept(nodes, two_over_dt)
            done += part
        elif part > 0.5**MAX_HALVINGS:
            part *= 0.5
        elif work.crushed[lane] >= 0:
            piers[work.crushed[lane]].damage, work.statuses[lane] = 1.0, COLLAPSED
        else:
            work.statuses[lane] = FAILED
    change_step(nodes, two_over_dt, two_over_dt_of(case))
    accept(nodes, two_over_dt_of(case))  # twice is the same as not at all, and the caller accepts every lane's step
