"""The fibres that a reinforced-concrete section is cut into."""

import numpy as np

from kernels.core.blocks import rest_of_block
from kernels.core.jit import inlined
from kernels.core.layout import Record, layout

COVER, CORE, BAR = 0, 1, 2  # a fibre's ``kind``

# The place from the centroid (m) and the area (m²), for bending about one axis or both. One with no area is left out.
FIBRE = layout(floats="y area", integers="kind")
BIAXIAL_FIBRE = layout(floats="y z area", integers="kind")


@inlined
def place_point(y: np.ndarray, areas: np.ndarray, j: int, fibre: Record) -> None:
    """Make a fibre point ``j``, and fill its block with points at the same place that have no area."""
    for k in rest_of_block(j):
        y[k], areas[k] = fibre.y, fibre.area if k == j else 0.0
