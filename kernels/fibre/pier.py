"""The pier of the fibre model: a plastic hinge of confined concrete and bars, under an elastic shaft.

Its ``height`` is the arm from the hinge's section to the load, and ``rocking`` holds all that is elastic: the shaft's
bending, bar slip, shear and the base spring. It collapses when its bars have failed (``bars_failed``), or when it
cannot carry its axial load without shortening by the steel's ultimate strain.
"""

import numpy as np

from kernels.chain.nodes import bending_of
from kernels.chain.pier import (
    ANY_PIER,
    ANY_PIER_INPUT,
    commit_state,
    find_curvature,
    linearise,
    report,
    reset_pier,
    revert_pier,
    start_pier,
)
from kernels.core.jit import inner
from kernels.core.layout import COLLAPSED, OK, Record, layout
from kernels.materials.mander import CONCRETE, commit_concrete, reset_concrete
from kernels.materials.rebar import STEEL, bars_failed, commit_steel, reset_steel
from kernels.sections.bending import bend, integrate, keep_trial
from kernels.sections.fibres import BAR, CORE, place_point
from kernels.sections.uniaxial import UNIAXIAL_SECTION

STRAIN_TOLERANCE = 2e-6  # a thousandth of yield; what is left of the error is carried along the tangent
QUICK_ITERATIONS = 6
WIDEST_SEARCH = 0.25  # of the axial strain, where bars fail by fatigue and so may pass their ultimate strain

# ``core_low`` and ``core_high`` are the y of the core's two edges.
HINGE_INPUT = layout(
    floats=f"{ANY_PIER_INPUT} core_low core_high", integers="ground_start", concrete=CONCRETE, steel=STEEL
)
# ``low_bar`` and ``high_bar`` are the numbers of the outermost bars.
HINGE_PIER = layout(
    floats=f"{ANY_PIER} core_low core_high committed_moment worked_curvature work"
    " steel_strain concrete_strain displacement_tolerance",
    integers="integrated damaged low_bar high_bar",
    section=UNIAXIAL_SECTION,
)

# ``work`` is ∫M·dχ less what the section would give back, J/m. The strains are the largest of bars and core.
# ``broken`` is 1 if the bars have failed.
_OUTCOME = "inertia_ratio work steel_strain concrete_strain peak_curvature broken"
HINGE_RESPONSE = layout(floats=f"damage displacement residual {_OUTCOME}")
HINGE_INSTANT = layout(floats=f"displacement velocity acceleration force curvature damage {_OUTCOME}")


@reset_pier.register(HINGE_PIER)
@inner
def _reset(pier: Record, segments: np.ndarray, node: Record, given: Record, fibres: np.ndarray) -> None:
    section = pier.section
    concrete, bars = section.concrete, section.bars
    concrete.count = bars.count = 0
    section.area_stiffness = section.bending_stiffness = section.half_depth = 0.0
    for fibre in fibres:
        if fibre.area == 0.0:
            continue
        if fibre.kind == BAR:
            place_point(section.bar_y, section.bar_area, bars.count, fibre)
            reset_steel(bars, bars.count, given.steel)
        else:
            place_point(section.concrete_y, section.concrete_area, concrete.count, fibre)
            reset_concrete(concrete, concrete.count, given.concrete, fibre.kind == CORE)
        stiffness = fibre.area * (given.steel.modulus if fibre.kind == BAR else given.concrete.modulus)
        section.area_stiffness += stiffness
        section.bending_stiffness += stiffness * fibre.y**2
        section.half_depth = max(section.half_depth, abs(fibre.y))
    pier.low_bar = pier.high_bar = 0
    for j in range(bars.count):
        pier.low_bar = j if section.bar_y[j] < section.bar_y[pier.low_bar] else pier.low_bar
        pier.high_bar = j if section.bar_y[j] > section.bar_y[pier.high_bar] else pier.high_bar
    section.axial_load, section.ultimate_strain = given.axial_load, given.steel.ultimate_strain
    if given.steel.per_fatigue_strain > 0.0:
        section.ultimate_strain = max(section.ultimate_strain, WIDEST_SEARCH)
    section.axial_tolerance, section.max_strain_step = 1e-4 * STRAIN_TOLERANCE * section.area_stiffness, 1e-4
    section.axial_strain = section.curvature = section.neutral_axis = 0.0
    bend(section, 0.0)
    commit_concrete(concrete)
    commit_steel(bars)

    start_pier(pier, node, given)
    pier.core_low, pier.core_high, pier.committed_moment = given.core_low, given.core_high, section.moment
    pier.work = pier.worked_curvature = pier.steel_strain = pier.concrete_strain = 0.0
    pier.force_tolerance = STRAIN_TOLERANCE * section.bending_stiffness / (section.half_depth * pier.height)
    curvature_tolerance = STRAIN_TOLERANCE / section.half_depth
    pier.displacement_tolerance = curvature_tolerance * pier.shape + pier.rocking * pier.force_tolerance
    node.stiffness = given.initial_stiffness
    node.offset = node.low = node.high = 0.0


