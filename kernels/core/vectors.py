"""Arithmetic on several analyses at once, one in each lane of a vector.

Numba does not vectorise across analyses by itself, so this module gives it a vector of floats, and a mask of truth
values for their comparisons. LLVM turns those into whatever the processor has, down to plain scalar code. Every
operation acts on each lane alone, so what an analysis gives does not depend on its neighbours.

The functions here take floats as well as vectors, and a kernel that is written with them compiles for both. It must
choose with ``where`` in place of ``if``, and may skip work only when it is not needed by ``some`` lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.cgutils import ir
from numba.core.imputils import impl_ret_borrowed
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model

from kernels.core.jit import inlined

Value = Any  # a float or a vector of them
Truth = Any  # a bool or a mask

_DOUBLE, _LONG = ir.DoubleType(), ir.IntType(64)


class Vector(types.Type):
    def __init__(self, lanes: int) -> None:
        super().__init__(f"vector({lanes})")
        self.lanes, self.bitwidth = lanes, 64 * lanes

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Float | types.Integer) else None


class Mask(types.Type):
    def __init__(self, lanes: int) -> None:
        super().__init__(f"mask({lanes})")
        self.lanes = lanes

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Boolean) else None


@register_model(Vector)
@register_model(Mask)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(
            manager, kind, ir.VectorType(_DOUBLE if isinstance(kind, Vector) else ir.IntType(1), kind.lanes)
        )


class VectorRecord(types.Record):
    @property
    def dtype(self) -> np.dtype:
        return np.dtype((np.void, self.size))  # NumPy has no vectors; Numba asks only for the size


register_model(VectorRecord)(models.RecordModel)


def with_fields(record: Any, change: Callable[[Any], Any]) -> VectorRecord:
    """The type of the same memory, with the type of each field changed."""
    fields = [(name, {"type": change(each.type), "offset": each.offset}) for name, each in record.fields.items()]
    return VectorRecord(fields, record.size, aligned=False)


def seen_as(records: Any, change: Callable[[Any], Any]) -> tuple[Any, Any]:
    """The body of an intrinsic that gives the same array of records, with the type of each field changed."""
    seen = records.copy(dtype=with_fields(records.dtype, change))
    return seen(records), lambda context, builder, _, arguments: impl_ret_borrowed(context, builder, seen, arguments[0])


@lower_cast(types.Float, Vector)
@lower_cast(types.Integer, Vector)
@lower_cast(types.Boolean, Mask)
def _repeat(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    if isinstance(target, Vector):
        value = context.cast(builder, value, source, types.float64)
    empty = context.get_value_type(target)(ir.Undefined)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.VectorType(ir.IntType(32), target.lanes)(None))


def _kinds(*arguments: Any) -> tuple[Any, Any]:
    """The types of a value and of a truth value that go with these arguments."""
    lanes = max(getattr(each, "lanes", 0) for each in arguments)
    return (Vector(lanes), Mask(lanes)) if lanes else (types.float64, types.boolean)


def _operator(functions: tuple[Any, ...], on: Any, gives: Any, emit: Callable[..., Any], count: int = 2) -> None:
    class Typing(AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            found = next((each for each in arguments if isinstance(each, on)), None)
            return found and gives(found.lanes)(*[found] * count)

    for function in functions:
        infer_global(function)(Typing)
        lower_builtin(function, *[on] * count)(lambda context, builder, signature, values: emit(builder, *values))


def _call(builder: Any, name: str, value: Any) -> Any:
    """One of LLVM's own functions of a float or a vector."""
    suffix = f"v{value.type.count}f64" if isinstance(value.type, ir.VectorType) else "f64"
    kind = ir.FunctionType(value.type, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.{suffix}"), [value])


_FUSED = ("contract",)
_operator((operator.add, operator.iadd), Vector, Vector, lambda builder, a, b: builder.fadd(a, b, flags=_FUSED))
_operator((operator.sub, operator.isub), Vector, Vector, lambda builder, a, b: builder.fsub(a, b, flags=_FUSED))
_operator((operator.mul, operator.imul), Vector, Vector, lambda builder, a, b: builder.fmul(a, b, flags=_FUSED))
_operator((operator.truediv, operator.itruediv), Vector, Vector, lambda builder, a, b: builder.fdiv(a, b))
_operator((operator.neg,), Vector, Vector, lambda builder, a: builder.fneg(a), count=1)
_operator((abs,), Vector, Vector, lambda builder, a: _call(builder, "fabs", a), count=1)
_operator((operator.lt,), Vector, Mask, lambda builder, a, b: builder.fcmp_ordered("<", a, b))
_operator((operator.le,), Vector, Mask, lambda builder, a, b: builder.fcmp_ordered("<=", a, b))
_operator((operator.gt,), Vector, Mask, lambda builder, a, b: builder.fcmp_ordered(">", a, b))
_operator((operator.ge,), Vector, Mask, lambda builder, a, b: builder.fcmp_ordered(">=", a, b))
_operator((operator.eq,), Vector, Mask, lambda builder, a, b: builder.fcmp_ordered("==", a, b))
_operator((operator.ne,), Vector, Mask, lambda builder, a, b: builder.fcmp_unordered("!=", a, b))
_operator((operator.xor,), Mask, Mask, lambda builder, a, b: builder.xor(a, b))
_operator((operator.and_, operator.iand), Mask, Mask, lambda builder, a, b: builder.and_(a, b))
_operator((operator.or_, operator.ior), Mask, Mask, lambda builder, a, b: builder.or_(a, b))


@intrinsic
def where(typing: Any, condition: Any, a: Any, b: Any) -> Any:
    """``a`` where the condition holds, and ``b`` elsewhere. Both are computed."""
    value, truth = _kinds(condition, a, b)
    return value(truth, value, value), lambda context, builder, signature, values: _select(builder, *values)


def _select(builder: Any, condition: Any, a: Any, b: Any) -> Any:
    """The fence keeps ``x = where(c, y, x)`` from becoming a masked store, which is very slow on AMD's processors."""
    chosen = builder.select(condition, a, b)
    return _call(builder, "arithmetic.fence", chosen) if isinstance(a.type, ir.VectorType) else chosen


def _extreme(comparison: str) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _select(builder, builder.fcmp_ordered(comparison, *values), *values)

    def extreme(typing: Any, a: Any, b: Any) -> Any:
        value, _ = _kinds(a, b)
        return value(value, value), emit

    return intrinsic(extreme)


larger, smaller = _extreme(">"), _extreme("<")  # one instruction each; they give the second value if either is NaN


@intrinsic
def sqrt(typing: Any, a: Any) -> Any:
    value, _ = _kinds(a)
    return value(value), lambda context, builder, signature, values: _call(builder, "sqrt", values[0])


@intrinsic
def bits(typing: Any, condition: Any) -> Any:
    """An integer with a bit for each lane in which the condition holds."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(getattr(condition, "lanes", 1))), _LONG)

    return types.int64(_kinds(condition)[1]), emit


@intrinsic
def first_lane(typing: Any, bits: Any) -> Any:
    """The place of the lowest bit that is set. ``bits &= bits - 1`` then clears it."""
    return types.int64(types.int64), lambda context, builder, _, values: builder.cttz(values[0], ir.IntType(1)(1))


@inlined
def some(condition: Truth) -> bool:
    return bits(condition) != 0


@inlined
def clipped(a: Value, low: Value, high: Value) -> Value:
    return smaller(larger(a, low), high)


@inlined
def length(a: Value, b: Value) -> Value:
    return sqrt(a * a + b * b)


def on_bits(change: Callable[[Any, Any, Callable[[int], Any]], Any]) -> Any:
    """A function that applies integer arithmetic to the 64 bits of each float."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[0].type
        whole = ir.VectorType(_LONG, kind.count) if isinstance(kind, ir.VectorType) else _LONG
        return builder.bitcast(change(builder, builder.bitcast(values[0], whole), whole), kind)

    def changed(typing: Any, a: Any) -> Any:
        value, _ = _kinds(a)
        return value(value), emit

    return intrinsic(changed)


@intrinsic
def difference(typing: Any, a: Any, b: Any) -> Any:
    """``a - b``, which the compiler may not cancel against the sum that gave ``a``."""
    value, _ = _kinds(a, b)
    return value(value, value), lambda context, builder, signature, values: builder.fsub(*values, flags=_FUSED)
