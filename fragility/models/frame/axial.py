"""The axial loads that gravity gives a frame's piers, against those that the study states."""

import numpy as np

from fragility.errors import listed
from fragility.inputs.units import GRAVITY
from fragility.models.frame.bridge import bridge_frame
from fragility.models.frame.description import FrameDescription
from fragility.models.frame.system import System
from fragility.structure.batch import Bridges

NOTICEABLE = 0.02  # of the load
POINTS = 7  # the fewest: a section's elastic stiffness hardly depends on them


def carried_loads(bridge: Bridges) -> np.ndarray:
    """By pier, the compression at the base of the column that is furthest from ``axial_load``, N."""
    layout = bridge_frame(bridge, POINTS, FrameDescription())
    system, stated = System(layout.frame, p_delta=False), bridge.axial_load()[0]
    lowest = np.unique([part.member for part in system.parts], return_index=True)[1]  # element, by member
    weights = GRAVITY * system.elements.length * [part.section.mass for part in system.parts]
    at_base, carried = (weights / 2 - system.axial_forces)[lowest], stated.copy()
    for member, pier in layout.pier_of.items():
        if abs(at_base[member] - stated[pier]) > abs(carried[pier] - stated[pier]):
            carried[pier] = at_base[member]
    return carried


def axial_remarks(bridge: Bridges) -> list[str]:
    """A sentence if the study gives `piers.axial_load`, and the frame of this one bridge carries another."""
    if "piers.axial_load" not in bridge:
        return []
    given, carried = bridge.axial_load()[0], carried_loads(bridge)
    apart = np.abs(carried - given)
    piers = [
        pier for pier in np.argsort(-apart.round(), stable=True) if apart[pier] > NOTICEABLE * max(given[pier], 1e3)
    ]
    loads = [f"{carried[k] / 1e6:.3g} MN in pier {k + 1} (given {given[k] / 1e6:.3g})" for k in piers]
    sentence = (
        f"`piers.axial_load`: under gravity, a column of the frame carries {listed(loads, 3)}. The frame's continuous"
        " deck shares out its weight by stiffness, not by half spans. The response follows the load that is carried,"
        " and the piers' capacities the one that is given."
    )
    return [sentence] if loads else []
