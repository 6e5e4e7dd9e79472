"""The moment-curvature curve of a section whose damage and plastic strains do not change.

With its state frozen, a section is linear between the curvatures at which a crack opens or closes. This
piecewise-linear curve is exact until some point passes its damage threshold or yields.
"""

import math

import numpy as np

from kernels.core.blocks import blocks, in_blocks, parts, total
from kernels.core.jit import inlined, inner
from kernels.core.layout import MAX_POINTS, Record, layout
from kernels.core.vectors import Value, bits, larger, smaller, where

CENTRE = MAX_POINTS  # the segment that holds zero curvature


# A stretch over which a section with frozen state is linear: ε0 = axial_strain − neutral_axis·χ and
# M = moment + tangent·χ. The pier's force is then offset + stiffness·u for u from ``low`` to ``high``.
SEGMENT = layout(floats="start end axial_strain neutral_axis moment tangent low high stiffness offset")
SEGMENTS = 2 * MAX_POINTS + 1


@inner
def frozen_curve(section: Record, segments: np.ndarray) -> tuple[int, int, int]:
    """Fill ``segments``; return the first valid one, the last, and the one at the section's curvature.

    The last comes before the first if the section has no axial stiffness left.
    """
    points, forces, moments = in_blocks(section), 0.0, 0.0
    for j in range(blocks(section.count)):
        locked = (1.0 - section.material.hardening) * points.steel[j] * points.plastic_strain[j]
        forces += locked
        moments += locked * points.y[j]
    force, moment = total(forces) - section.axial_load, total(moments)
    first = _trace(section, segments, force, moment, -1)
    last = _trace(section, segments, force, moment, 1)
    if first < 0 or last < 0:
        return 1, 0, 0
    current = first
    while segments[current].end < section.curvature:
        current += 1
    return _clip(section, segments, current, -1), _clip(section, segments, current, 1), current


@inner
def _trace(section: Record, segments: np.ndarray, force: float, moment: float, direction: int) -> int:
    """Follow the curve from zero curvature outwards, and return its last segment (−1 if it has none).

    At zero curvature all points have the sign of ``force``. They then change sign one by one, from one face
    inwards, as the neutral axis passes them.
    """
    opened, points = force > 0.0, in_blocks(section)
    areas = firsts = seconds = 0.0
    for k in range(blocks(section.count)):
        integrity = where(opened, points.tension_integrity[k], points.compression_integrity[k])
        stiffness = points.concrete[k] * integrity + points.steel[k]
        areas += stiffness
        firsts += stiffness * points.y[k]
        seconds += stiffness * points.y[k] * points.y[k]
    area, first, second = total(areas), total(firsts), total(seconds)
    face = -direction if opened else direction
    j = section.count - 1 if face > 0 else 0
    index = CENTRE
    while area > 1e-9 * section.area_stiffness:
        segment = segments[index]
        segment.axial_strain, segment.neutral_axis = force / area, first / area
        segment.moment = first * segment.axial_strain - moment
        segment.tangent = second - first * segment.neutral_axis
        while 0 <= j < section.count and section.tension_integrity[j] == section.compression_integrity[j]:
            j -= face
        if not 0 <= j < section.count or face * (section.y[j] - segment.neutral_axis) <= 0.0:
            _set_end(segment, direction, direction * math.inf)
            return index
        kink = -segment.axial_strain / (section.y[j] - segment.neutral_axis)
        _set_end(segment, direction, kink)
        index += direction
        _set_end(segments[index], -direction, kink)
        change = section.concrete[j] * (section.tension_integrity[j] - section.compression_integrity[j])
        change = -change if opened else change
        area += change
        first += change * section.y[j]
        second += change * section.y[j] ** 2
        j -= face
    return -1


@inner
def _clip(section: Record, segments: np.ndarray, index: int, direction: int) -> int:
    """Cut the curve where, going from segment ``index`` in ``direction``, the first point turns inelastic."""
    while _elastic_to_end(section, segments[index], direction):
        index += direction
    points, segment, nearest = in_blocks(section), segments[index], math.inf
    for j in range(blocks(section.count)):
        rate = direction * (points.y[j] - segment.neutral_axis)
        lower, upper = _elastic_range(points, j)
        distance = (where(rate > 0.0, upper, lower) - segment.axial_strain) / rate
        nearest = smaller(where(rate != 0.0, distance, math.inf), nearest)
    _set_end(segment, direction, direction * min(parts(nearest)))
    return index


@inlined
def _elastic_to_end(section: Record, segment: Record, direction: int) -> bool:
    curvature = segment.end if direction > 0 else segment.start
    if math.isinf(curvature):
        return False
    axial_strain, outside = segment.axial_strain - segment.neutral_axis * curvature, 0
    points = in_blocks(section)
    for j in range(blocks(section.count)):
        lower, upper = _elastic_range(points, j)
        strain = axial_strain + curvature * points.y[j]
        outside |= bits((strain < lower) | (strain > upper))
    return outside == 0


@inlined
def _elastic_range(points: Record, j: int) -> tuple[Value, Value]:
    """The strains between which the points of block ``j`` neither damage nor yield."""
    material, plastic = points.material, points.plastic_strain[j]
    return (
        larger(-material.crushing_strain * points.compression_ratio[j], plastic - material.yield_strain),
        smaller(material.cracking_strain * points.tension_ratio[j], plastic + material.yield_strain),
    )


@inlined
def _set_end(segment: Record, direction: int, curvature: float) -> None:
    if direction > 0:
        segment.end = curvature
    else:
        segment.start = curvature
