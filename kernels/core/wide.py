"""Records of several analyses side by side, and the queue that keeps their lanes busy.

The whole state of an analysis is one row of floats, which a model sees as arrays of records. In the *wide* state each
of those floats has a value for every lane. When an analysis ends, the next is copied into its lane. So the lanes may
hold any bridges that have the same members, each with its own records and time step.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from kernels.core.jit import inlined, inner
from kernels.core.layout import layout
from kernels.core.vectors import Vector, seen_as

WIDTH = 8  # one 512-bit vector. Sixteen lanes are slower with AVX2, whose registers cannot hold them
AHEAD = 32  # steps whose ground motion is worked out at once
VALUE = layout(floats="value")
FREE, SHAKING, RESTING = range(3)

# How a sample's records are stepped through: ``substeps`` to each of their intervals, then ``rest_steps`` without them.
SCHEDULE = layout(integers="points substeps rest_steps")

# Where a lane stands in its analysis: of its phase, some steps are ``done`` and some ``left``.
CLOCK = layout(floats="scale", integers="phase sample level substeps done left")


class Queue(NamedTuple):
    """Every sample at each of its scales, with room for what they give."""

    fresh: np.ndarray  # the state at rest, by sample
    schedules: np.ndarray  # SCHEDULE by sample
    scales: np.ndarray  # by sample and level
    starts: np.ndarray  # where each record that acts begins in ``ground``, by sample and record
    ground: np.ndarray  # all records end to end, m/s²
    clocks: np.ndarray  # CLOCK by lane
    state: np.ndarray  # the wide state, by float and lane
    shaking: np.ndarray  # the ground's acceleration now, as wide VALUE by record, m/s²
    ahead: np.ndarray  # and at the next AHEAD steps, as wide VALUE by step and record
    watched: np.ndarray  # the floats of the state that are reported
    shaken: np.ndarray  # their values at the end of the record or at collapse, by sample and level
    rested: np.ndarray  # and once the motion has died out
    trace: np.ndarray  # and after every ``stride`` steps of the first analysis, and its last; may be empty
    stride: int


def widened(fields: np.dtype) -> np.dtype:
    """The layout of wide records, for one whose fields are all floats. Each field gains a last axis of lanes."""
    return np.dtype([(name, "f8", (*fields[name].shape, WIDTH)) for name in fields.names or ()])


@intrinsic
def as_vectors(typing: Any, records: Any) -> Any:
    """Wide records, seen with a vector in place of each last axis."""

    def vectorised(kind: Any) -> Any:
        *shape, lanes = kind.shape
        return types.NestedArray(Vector(lanes), tuple(shape)) if shape else Vector(lanes)

    return seen_as(records, vectorised)


def queue_runner(begin: Any, step: Any, start_resting: Any) -> Callable[[Queue, Any], int]:
    """The kernel that runs a whole queue, given a model's three kernels on its wide ``members``.

    ``begin(members, lane)`` starts an analysis whose first ``shaking`` is set. ``step(members)`` advances all lanes,
    and returns a bit for each that has collapsed. ``start_resting(members, lane)`` damps a bridge that still stands at
    the end of its record, and returns False if it has nowhere to rest but where it started.

    The kernel returns the number of steps in the record of the first analysis, up to any collapse.
    """

    @inner
    def run(queue: Queue, members: Any) -> int:
        shaking, ahead = as_vectors(queue.shaking), as_vectors(queue.ahead)
        started = running = fallen = steps = 0
        ended = 2**WIDTH - 1 if queue.scales.size else 0
        while ended:
            for lane in range(WIDTH):
                if not ended >> lane & 1:
                    continue
                if running >> lane & 1:
                    clock = queue.clocks[lane]
                    _report(queue, lane, queue.rested[clock.sample, clock.level])
                    if clock.phase == SHAKING:
                        _report(queue, lane, queue.shaken[clock.sample, clock.level])
                        if not fallen >> lane & 1 and start_resting(members, lane):
                            clock.phase, clock.left = RESTING, queue.schedules[clock.sample].rest_steps
                            continue
                _start(queue, lane, started)
                begin(members, lane)
                started += 1
                running = running & ~(1 << lane) | (queue.clocks[lane].phase != FREE) << lane
            ended = 0
            while running and not ended:
                count, done = _look_ahead(queue, running), 0
                while done < count and not ended:
                    for k in range(len(shaking)):
                        shaking[k].value = ahead[done, k].value
                    fallen = step(members)
                    ended, done = fallen & running, done + 1
                    if len(queue.trace) and queue.clocks[0].phase == SHAKING:
                        steps += 1
                        if ended or done == queue.clocks[0].left or steps % queue.stride == 0:
                            _report(queue, 0, queue.trace[-(-steps // queue.stride)])
                ended |= _tick(queue, done) & running
        return steps

    return run


@inner
def _report(queue: Queue, lane: int, out: np.ndarray) -> None:
    for k in range(len(out)):
        out[k] = queue.state[queue.watched[k], lane]


@inner
def _start(queue: Queue, lane: int, analysis: int) -> None:
    """Give a lane an analysis. Past the last it gets the last sample on ground that never moves, and stays FREE."""
    clock, waiting = queue.clocks[lane], analysis < queue.scales.size
    clock.sample, clock.level = divmod(min(analysis, queue.scales.size - 1), queue.scales.shape[1])
    schedule = queue.schedules[clock.sample]
    clock.phase = SHAKING if waiting else FREE
    clock.scale = queue.scales[clock.sample, clock.level] if waiting else 0.0
    clock.substeps, clock.done, clock.left = schedule.substeps, 0, (schedule.points - 1) * schedule.substeps
    for k in range(len(queue.state)):
        queue.state[k, lane] = queue.fresh[clock.sample, k]
    for k in range(len(queue.shaking)):
        queue.shaking[k].value[lane] = clock.scale * queue.ground[queue.starts[clock.sample, k]]


@inner
def _look_ahead(queue: Queue, running: int) -> int:
    """Fill ``ahead`` for as many steps as every running lane has left of its phase, and return that number."""
    count, ahead, ground = AHEAD, queue.ahead, queue.ground
    for lane in range(WIDTH):
        if running >> lane & 1:
            count = max(1, min(count, queue.clocks[lane].left))
    for lane in range(WIDTH):
        clock = queue.clocks[lane]
        if clock.phase != SHAKING:
            for n in range(count):
                for k in range(ahead.shape[1]):
                    ahead[n, k].value[lane] = 0.0
            continue
        point, substep = divmod(clock.done, clock.substeps)
        scale, substeps, per_substep = clock.scale, float(clock.substeps), clock.scale / clock.substeps
        for k in range(ahead.shape[1]):
            at, taken = np.uint64(queue.starts[clock.sample, k] + point), float(substep)
            for n in range(count):
                taken += 1.0
                after = taken * per_substep
                ahead[n, k].value[lane] = (scale - after) * ground[at] + after * ground[at + np.uint64(1)]
                if taken == substeps:
                    at, taken = at + np.uint64(1), 0.0
    return count


@inlined
def _tick(queue: Queue, steps: int) -> int:
    """Move the clocks on. Returns a bit for each lane whose phase has ended."""
    ended = 0
    for lane in range(WIDTH):
        clock = queue.clocks[lane]
        clock.done += steps
        clock.left -= steps
        ended |= (clock.left <= 0) << lane
    return ended
