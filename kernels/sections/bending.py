"""Any section bent about one axis: plane sections, ε = ε0 + χ·y, under a constant axial load."""

import math

from kernels.core.jit import by_layout, inlined, inner
from kernels.core.layout import COLLAPSED, FAILED, OK, Record
from kernels.core.roots import MAX_ITERATIONS, bracketed_step

# What every section has: its load and initial stiffness, what its solver needs, and its last trial deformation.
ANY_SECTION = (
    "axial_load area_stiffness bending_stiffness half_depth axial_tolerance max_strain_step ultimate_strain"
    " axial_strain curvature moment tangent neutral_axis"
)


@by_layout
def integrate(section: Record, axial_strain: float, curvature: float) -> None:
    """Axial force (N), moment (N·m) and the three sums of the tangent, from the committed state.

    With the tangent modulus Et, the sums are ``area`` = ∫Et·dA, ``first`` = ∫Et·y·dA and ``second`` = ∫Et·y²·dA.
    """


@inner
def bend(section: Record, curvature: float) -> int:
    """Try a curvature: find the axial strain, nearest the last one, at which the stresses carry the load.

    COLLAPSED means that there is none short of the steel's ultimate strain.
    """
    strain = section.axial_strain - section.neutral_axis * (curvature - section.curvature)
    low, high = -math.inf, math.inf
    for iteration in range(MAX_ITERATIONS):
        force, moment, area, first, second = integrate(section, strain, curvature)
        residual = force + section.axial_load
        if abs(residual) <= section.axial_tolerance or high - low <= 1e-15 * abs(strain):
            keep_trial(section, strain, curvature, moment, area, first, second)
            return OK
        if abs(strain) > section.ultimate_strain and residual * strain < 0.0:
            return COLLAPSED
        strain, low, high = bracketed_step(strain, residual, area, low, high, section.max_strain_step, iteration)
    return FAILED


@inlined
def keep_trial(
    section: Record, strain: float, curvature: float, moment: float, area: float, first: float, second: float
) -> None:
    """Keep a trial that is in equilibrium, with its tangent at constant axial load."""
    neutral_axis = first / area if area > 0.0 else 0.0
    section.axial_strain, section.curvature, section.moment = strain, curvature, moment
    section.tangent = second - first * neutral_axis
    section.neutral_axis = max(-section.half_depth, min(neutral_axis, section.half_depth))
