"""A few analyses of like bridges side by side, of which each can also be handled alone.

A linear time step is a chain of dependent operations, so several of them in a vector take little longer than one.
Records are stored with each field's lanes side by side. ``records[lane]`` is then an ordinary array of one analysis,
and ``all_lanes(records[0])`` is the same memory with vectors for fields. One kernel compiles for both.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core.cgutils import ir
from numba.extending import intrinsic

from kernels.core.layout import aligned
from kernels.core.vectors import Mask, Vector, seen_as

LANES = 8  # as many as a study usually has levels


def interleaved(fields: np.dtype, count: int) -> np.ndarray:
    """Zeroed records by lane and position, for a layout whose fields all take 8 bytes."""
    names = fields.names or ()
    size = 8 * LANES * len(names)
    formats, offsets = [fields[name] for name in names], [8 * LANES * k for k in range(len(names))]
    spread = np.dtype({"names": list(names), "formats": formats, "offsets": offsets, "itemsize": size})
    # Never fewer than two positions, so that Numba sees the same array layout for every count.
    return np.ndarray((LANES, count + 1), spread, aligned((count + 2) * size, np.uint8), 0, (8, size))[:, :count]


@intrinsic
def all_lanes(typing: Any, records: Any) -> Any:
    """Lane 0 of interleaved records, seen with vectors in place of its floats. Integers stay those of lane 0."""
    return seen_as(records, lambda kind: Vector(LANES) if kind == types.float64 else kind)


@intrinsic
def lanes_in(typing: Any, bits: Any) -> Any:
    """The mask of the lanes whose bits are set."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(builder.trunc(values[0], ir.IntType(LANES)), context.get_value_type(Mask(LANES)))

    return Mask(LANES)(types.int64), emit
