"""Time histories of a batch of sampled bridges, each at several scales of its motion."""

import math
from typing import NamedTuple

import numpy as np

from kernels.chain.nodes import change_step, motion, reset_nodes, set_dampers, stop_nodes, two_over_dt_of
from kernels.chain.pier import report, reset_pier
from kernels.chain.time_loop import IDLE, Workspace, shake
from kernels.core.jit import inner
from kernels.core.lanes import LANES
from kernels.core.layout import OK, Record


class Batch(NamedTuple):
    cases: np.ndarray  # CASE by sample
    bridges: np.ndarray  # the model's record with ANY_PIER_INPUT, by sample and pier
    points: np.ndarray  # the points or fibres of the sections, by sample, pier and point
    dampers: np.ndarray  # C[i, i + k] by sample, i and k, with modal damping
    rests: np.ndarray  # CASE by sample, for one long step of free vibration after the record; may be empty
    ground: np.ndarray  # all records end to end, m/s²
    order: np.ndarray  # the samples by team. Those of a team share their records and steps, and fit the lanes at once
    team_starts: np.ndarray  # where each team begins in ``order``, and then the number of samples


@inner
def analyse_batch(batch: Batch, work: Workspace, scales: np.ndarray, statuses: np.ndarray, out: np.ndarray) -> None:
    """Fill ``statuses`` by sample and scale, and ``out`` (the model's responses) by sample, scale and pier.

    Where a sample has more scales than there are lanes, one elastic analysis serves every later scale at which the
    bridge stays elastic.
    """
    levels = scales.shape[1]
    for t in range(len(batch.team_starts) - 1):
        team = batch.order[batch.team_starts[t] : batch.team_starts[t + 1]]
        leader, case = team[0], batch.cases[team[0]]
        level, elastic, elastic_limit = 0, 0, 0.0
        while level < levels:
            if scales[leader, level] < elastic_limit:
                statuses[leader, level] = OK
                for i in range(out.shape[2]):
                    out[leader, level, i] = out[leader, elastic, i]
                    out[leader, level, i].displacement *= scales[leader, level] / scales[leader, elastic]
                level += 1
                continue
            count = min(LANES, levels - level)
            for lane in range(len(team) * count):
                sample = team[lane // count]
                _start_lane(batch, work, lane, sample, scales[sample, level + lane % count])
            _idle_from(work, len(team) * count)
            shake(work, case, batch.ground, 0, case.points - 1)
            for lane in range(len(team) * count):
                sample, own = team[lane // count], level + lane % count
                statuses[sample, own] = work.statuses[lane]
                for i in range(out.shape[2]):
                    node, pier, response = work.nodes[lane, i], work.piers[lane, i], out[sample, own, i]
                    response.damage, response.displacement = pier.damage, node.peak_displacement
                    report(pier, node, response)
                margin = _elastic_margin(work.nodes[lane], work.piers[lane])
                if margin > 0.0 and work.statuses[lane] == OK:
                    elastic, elastic_limit = own, scales[sample, own] * margin
            if len(batch.rests):
                _come_to_rest(work, case, batch.rests[leader], batch.ground, out[leader, level : level + count])
            level += count


@inner
def trace_bridge(batch: Batch, work: Workspace, scales: np.ndarray, out: np.ndarray) -> tuple[int, int]:
    """Fill ``out`` by record point and pier. Returns the status and how many points were reached."""
    _start_lane(batch, work, 0, 0, scales[0])
    _idle_from(work, 1)
    for point in range(len(out)):
        if point > 0:
            shake(work, batch.cases[0], batch.ground, point - 1, point)
        for i in range(out.shape[1]):
            node, pier, instant = work.nodes[0, i], work.piers[0, i], out[point, i]
            instant.displacement, instant.damage = node.displacement, pier.damage
            instant.velocity, instant.acceleration = motion(node, two_over_dt_of(batch.cases[0]))
            instant.force = node.offset + node.stiffness * node.displacement
            instant.curvature = (node.displacement - pier.rocking * instant.force) / pier.shape
            report(pier, node, instant)
        if work.statuses[0] != OK:
            return work.statuses[0], point + 1
    return OK, len(out)


@inner
def _come_to_rest(work: Workspace, case: Record, rest: Record, ground: np.ndarray, out: np.ndarray) -> None:
    """Damp out the motion that is left after the record, and note where each pier stays."""
    for lane in range(len(out)):
        nodes = work.nodes[lane]
        for i in range(len(nodes)):
            out[lane, i].residual = out[lane, i].displacement  # unless it comes to rest
            nodes[i].scale = 0.0
            nodes[i].damping += rest.mass_damping * nodes[i].mass
        if work.statuses[lane] == OK:
            change_step(nodes, two_over_dt_of(case), two_over_dt_of(rest))
    shake(work, rest, ground, 0, 1)
    for lane in range(len(out)):
        if work.statuses[lane] == OK:
            for i in range(out.shape[1]):
                out[lane, i].residual = abs(work.nodes[lane, i].displacement)


@inner
def _start_lane(batch: Batch, work: Workspace, lane: int, sample: int, scale: float) -> None:
    bridge, case, nodes = batch.bridges[sample], batch.cases[sample], work.nodes[lane]
    work.statuses[lane] = OK
    reset_nodes(nodes, bridge, case, batch.ground, scale)
    if case.diagonals:
        set_dampers(nodes, work.dampers[lane], batch.dampers[sample], case.diagonals)
    for i in range(len(bridge)):
        reset_pier(work.piers[lane, i], work.curves[lane, i], nodes[i], bridge[i], batch.points[sample, i])


@inner
def _idle_from(work: Workspace, first: int) -> None:
    for lane in range(first, LANES):
        work.statuses[lane] = IDLE
        stop_nodes(work.nodes[lane])


@inner
def _elastic_margin(nodes: np.ndarray, piers: np.ndarray) -> float:
    """By what factor the motion just analysed could grow with every pier still elastic; 0 if one was not."""
    margin = math.inf
    for i in range(len(piers)):
        pier, node = piers[i], nodes[i]
        if pier.damaged:
            return 0.0
        limit = min(-node.low, node.high, pier.reach)
        margin = min(margin, limit / node.peak_displacement)
    return margin
