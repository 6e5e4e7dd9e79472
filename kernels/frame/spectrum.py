"""What the search for a frame's modes asks of its solver.

Python passes the ``Factors`` field by field, which is quicker than as a tuple.
"""

import numpy as np

from kernels.core.jit import entry
from kernels.core.layout import layout
from kernels.frame.solver import Factors, factorise_stale, substitute

ROOT_ENTRY = layout(floats="value", row="u4", column="u4")  # of R, where the mass matrix is R·Rᵀ


@entry
def factorise(
    starts: np.ndarray, blocks: np.ndarray, updates: np.ndarray, stale: np.ndarray, matrix: np.ndarray
) -> int:
    """Returns the number of negative pivots, if all nodes are stale."""
    return factorise_stale(Factors(starts, blocks, updates, stale), matrix)


@entry
def deflect(
    starts: np.ndarray, blocks: np.ndarray, root: np.ndarray, vector: np.ndarray, moved: np.ndarray, out: np.ndarray
) -> None:
    """With the factors of A, make ``moved`` A⁻¹·R·vector and ``out`` Rᵀ·moved. Both start at zero."""
    for each in root:
        moved[each.row] += each.value * vector[each.column]
    substitute(starts, blocks, moved)
    for each in root:
        out[each.column] += each.value * moved[each.row]