@linearise.register(HINGE_PIER)
@inner
def _linearise(pier: Record, segments: np.ndarray, node: Record) -> int:
    """Newton's method on axial strain and curvature together; if that falters, the safeguarded search."""
    section = pier.section
    pier.integrated = 1
    curvature = bending_of(node) * pier.per_shape
    strain = section.axial_strain - section.neutral_axis * (curvature - section.curvature)
    for _ in range(QUICK_ITERATIONS):
        force, moment, area, first, second = integrate(section, strain, curvature)
        shortening, neutral_axis = (force + section.axial_load) / area, first / area
        moment -= first * shortening
        force, slope = moment * pier.per_height, (second - first * neutral_axis) * pier.per_height
        du_dchi = pier.shape + pier.rocking * slope
        if area <= 0.0 or du_dchi < 0.2 * pier.shape or abs(shortening) > 5.0 * section.max_strain_step:
            break
        gap = node.trial - pier.shape * curvature - pier.rocking * force
        if abs(shortening) <= STRAIN_TOLERANCE and abs(gap) * section.half_depth <= STRAIN_TOLERANCE * du_dchi:
            keep_trial(section, strain - shortening, curvature, moment, area, first, second)
            node.stiffness = slope / du_dchi
            node.offset = force - node.stiffness * (node.trial - gap)
            node.low, node.high = node.trial - pier.displacement_tolerance, node.trial + pier.displacement_tolerance
            return OK
        curvature += gap / du_dchi
        strain -= shortening + neutral_axis * gap / du_dchi
    revert_pier(pier)
    status = find_curvature(pier, node)
    if status == OK:
        node.low, node.high = node.trial - pier.displacement_tolerance, node.trial + pier.displacement_tolerance
    return status


@commit_state.register(HINGE_PIER)
@inner
def _commit(pier: Record, segments: np.ndarray, node: Record) -> int:
    section = pier.section
    bars, strain, curvature = section.bars, section.axial_strain, section.curvature
    pier.integrated = 0
    cracked = commit_concrete(section.concrete)
    commit_steel(bars)
    pier.work += 0.5 * (section.moment + pier.committed_moment) * (curvature - pier.worked_curvature)
    pier.committed_moment, pier.worked_curvature = section.moment, curvature
    core_strain = -strain - min(curvature * pier.core_low, curvature * pier.core_high)
    pier.concrete_strain = max(pier.concrete_strain, core_strain)
    pier.steel_strain = max(pier.steel_strain, bars.strain[pier.low_bar], bars.strain[pier.high_bar])
    if cracked or core_strain > 0.002:
        pier.damaged = 1
    crushed = -strain > bars.material.ultimate_strain
    return COLLAPSED if crushed or bars_failed(bars, section.bar_area) else OK


@report.register(HINGE_PIER)
@inner
def _report(pier: Record, node: Record, response: Record) -> None:
    section = pier.section
    response.inertia_ratio = 1.0 - pier.damage
    response.work = max(0.0, pier.work - 0.5 * pier.committed_moment**2 / section.bending_stiffness)
    response.steel_strain, response.concrete_strain = pier.steel_strain, pier.concrete_strain
    response.peak_curvature = node.peak_bending / pier.shape
    response.broken = 1.0 if bars_failed(section.bars, section.bar_area) else 0.0
