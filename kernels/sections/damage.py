"""A section bent about one axis, with damaging concrete and bilinear steel mixed at each point."""

import numpy as np

from kernels.core.blocks import blocks, in_blocks, total
from kernels.core.jit import inlined, inner
from kernels.core.layout import BLOCK, COLLAPSED, OK, Record, layout
from kernels.core.vectors import bits, larger, smaller, where
from kernels.materials.bilinear import bilinear_steel, within_yield
from kernels.materials.damage import MATERIAL, damage_ratio, damaged_concrete
from kernels.sections.bending import ANY_SECTION, integrate

AXIAL_TOLERANCE = 1e-10  # of the force that cracks the section in pure tension


# A point of a section: its coordinate from the centroid, and modulus times area of each material.
POINT = layout(floats="y concrete steel")

# A ratio is the damage threshold r; an integrity is 1 − d.
SECTION = layout(
    floats=ANY_SECTION,
    integers="count inelastic",
    material=MATERIAL,
    per_point="y concrete steel tension_ratio compression_ratio tension_integrity compression_integrity"
    " plastic_strain trial_integrity",
)


@inner
def reset_section(section: Record, material: Record, points: np.ndarray, axial_load: float) -> None:
    """An undamaged section at rest under its axial load (positive in compression). ``points`` ascend in y."""
    section.material = material
    section.count = len(points)
    section.axial_load = axial_load
    area = inertia = 0.0
    for j in range(BLOCK * blocks(len(points))):  # the last point repeats, without area, to fill its block
        point, share = points[min(j, len(points) - 1)], j < len(points)
        section.y[j], section.concrete[j], section.steel[j] = point.y, share * point.concrete, share * point.steel
        section.tension_ratio[j] = section.compression_ratio[j] = 1.0
        section.tension_integrity[j] = section.compression_integrity[j] = 1.0
        section.plastic_strain[j] = 0.0
        area += section.concrete[j] + section.steel[j]
        inertia += (section.concrete[j] + section.steel[j]) * point.y * point.y
    section.area_stiffness = area
    section.bending_stiffness = section.tangent = inertia
    section.half_depth = max(-section.y[0], section.y[len(points) - 1])
    section.axial_strain = -axial_load / area
    section.curvature = section.moment = section.neutral_axis = 0.0
    section.inelastic = 0
    section.axial_tolerance = AXIAL_TOLERANCE * material.cracking_strain * area
    section.max_strain_step = 0.5 * min(material.cracking_strain, 0.1 * material.crushing_strain)
    section.ultimate_strain = material.ultimate_strain


@integrate.register(SECTION)
@inlined
def _integrate(section: Record, axial_strain: float, curvature: float) -> tuple[float, float, float, float, float]:
    material = section.material
    cracking, crushing, softening = material.cracking_strain, material.crushing_strain, material.softening
    yield_strain, hardening = material.yield_strain, material.hardening
    force = moment = area = first = second = 0.0
    inelastic, points = 0, in_blocks(section)
    for j in range(blocks(section.count)):
        y = points.y[j]
        strain = axial_strain + curvature * y
        ratio = damage_ratio(strain, cracking, crushing)
        threshold = where(strain > 0.0, points.tension_ratio[j], points.compression_ratio[j])
        committed = where(strain > 0.0, points.tension_integrity[j], points.compression_integrity[j])
        integrity, slope = damaged_concrete(ratio, threshold, committed, softening)
        stress, steel_slope = bilinear_steel(strain, points.plastic_strain[j], yield_strain, hardening)
        points.trial_integrity[j] = integrity
        inelastic |= bits((ratio > threshold) | (steel_slope != 1.0))
        point_force = points.concrete[j] * strain * integrity + points.steel[j] * stress
        stiffness = points.concrete[j] * slope + points.steel[j] * steel_slope
        force += point_force
        moment += point_force * y
        area += stiffness
        first += stiffness * y
        second += stiffness * y * y
    section.inelastic = inelastic
    return total(force), total(moment), total(area), total(first), total(second)


@inner
def commit_section(section: Record) -> int:
    """Make the last trial part of the section's past. COLLAPSED if the steel passed its ultimate strain."""
    material = section.material
    cracking, crushing = material.cracking_strain, material.crushing_strain
    yield_strain = material.yield_strain
    axial_strain, curvature = section.axial_strain, section.curvature
    ultimate, overlap = material.ultimate_strain, 0.0 if material.unilateral else np.inf  # of the two sides' strains
    broken, points = 0, in_blocks(section)
    for j in range(blocks(section.count)):
        strain = axial_strain + curvature * points.y[j]
        ratio, integrity = damage_ratio(strain, cracking, crushing), points.trial_integrity[j]
        tension, compression = strain > -overlap, strain <= overlap
        points.tension_ratio[j] = larger(points.tension_ratio[j], where(tension, ratio, 0.0))
        points.compression_ratio[j] = larger(points.compression_ratio[j], where(compression, ratio, 0.0))
        points.tension_integrity[j] = smaller(points.tension_integrity[j], where(tension, integrity, 1.0))
        points.compression_integrity[j] = smaller(points.compression_integrity[j], where(compression, integrity, 1.0))
        trial = strain - points.plastic_strain[j]
        points.plastic_strain[j] += trial - within_yield(trial, yield_strain)
        broken |= bits((abs(strain) > ultimate) & (points.steel[j] > 0.0))
    return COLLAPSED if broken else OK


@inner
def inertia_ratio(section: Record) -> float:
    """Damaged over initial bending stiffness about the damaged centroid, with all cracks open.

    Gómez Soberón et al. (2002), eqs. 8.18 to 8.21, with each point weighted by its moduli.
    """
    area = first = second = 0.0
    for j in range(section.count):
        integrity = min(section.tension_integrity[j], section.compression_integrity[j])
        stiffness = section.concrete[j] * integrity + section.steel[j]
        area += stiffness
        first += stiffness * section.y[j]
        second += stiffness * section.y[j] ** 2
    return min(1.0, max(0.0, second - first * first / area) / section.bending_stiffness) if area > 0.0 else 0.0
