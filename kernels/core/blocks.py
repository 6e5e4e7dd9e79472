"""The points of a section, a block of four at a time.

Left to itself the compiler takes 8 or 16 points at once and the rest one by one, and a section has only a few dozen.
So a kernel sees its record ``in_blocks``, and the record fills its last block with points of no area.
"""

from typing import Any

from numba import types
from numba.core.cgutils import ir
from numba.extending import intrinsic, models, register_model

from kernels.core.jit import inlined
from kernels.core.layout import BLOCK
from kernels.core.vectors import Vector, with_fields


class _Blocks(types.NestedArray):
    """An array of vectors that may lie anywhere in memory, though it is faster where ``aligned`` puts it."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        super().__init__(Vector(BLOCK), (*shape[:-1], shape[-1] // BLOCK))
        self.aligned = False


register_model(_Blocks)(models.NestedArrayModel)


def _blocked(kind: Any) -> Any:
    if isinstance(kind, types.Record):
        return with_fields(kind, _blocked)
    whole_blocks = isinstance(kind, types.NestedArray) and kind.dtype == types.float64 and kind.shape[-1] % BLOCK == 0
    return _Blocks(kind.shape) if whole_blocks else kind


@intrinsic
def in_blocks(typing: Any, record: Any) -> Any:
    """The same record, whose arrays by point are arrays of vectors by block."""
    seen = _blocked(record)
    return seen(record), lambda context, builder, _, values: builder.bitcast(values[0], context.get_value_type(seen))


@inlined
def blocks(count: int) -> int:
    """How many blocks hold ``count`` points."""
    return (count + BLOCK - 1) // BLOCK


@inlined
def rest_of_block(point: int) -> range:
    """A point and those after it in its block."""
    return range(point, BLOCK * blocks(point + 1))


@intrinsic
def parts(typing: Any, block: Any) -> Any:
    """The floats of a block, as a tuple."""
    kind = types.UniTuple(types.float64, BLOCK)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        floats = [builder.extract_element(values[0], ir.IntType(32)(k)) for k in range(BLOCK)]
        return context.make_tuple(builder, kind, floats)

    return kind(Vector(BLOCK)), emit


@inlined
def total(block: Any) -> float:
    a, b, c, d = parts(block)
    return (a + c) + (b + d)
