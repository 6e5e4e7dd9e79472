"""Running a batch of bridges on a kernel with an analysis in each lane, and reading what it watched."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from fragility.compiling import compile_kernel, read_only
from kernels.core.layout import aligned
from kernels.core.wide import AHEAD, CLOCK, SCHEDULE, VALUE, WIDTH, Queue, widened

MOST_TRACED = 10_000_000  # values; a longer trace keeps only every few steps

Watch = Mapping[str, str]  # by array of records, the fields to report, separated by spaces
Values = dict[str, dict[str, np.ndarray]]  # by array and field


class Watched(NamedTuple):
    """The watched fields, each with these axes in front of its own."""

    shaken: Values  # by sample and level: at the end of the record, or at collapse
    rested: Values  # likewise, once the motion has died out
    trace: Values  # by instant of the first analysis
    steps: np.ndarray  # the number of each of those instants' steps


class Packed(NamedTuple):
    """What a kernel that was made by ``queue_runner`` needs of some bridges."""

    kernel: Any
    members: Callable[..., tuple]  # makes its second argument from the wide records, by name, and ``shaking``
    records: dict[str, np.ndarray]  # the state at rest, each array by sample first
    schedules: np.ndarray  # SCHEDULE by sample
    starts: np.ndarray  # where each record that acts begins in the ground's accelerations, by sample and record


def run_lanes(
    packed: Packed,
    ground: np.ndarray,
    scales: np.ndarray,
    watch: Watch,
    traced: bool = False,
    announce: Callable[[], None] = lambda: None,
) -> Watched:
    """Analyse every sample at each of its ``scales``. A ``traced`` analysis must be the only one."""
    count, records = len(packed.schedules), packed.records
    fresh = np.hstack([_floats(values).reshape(count, -1) for values in records.values()])
    state, shaking = aligned((fresh.shape[1], WIDTH)), aligned(packed.starts.shape[1], widened(VALUE))
    wide: dict[str, np.ndarray] = {"shaking": shaking}
    places: dict[tuple[str, str], np.ndarray] = {}
    first = 0
    for name, values in records.items():
        last = first + values[0].nbytes // 8
        wide[name] = state[first:last].reshape(-1).view(widened(values.dtype)).reshape(values.shape[1:])
        numbers = np.arange(first, last, dtype=float).view(values.dtype).reshape(values.shape[1:])
        places |= {(name, field): numbers[field].astype(np.int64) for field in watch.get(name, "").split()}
        first = last
    watched = np.concatenate([each.ravel() for each in places.values()])

    steps = int((packed.schedules["points"][0] - 1) * packed.schedules["substeps"][0])
    stride = -(-steps * len(watched) // MOST_TRACED) or 1
    trace = np.zeros((-(-steps // stride) + 1 if traced else 0, len(watched)))
    trace[:1] = fresh[0, watched]
    shaken, rested = np.zeros((2, *scales.shape, len(watched)))
    queue = Queue(
        fresh=fresh,
        schedules=packed.schedules,
        scales=np.array(scales, dtype=float, order="C"),
        starts=np.array(packed.starts, dtype=np.int64, order="C"),
        ground=read_only(ground),
        clocks=np.zeros(WIDTH, CLOCK),
        state=state,
        shaking=shaking,
        ahead=aligned((AHEAD, len(shaking)), shaking.dtype),
        watched=watched,
        shaken=shaken,
        rested=rested,
        trace=trace,
        stride=stride,
    )
    members = packed.members(**wide)
    compile_kernel(packed.kernel, (queue._replace(scales=queue.scales[:0]), members), announce)
    done = packed.kernel(queue, members)
    instants = np.minimum(stride * np.arange(-(-done // stride) + 1), done)
    return Watched(_named(shaken, places), _named(rested, places), _named(trace[: len(instants)], places), instants)


def compile_lanes(
    kernel: Any, members: Callable[..., tuple], records: dict[str, np.ndarray], announce: Callable[[], None]
) -> None:
    """Load a kernel, given ``records`` of one sample that have the right layouts and numbers of axes."""
    if not kernel.signatures:
        packed = Packed(kernel, members, records, np.zeros(1, SCHEDULE), np.zeros((1, 1)))
        run_lanes(packed, np.zeros(1), np.zeros((1, 0)), {"peaks": "cause"}, announce=announce)


def _floats(records: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(records).reshape(-1).view(float)


def _named(values: np.ndarray, places: Mapping[tuple[str, str], np.ndarray]) -> Values:
    found: Values = {}
    first = 0
    for (name, field), place in places.items():
        own = values[..., first : first + place.size]
        found.setdefault(name, {})[field] = own.reshape(*values.shape[:-1], *place.shape)
        first += place.size
    return found
