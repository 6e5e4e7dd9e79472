"""The pier of the simplified model, which integrates its section only when it leaves its frozen curve."""

import numpy as np

from kernels.chain.pier import (
    ANY_PIER,
    ANY_PIER_INPUT,
    commit_state,
    find_curvature,
    linearise,
    report,
    reset_pier,
    start_pier,
)
from kernels.core.jit import inlined, inner
from kernels.core.layout import OK, Record, layout
from kernels.materials.damage import MATERIAL
from kernels.sections.damage import SECTION, commit_section, inertia_ratio, reset_section
from kernels.sections.frozen_curve import frozen_curve

FORCE_TOLERANCE = 1e-9  # of the force that cracks the pier without axial load


PIER_INPUT = layout(floats=ANY_PIER_INPUT, integers="ground_start", material=MATERIAL)

# A pier of the simplified model. Segments ``first`` to ``last`` of its frozen curve are valid.
PIER = layout(floats=ANY_PIER, integers="first last segment integrated damaged", section=SECTION)

# The outcome for one pier.
RESPONSE = layout(floats="damage displacement residual inertia_ratio")

# One pier at one instant. ``force`` is the base moment over the height.
INSTANT = layout(floats="displacement velocity acceleration force curvature damage inertia_ratio")


@reset_pier.register(PIER)
@inner
def _reset(pier: Record, segments: np.ndarray, node: Record, given: Record, points: np.ndarray) -> None:
    section = pier.section
    reset_section(section, given.material, points, given.axial_load)
    start_pier(pier, node, given)
    cracking_moment = section.bending_stiffness * given.material.cracking_strain / section.half_depth
    pier.force_tolerance = FORCE_TOLERANCE * cracking_moment / given.height
    _freeze(pier, segments, node)


@linearise.register(PIER)
@inlined
def _linearise(pier: Record, segments: np.ndarray, node: Record) -> int:
    target = node.trial
    if pier.first <= pier.last and segments[pier.first].low <= target <= segments[pier.last].high:
        index = pier.segment
        while target > segments[index].high:
            index += 1
        while target < segments[index].low:
            index -= 1
        _enter(pier, segments, node, index)
        return OK
    if not pier.integrated:  # start from where the frozen curve has carried the section
        section, segment = pier.section, segments[pier.segment]
        force = node.offset + node.stiffness * node.displacement
        section.curvature = (node.displacement - pier.rocking * force) / pier.shape
        section.neutral_axis = segment.neutral_axis
        section.axial_strain = segment.axial_strain - segment.neutral_axis * section.curvature
        pier.committed_strain, pier.committed_curvature = section.axial_strain, section.curvature
    pier.integrated = 1
    return find_curvature(pier, node)


@commit_state.register(PIER)
@inlined
def _commit(pier: Record, segments: np.ndarray, node: Record) -> int:
    if pier.section.inelastic:
        pier.damaged = 1
        pier.first, pier.last = 1, 0  # no segment is valid now
        return commit_section(pier.section)
    _freeze(pier, segments, node)
    return OK


@report.register(PIER)
@inner
def _report(pier: Record, node: Record, response: Record) -> None:
    response.inertia_ratio = inertia_ratio(pier.section) if pier.damaged else 1.0


@inlined
def _enter(pier: Record, segments: np.ndarray, node: Record, index: int) -> None:
    segment = segments[index]
    pier.segment, pier.integrated = index, 0
    node.stiffness, node.offset = segment.stiffness, segment.offset
    node.low, node.high = segment.low, segment.high


@inner
def _freeze(pier: Record, segments: np.ndarray, node: Record) -> None:
    """Tabulate the pier's force against displacement for as far as its state will not change."""
    pier.first, pier.last, current = frozen_curve(pier.section, segments)
    for index in range(pier.first, pier.last + 1):
        segment = segments[index]
        force, slope = segment.moment / pier.height, segment.tangent / pier.height
        du_dchi = pier.shape + pier.rocking * slope
        segment.stiffness = slope / du_dchi
        segment.offset = force * (1.0 - pier.rocking * segment.stiffness)
        segment.low = du_dchi * segment.start + pier.rocking * force
        segment.high = du_dchi * segment.end + pier.rocking * force
        if index > pier.first:
            segment.low = segments[index - 1].high
    if pier.first <= pier.last:
        _enter(pier, segments, node, current)
