"""Exponentials and powers of floats or vectors, in plain arithmetic. The C library's would take one at a time."""

import math

from kernels.core.jit import inlined
from kernels.core.vectors import Value, clipped, difference, on_bits, smaller

LN2 = 0.6931471805599453
_SHIFT = 2.0**52  # a float of this size holds a whole number in its last bits
_BIAS = 1023
_ONE, _ROOT_HALF, _SHIFT_BITS = _BIAS << 52, 0x3FE6A09E667F3BCD, (_BIAS + 52) << 52  # as bits: 1, √½ and _SHIFT

_EXP2 = tuple(LN2**k / math.factorial(k) for k in range(12))


def _from_root_half(builder, bits, whole):  # type: ignore[no-untyped-def]
    """The bits of a float, raised so that its exponent rounds up from √2."""
    return builder.add(bits, whole(_ONE - _ROOT_HALF))


_as_exponent = on_bits(lambda builder, a, whole: builder.shl(a, whole(52)))
_shifted_exponent = on_bits(
    lambda builder, a, whole: builder.or_(
        builder.lshr(_from_root_half(builder, a, whole), whole(52)), whole(_SHIFT_BITS)
    )
)
_mantissa = on_bits(
    lambda builder, a, whole: builder.add(
        builder.and_(_from_root_half(builder, a, whole), whole(2**52 - 1)), whole(_ROOT_HALF)
    )
)


@inlined
def dot3(a: tuple[float, float, float], b: tuple[float, float, float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def decay(x: Value) -> Value:
    """exp(−x) for x ≥ 0, to a relative 1e-13, and never below exp(−40)."""
    return exp2(smaller(x, 40.0) * (-1 / LN2))


@inlined
def power(base: Value, exponent: Value) -> Value:
    """A power of a base of 0 or more, to a relative 1e-10, and held between 2**−300 and 2**500."""
    return exp2(clipped(exponent * log2(base), -300.0, 500.0))


@inlined
def exp2(x: Value) -> Value:
    """2**x for |x| < 1000: the nearest whole power is written into the exponent bits, the rest is a polynomial."""
    shifted = x + (_SHIFT + _BIAS)
    z, c = difference(x, difference(shifted, _SHIFT + _BIAS)), _EXP2
    z2 = z * z
    z4 = z2 * z2
    low = (c[0] + z * c[1]) + z2 * (c[2] + z * c[3])
    middle = (c[4] + z * c[5]) + z2 * (c[6] + z * c[7])
    high = (c[8] + z * c[9]) + z2 * (c[10] + z * c[11])
    return (low + z4 * (middle + z4 * high)) * _as_exponent(shifted)


@inlined
def log2(x: Value) -> Value:
    """To 1e-12: the exponent bits, and the series of 2·atanh(s) for a mantissa between √½ and √2."""
    mantissa = _mantissa(x)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    s2 = s * s
    s4 = s2 * s2
    series = (1.0 + s2 * (1 / 3)) + s4 * ((1 / 5 + s2 * (1 / 7)) + s4 * ((1 / 9 + s2 * (1 / 11)) + s4 * (1 / 13)))
    return difference(_shifted_exponent(x), _SHIFT + _BIAS) + (2 / LN2) * s * series
