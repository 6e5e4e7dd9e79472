"""A section under steadily growing curvature, and its seven characteristic points (Gentile et al. 2018).

Positive curvature stretches the face at positive y.
"""

import math

import numpy as np

from kernels.core.blocks import blocks, in_blocks, total
from kernels.core.jit import entry, inlined, inner
from kernels.core.layout import OK, Record, layout
from kernels.core.vectors import larger, smaller, some, where
from kernels.materials.mander import CONCRETE, CRUSHING_STRAIN, cracked, popovics
from kernels.materials.rebar import STEEL, monotonic_steel
from kernels.sections.bending import ANY_SECTION, bend, integrate
from kernels.sections.fibres import BAR, CORE, place_point

CRACKING, CONCRETE_YIELD, FIRST_YIELD, PEAK, NOMINAL, SPALLING, ULTIMATE = range(7)
CAPACITY = 520
GROWTH = 1.25  # of the curvature from one step of the search to the next
LEAST_SHARE = 0.5  # of the moment at first yield: a section that softens below it has failed
UNSTIFFENED_DECAY = 10.0  # how much sooner a crack sheds its tension when there is no tension stiffening

# ``low`` and ``high`` are the y of the two faces, ``core_low`` that of the compressed edge of the core.
SECTION_INPUT = layout(floats="axial_load low high core_low", concrete=CONCRETE, steel=STEEL)
_ROWS = layout(integers="count", per_point="y area", capacity=CAPACITY)
MONOTONIC_SECTION = layout(
    floats=f"{ANY_SECTION} top_bar least_moment", given=SECTION_INPUT, cover=_ROWS, core=_ROWS, bars=_ROWS
)
STATE = layout(floats="curvature moment axial_strain unbalanced")  # NaN for a point that is never reached


@inlined
def _concrete(rows: Record, concrete: Record, core: bool, axial_strain: float, curvature: float) -> tuple:
    """The sums of ``integrate`` over the cover or the core, on the envelopes of Mander's concrete."""
    modulus, cracking = concrete.modulus, concrete.tensile_strength / concrete.modulus
    strength = concrete.core_strength if core else concrete.strength
    per_peak = 1.0 / (concrete.core_peak_strain if core else concrete.peak_strain)
    exponent = modulus / (modulus - strength * per_peak)
    intact = math.inf if core else CRUSHING_STRAIN
    fall = 1.0 / (concrete.spalling_strain - CRUSHING_STRAIN)
    decay_factor = 1.0 if concrete.stiffening > 0.0 else UNSTIFFENED_DECAY
    force = moment = area = first = second = 0.0
    for j in range(blocks(rows.count)):
        y = rows.y[j]
        strain = axial_strain + curvature * y
        stress, slope = modulus * strain, modulus
        if some(strain <= 0.0):
            curve, rise = popovics(larger(smaller(-strain, intact), 0.0) * per_peak, exponent)
            left = larger(1.0 - larger(-strain - intact, 0.0) * fall, 0.0)
            rise = where(-strain < intact, rise * per_peak, where(left > 0.0, -curve * fall, 0.0))
            stress = where(strain > 0.0, stress, -strength * curve * left)
            slope = where(strain > 0.0, slope, strength * rise)
        if some(strain >= cracking):
            kept, softening = cracked(cracking + decay_factor * (strain - cracking), cracking, concrete.stiffening)
            stress = where(strain < cracking, stress, modulus * cracking * kept)
            slope = where(strain < cracking, slope, modulus * cracking * decay_factor * softening)
        stress, slope = rows.area[j] * stress, rows.area[j] * slope
        force, moment = force + stress, moment + stress * y
        area, first, second = area + slope, first + slope * y, second + slope * y * y
    return force, moment, area, first, second


@integrate.register(MONOTONIC_SECTION)
@inner
def _integrate(section: Record, axial_strain: float, curvature: float) -> tuple[float, float, float, float, float]:
    blocked = in_blocks(section)
    a = _concrete(blocked.cover, section.given.concrete, False, axial_strain, curvature)
    b = _concrete(blocked.core, section.given.concrete, True, axial_strain, curvature)
    force, moment, area, first, second = a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]
    for j in range(blocks(section.bars.count)):
        y, size = blocked.bars.y[j], blocked.bars.area[j]
        stress, slope = monotonic_steel(axial_strain + curvature * y, section.given.steel)
        force, moment = force + stress * size, moment + stress * size * y
        area, first, second = area + slope * size, first + slope * size * y, second + slope * size * y * y
    return total(force), total(moment), total(area), total(first), total(second)


@entry
def bend_sections(
    work: np.ndarray, sections: np.ndarray, fibres: np.ndarray, points: np.ndarray, curves: np.ndarray
) -> None:
    """Fill each section's seven ``points``, and its row of ``curves`` from rest to the ultimate point (STATE)."""
    section = work[0]
    for i in range(len(sections)):
        _reset(section, sections[i], fibres[i])
        _find_points(section, points[i])
        if curves.shape[1]:
            _reset(section, sections[i], fibres[i])
            for k in range(curves.shape[1] - 1):
                bend(section, points[i, ULTIMATE].curvature * (k / (curves.shape[1] - 1)) ** 2)
                _record(section, curves[i, k])
            curves[i, curves.shape[1] - 1] = points[i, ULTIMATE]


