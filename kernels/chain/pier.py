"""Any pier whose base section governs it: the top moves by u = shape·χ + rocking·F, and F = M/H.

A model gives the chain its own kind of pier by registering, for that pier's layout, the four kernels that are declared
here with ``by_layout``.
"""

import math

import numpy as np

from kernels.chain.nodes import bending_of
from kernels.core.jit import by_layout, inlined, inner
from kernels.core.layout import COLLAPSED, FAILED, OK, Record
from kernels.core.roots import MAX_ITERATIONS, bracketed_step
from kernels.sections.bending import bend

# One pier of one sampled bridge, whose top moves by u = shape·χ + rocking·F. ``spring`` joins it to the next pier.
# ``support_stiffness`` is all that resists it besides bending: the two deck springs, less N/H with P-delta.
ANY_PIER_INPUT = "height mass axial_load shape rocking spring support_stiffness initial_stiffness drift_limit"

# What every pier has during an analysis. It collapses past the displacement ``reach``; ``stiffest`` is its
# elastic stiffness.
ANY_PIER = (
    "height shape per_height per_shape rocking reach stiffest force_tolerance damage"
    " committed_strain committed_curvature"
)


@by_layout
def reset_pier(pier: Record, segments: np.ndarray, node: Record, given: Record, points: np.ndarray) -> None:
    """Make an undamaged pier at rest."""


@by_layout
def linearise(pier: Record, segments: np.ndarray, node: Record) -> None:
    """Give ``node`` the pier's tangent at its trial displacement, and where that holds. Returns a status."""


@by_layout
def commit_state(pier: Record, segments: np.ndarray, node: Record) -> None:
    """Make the section's last trial part of its past. Returns a status."""


@by_layout
def report(pier: Record, node: Record, response: Record) -> None:
    """Fill in what the pier has been through."""


@inlined
def start_pier(pier: Record, node: Record, given: Record) -> None:
    """The part of ``reset_pier`` that all piers share, once the section is at rest."""
    pier.height, pier.reach = given.height, given.drift_limit * given.height
    pier.shape, pier.rocking = given.shape, given.rocking
    pier.per_height, pier.per_shape = 1.0 / given.height, 1.0 / given.shape
    pier.stiffest = 1.0 / (given.shape * given.height / pier.section.bending_stiffness + given.rocking)
    node.rocking = given.rocking
    node.peak_displacement = node.peak_bending = pier.damage = 0.0
    pier.committed_strain, pier.committed_curvature = pier.section.axial_strain, pier.section.curvature
    pier.integrated = pier.damaged = 0
    node.quiet_low = node.quiet_high = 0.0


@inlined
def commit_pier(pier: Record, segments: np.ndarray, node: Record) -> int:
    """Accept the node's trial displacement: update the state, the damage index and the quiet interval."""
    status = OK
    if pier.integrated:
        pier.committed_strain, pier.committed_curvature = pier.section.axial_strain, pier.section.curvature
        status = commit_state(pier, segments, node)
    low, high = max(node.low, -pier.reach), min(node.high, pier.reach)
    bending = bending_of(node)
    if pier.damaged and abs(bending) > node.peak_bending:  # Gómez Soberón et al. (2002), eq. 8.22
        force = node.offset + node.stiffness * node.trial
        secant = force * pier.height * pier.shape / (bending * pier.section.bending_stiffness)
        pier.damage = min(1.0, max(pier.damage, 1.0 - secant))
    node.peak_bending = max(node.peak_bending, abs(bending))
    if pier.damaged and low <= high:  # its damage may grow at any new peak
        share, shift = 1.0 / (1.0 - pier.rocking * node.stiffness), pier.rocking * node.offset
        low, high = max(low, (shift - node.peak_bending) * share), min(high, (shift + node.peak_bending) * share)
    node.quiet_low, node.quiet_high = low, high
    return COLLAPSED if abs(node.trial) > pier.reach else status


@inlined
def revert_pier(pier: Record) -> None:
    """Forget the trials of a step that did not converge."""
    section = pier.section
    section.axial_strain, section.curvature = pier.committed_strain, pier.committed_curvature
    section.neutral_axis = 0.0


@inner
def find_curvature(pier: Record, node: Record) -> int:
    """Find the curvature that gives the trial displacement, by a search that softening cannot defeat."""
    section = pier.section
    node.low, node.high = math.inf, -math.inf
    curvature = bending_of(node) * pier.per_shape
    low, high = -math.inf, math.inf
    for iteration in range(MAX_ITERATIONS):
        status = bend(section, curvature)
        if status != OK:
            return status
        force, slope = section.moment * pier.per_height, section.tangent * pier.per_height
        residual = pier.shape * curvature + pier.rocking * force - node.trial
        du_dchi = pier.shape + pier.rocking * slope
        if (
            pier.rocking == 0.0
            or abs(residual) <= 0.1 * pier.rocking * pier.force_tolerance + 1e-15 * abs(node.trial)
            or high - low <= 1e-15 * abs(curvature)
        ):
            # Near a snap the tangent is unbounded, and would throw the next iteration far off.
            node.stiffness = max(-pier.stiffest, min(slope / du_dchi, pier.stiffest))
            node.offset = force - node.stiffness * node.trial
            return OK
        max_step = section.max_strain_step / section.half_depth
        curvature, low, high = bracketed_step(curvature, residual, du_dchi, low, high, max_step, iteration)
    return FAILED
