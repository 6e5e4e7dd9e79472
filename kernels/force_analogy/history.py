"""Time histories at constant stiffness (Li et al., eq. 2.6), an analysis in each lane.

The state is that of the elastic modes, so the transition matrix is a 2 × 2 block per mode. It is exact for a load
that is linear over a step, and the plastic deformations enter as part of that load. A step is:

1. Advance the modes over the last step, whose plastic load is known by now.
2. Predict where they end this one, with the plastic load carried on from the last two steps.
3. Move each bent to where they put it, which gives the true plastic load.

Inertia holds the masses over a step, so the prediction misplaces a bent by about a five-hundredth of the error in its
plastic deformation. Nothing is iterated, and no analysis can fail.
"""

from typing import NamedTuple

import numpy as np

from kernels.core.jit import entry, inlined, inner
from kernels.core.layout import PAIR, Record, layout
from kernels.core.vectors import Value, bits
from kernels.core.wide import Queue, as_vectors, queue_runner
from kernels.elements.bent import ACROSS, ALONG, SLIDE, has_yielded, move_bent

# A mode's position and velocity are ``early`` + ``late``·p, for its load p at that instant. ``step`` takes (``early``,
# p) to the next ``early``. The two that are ``resting`` take their places after the record, with more damping.
_STEP = np.dtype(("f8", (2, 3)))
MODE = layout(
    floats="ground_load plastic_load", early=PAIR, late=PAIR, step=_STEP, resting_late=PAIR, resting_step=_STEP
)

# A mode moves the piers from ``first`` to before ``last``, in one direction.
EXTENT = layout(integers="direction first last")


class Members(NamedTuple):
    """Wide records, but for the first."""

    extents: np.ndarray  # EXTENT by mode
    shaking: np.ndarray  # VALUE by record
    modes: np.ndarray  # MODE by mode
    shapes: np.ndarray  # VALUE by mode and pier of its extent: the displacement, for unit modal mass
    participation: np.ndarray  # VALUE by mode and record: the load per unit acceleration
    bents: np.ndarray  # BENT by pier
    hinges: np.ndarray  # HINGE by pier and hinge
    peaks: np.ndarray  # PEAKS by pier


@inner
def _begin(lanes: Members, lane: int) -> None:
    for j in range(len(lanes.modes)):
        mode = lanes.modes[j]
        for k in range(len(lanes.shaking)):
            mode.ground_load[lane] += lanes.participation[j, k].value[lane] * lanes.shaking[k].value[lane]
        for row in range(2):
            mode.early[row, lane] = -mode.late[row, lane] * mode.ground_load[lane]


@inner
def _start_resting(lanes: Members, lane: int) -> bool:
    term = 0
    for j in range(len(lanes.modes)):
        mode, extent = lanes.modes[j], lanes.extents[j]
        load = mode.ground_load[lane]
        for bent in lanes.bents[extent.first : extent.last]:
            load += lanes.shapes[term].value[lane] * bent.columns[lane] * bent.locked[SLIDE, extent.direction, lane]
            term += 1
        for row in range(2):
            mode.early[row, lane] += (mode.late[row, lane] - mode.resting_late[row, lane]) * load
            mode.late[row, lane] = mode.resting_late[row, lane]
            for column in range(3):
                mode.step[row, column, lane] = mode.resting_step[row, column, lane]
    return has_yielded(lanes.peaks, lane)


@inner
def _step(lanes: Members) -> int:
    """Returns a bit for each lane whose bridge has collapsed."""
    modes, shapes, participation = as_vectors(lanes.modes), as_vectors(lanes.shapes), as_vectors(lanes.participation)
    bents, hinges, peaks = as_vectors(lanes.bents), as_vectors(lanes.hinges), as_vectors(lanes.peaks)
    shaking, start = as_vectors(lanes.shaking), 0
    for i in range(len(bents)):
        bents[i].now[ALONG] = bents[i].now[ACROSS] = 0.0
    for j in range(len(modes)):
        extent = lanes.extents[j]
        d, count = np.uint64(extent.direction), extent.last - extent.first
        plastic_load = ground_load = 0.0
        for i in range(count):
            bent = bents[np.uint64(extent.first + i)]
            plastic_load += shapes[np.uint64(start + i)].value * (bent.columns * bent.locked[SLIDE, d])
        for k in range(len(shaking)):
            ground_load += participation[j, k].value * shaking[k].value
        position = _advance(modes[j], plastic_load, ground_load)
        for i in range(count):
            bents[np.uint64(extent.first + i)].now[d] += shapes[np.uint64(start + i)].value * position
        start += count
    fallen = 0
    for i in range(len(bents)):
        fallen |= bits(move_bent(bents[i], hinges[i], peaks[i]))
    return fallen


@inlined
def _advance(mode: Record, plastic_load: Value, ground_load: Value) -> Value:
    """The predicted position, from the plastic load at the step's start and the ground's load at its end."""
    step, first, second, load = mode.step, mode.early[0], mode.early[1], mode.ground_load + plastic_load
    position = step[0, 0] * first + step[0, 1] * second + step[0, 2] * load
    mode.early[0], mode.early[1] = position, step[1, 0] * first + step[1, 1] * second + step[1, 2] * load
    predicted = ground_load + (2.0 * plastic_load - mode.plastic_load)
    mode.ground_load, mode.plastic_load = ground_load, plastic_load
    return position + mode.late[0] * predicted


_run = queue_runner(_begin, _step, _start_resting)


@entry
def analyse(queue: Queue, lanes: Members) -> int:
    return _run(queue, lanes)