@inner
def _reset(section: Record, given: Record, fibres: np.ndarray) -> None:
    section.given = given
    section.cover.count = section.core.count = section.bars.count = 0
    section.top_bar = section.least_moment = area = 0.0
    for fibre in fibres:
        if fibre.area > 0.0:
            rows = section.bars if fibre.kind == BAR else section.core if fibre.kind == CORE else section.cover
            place_point(rows.y, rows.area, rows.count, fibre)
            rows.count += 1
            area += fibre.area
            if fibre.kind == BAR:
                section.top_bar = max(section.top_bar, fibre.y)
    section.axial_load, section.half_depth = given.axial_load, max(given.high, -given.low)
    section.axial_tolerance, section.max_strain_step = 1e-11 * area * given.concrete.strength, 5e-5
    section.ultimate_strain = max(given.steel.ultimate_strain, given.concrete.core_ultimate_strain)
    section.axial_strain = section.curvature = section.neutral_axis = 0.0
    bend(section, 0.0)


@inlined
def _progress(section: Record, point: int) -> float:
    """Below 1 before a characteristic point, and 1 at it."""
    given, strain, curvature = section.given, section.axial_strain, section.curvature
    concrete, steel = given.concrete, given.steel
    core, bar = -(strain + curvature * given.core_low), strain + curvature * section.top_bar
    if point == CRACKING:
        return 1.0 + (strain + curvature * given.high - concrete.tensile_strength / concrete.modulus) / 1e-4
    if point == CONCRETE_YIELD:
        return core / 0.002
    if point == FIRST_YIELD:
        return max(core / 0.002, bar * steel.modulus / steel.yield_strength)
    if point == PEAK:
        return core / concrete.core_peak_strain
    if point == NOMINAL:
        return max(core / 0.004, bar / 0.015)
    if point == SPALLING:
        return -(strain + curvature * given.low) / concrete.spalling_strain
    softened = 2.0 - section.moment / section.least_moment if section.least_moment > 0.0 else 0.0
    return max(core / concrete.core_ultimate_strain, bar / steel.ultimate_strain, softened)


@inner
def _find_points(section: Record, points: np.ndarray) -> None:
    """Step along the curve, and solve for each point within the step that passes it."""
    for point in range(len(points)):
        _clear(points[point])
        if _progress(section, point) >= 1.0:
            _record(section, points[point])
    step = 5e-5 / section.half_depth
    while math.isnan(points[ULTIMATE].curvature):
        start = _place(section)
        if bend(section, start[0] + step) != OK:  # the axial load is lost within this step: close in on where
            step *= 0.5
            if step < 1e-9 * start[0] + 1e-15:
                _record(section, points[ULTIMATE])
            continue
        end = _place(section)
        if abs(end[1] - start[1]) > 2.0 * section.half_depth * step + 1e-4 and step > 1e-4 * end[0] + 1e-15:
            _return_to(section, start)  # a long step may have leapt to another branch
            step *= 0.5
            continue
        for point in range(len(points)):
            if math.isnan(points[point].curvature) and _progress(section, point) >= 1.0:
                _solve(section, point, start)
                _record(section, points[point])
                if point == FIRST_YIELD:
                    section.least_moment = LEAST_SHARE * section.moment
                _return_to(section, end)
        step = min(2.0 * step, max((GROWTH - 1.0) * end[0], step))
    for point in range(ULTIMATE):
        if points[point].curvature > points[ULTIMATE].curvature * (1.0 - 1e-7):
            if points[point].curvature > points[ULTIMATE].curvature * (1.0 + 1e-7):
                _clear(points[point])
            else:
                points[point] = points[ULTIMATE]
    for point in (FIRST_YIELD, NOMINAL):  # a section that fails sooner has its strength there
        if math.isnan(points[point].curvature):
            points[point] = points[ULTIMATE]


@inner
def _solve(section: Record, point: int, low: tuple) -> None:
    """Take the section back to a point that it has passed since ``low``, by the Illinois method.

    Where it snaps through the point, it is left in the last state before the snap.
    """
    high, above = section.curvature, _progress(section, point) - 1.0
    _return_to(section, low)
    below, side = _progress(section, point) - 1.0, 0
    for iteration in range(100):
        share = below / (below - above) if iteration < 12 and below < 0.0 else 0.5
        curvature = low[0] + share * (high - low[0])
        miss = _progress(section, point) - 1.0 if bend(section, curvature) == OK else above
        if abs(miss) < 1e-9:
            break
        if miss > 0.0:
            high, above = curvature, miss
            below *= 0.5 if side > 0 else 1.0
            side = 1
            _return_to(section, low)  # always along the branch that led here
        else:
            low, below = _place(section), miss
            above *= 0.5 if side < 0 else 1.0
            side = -1
        if high - low[0] < 1e-12 * high:
            break


@inlined
def _place(section: Record) -> tuple[float, float, float, float]:
    """What ``_return_to`` needs to take the section back here. The curvature comes first, then the axial strain."""
    return section.curvature, section.axial_strain, section.neutral_axis, section.moment


@inlined
def _return_to(section: Record, place: tuple) -> None:
    section.curvature, section.axial_strain, section.neutral_axis, section.moment = place


@inlined
def _clear(state: Record) -> None:
    state.curvature = state.moment = state.axial_strain = state.unbalanced = math.nan


@inlined
def _record(section: Record, state: Record) -> None:
    force, state.moment, _, _, _ = integrate(section, section.axial_strain, section.curvature)
    state.curvature, state.axial_strain = section.curvature, section.axial_strain
    state.unbalanced = force + section.axial_load
