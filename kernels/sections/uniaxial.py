"""A fibre section bent about one axis, of Mander's concrete and cyclic bars."""

import numpy as np

from kernels.core.blocks import blocks, in_blocks, total
from kernels.core.jit import inlined, inner
from kernels.core.layout import MAX_POINTS, Record, layout
from kernels.core.vectors import Value
from kernels.materials.mander import concrete_points, concrete_stresses
from kernels.materials.rebar import steel_points, steel_stresses
from kernels.sections.bending import ANY_SECTION, integrate

UNIAXIAL_SECTION = layout(
    floats=ANY_SECTION,
    concrete=concrete_points(MAX_POINTS),
    bars=steel_points(MAX_POINTS),
    per_point="concrete_y concrete_area bar_y bar_area",
)


@integrate.register(UNIAXIAL_SECTION)
@inner
def _integrate(section: Record, axial_strain: float, curvature: float) -> tuple[float, float, float, float, float]:
    blocked = in_blocks(section)
    concrete, bars = blocked.concrete, blocked.bars
    for j in range(blocks(concrete.count)):
        concrete.strain[j] = axial_strain + curvature * blocked.concrete_y[j]
    for j in range(blocks(bars.count)):
        bars.strain[j] = axial_strain + curvature * blocked.bar_y[j]
    steel_stresses(section.bars)
    concrete_stresses(section.concrete)
    a, b = _sums(concrete, blocked.concrete_y, blocked.concrete_area), _sums(bars, blocked.bar_y, blocked.bar_area)
    return total(a[0] + b[0]), total(a[1] + b[1]), total(a[2] + b[2]), total(a[3] + b[3]), total(a[4] + b[4])


@inlined
def _sums(points: Record, y: np.ndarray, areas: np.ndarray) -> tuple[Value, Value, Value, Value, Value]:
    force = moment = area = first = second = 0.0
    for j in range(blocks(points.count)):
        carried, stiffness = points.stress[j] * areas[j], points.tangent[j] * areas[j]
        force += carried
        moment += carried * y[j]
        area += stiffness
        first += stiffness * y[j]
        second += stiffness * y[j] * y[j]
    return force, moment, area, first, second
