"""One pier of the fibre model under an imposed top displacement."""

import math

import numpy as np

import kernels.fibre.pier  # noqa: F401 - registers the model's pier with the chain
from kernels.chain.pier import commit_pier, linearise, report, reset_pier, revert_pier
from kernels.core.jit import entry, inner
from kernels.core.layout import OK, Record
from kernels.sections.bending import integrate


@entry
def push(
    piers: np.ndarray, nodes: np.ndarray, given: Record, fibres: np.ndarray, path: np.ndarray, out: np.ndarray
) -> int:
    """Move one pier's top through ``path``, filling ``out`` (HINGE_INSTANT).

    Returns the first row at which the section could not carry its axial load, or −1. Its axial strain is then held.
    """
    pier, node, crushed = piers[0], nodes[0], -1
    section, unused = pier.section, path[:0]
    reset_pier(pier, unused, node, given, fibres)
    largest_step = 2e-4 * (pier.shape / section.half_depth + pier.height)
    node.trial = 0.0
    for row in range(len(path)):
        start = node.trial
        parts = max(1, math.ceil(abs(path[row] - start) / largest_step))
        for part in range(parts):
            node.trial = start + (path[row] - start) * (part + 1) / parts
            if linearise(pier, unused, node) != OK:
                crushed = row if crushed < 0 else crushed
                _hold_axial_strain(pier, node)
            commit_pier(pier, unused, node)
        instant = out[row]
        instant.displacement, instant.force = node.trial, node.offset + node.stiffness * node.trial
        instant.curvature, instant.damage = section.curvature, pier.damage
        report(pier, node, instant)
    return crushed


@inner
def _hold_axial_strain(pier: Record, node: Record) -> None:
    section = pier.section
    revert_pier(pier)
    for _ in range(50):
        _, section.moment, _, _, second = integrate(section, section.axial_strain, section.curvature)
        gap = node.trial - pier.shape * section.curvature - pier.rocking * section.moment / pier.height
        if abs(gap) <= pier.displacement_tolerance:
            break
        rigidity = max(second, 0.3 * section.bending_stiffness)
        section.curvature += gap / (pier.shape + pier.rocking * rigidity / pier.height)
    node.stiffness, node.offset = 0.0, section.moment / pier.height
