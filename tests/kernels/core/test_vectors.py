"""Vector arithmetic against NumPy's."""

import numpy as np
import pytest

from kernels.core.elementary import power
from kernels.core.jit import inner
from kernels.core.layout import aligned, layout
from kernels.core.vectors import bits, clipped, length, where
from kernels.core.wide import WIDTH, as_vectors, widened

SUM = layout(floats="a b power mixed")


@inner
def compute(wide):
    own = as_vectors(wide)[0]
    own.power = power(own.a, own.b)
    own.mixed = where((own.a > 1.0) & (own.b < 1.0), -length(own.a, own.b), clipped(abs(own.b - 2) / own.a, 0.1, 3.0))
    return bits(own.a >= own.b)


def test_each_lane_gives_what_numpy_does():
    wide = aligned(1, widened(SUM))
    wide["a"] = a = np.geomspace(1e-9, 1e6, WIDTH)
    wide["b"] = b = np.random.default_rng(1).uniform(0, 2, WIDTH) ** 2
    assert compute(wide) == (a >= b) @ 2 ** np.arange(WIDTH)
    assert wide["power"][0] == pytest.approx(a**b, rel=1e-10, abs=0)
    assert wide["mixed"][0] == pytest.approx(
        np.where((a > 1) & (b < 1), -np.hypot(a, b), (abs(b - 2) / a).clip(0.1, 3))
    )


@inner
def plain_power(a, b):
    return power(a, b)


@pytest.mark.parametrize(("a", "b"), [(1.219, 0.2), (3e-9, 6.5), (4e5, 0.15)])
def test_a_power_of_plain_floats_survives_reordering(a, b):
    assert plain_power(a, b) == pytest.approx(a**b, rel=1e-10, abs=0)
