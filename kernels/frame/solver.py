"""Sparse symmetric equations in blocks of 6 × 6, a block for each pair of joined nodes.

Nodes are eliminated in the order of their numbers. With D the diagonal block of node j, and U its block with a later
node i, both as the earlier nodes have left them::

    multipliers     G = D⁻¹·U
    elimination     block (i, m) −= U(j, i)ᵀ·G(j, m)
    forwards        y(i) −= Gᵀ·y(j)
    backwards       x(j) = D⁻¹·y(j) − Σ G·x(i)

A block is stored row by row, and every product is a weighted sum of rows, so that the arithmetic is on vectors.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from kernels.core.jit import inlined, inner
from kernels.core.layout import layout
from kernels.core.vectors import Value, Vector

# ``reduced`` is U, ``multipliers`` G and ``transposed`` Gᵀ. On the diagonal, ``multipliers`` is D⁻¹.
BLOCK = layout(integers="other first_update end_update", per_point="reduced multipliers transposed", capacity=36)
_IDENTITY = np.eye(6).ravel()


class Factors(NamedTuple):
    starts: np.ndarray  # the diagonal block of each node, which its others follow; then the number of blocks
    blocks: np.ndarray  # BLOCK
    updates: np.ndarray  # the two blocks of each elimination, grouped by the block that it changes
    stale: np.ndarray  # by node, whether its blocks of the matrix have changed since they were factorised


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), context.get_value_type(Vector(6)).as_pointer())


@intrinsic
def _row(typing: Any, values: Any, at: Any) -> Any:
    """The six floats from ``at`` on."""
    return Vector(6)(values, types.intp), lambda *given: given[1].load(_address(*given), align=8)


@intrinsic
def _set_row(typing: Any, values: Any, at: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> None:
        builder.store(given[2], _address(context, builder, signature, given), align=8)

    return types.none(values, types.intp, Vector(6)), emit


@inlined
def _weighted(block: np.ndarray, weights: np.ndarray, at: int, stride: int) -> Value:
    """The sum of a block's rows, times six of the ``weights`` that lie ``stride`` apart."""
    total = weights[np.uint64(at)] * _row(block, 0)
    for k in range(1, 6):
        total += weights[np.uint64(at + k * stride)] * _row(block, 6 * k)
    return total


@inlined
def _invert(block: np.ndarray, inverse: np.ndarray) -> int:
    """By Gauss and Jordan's elimination, which spoils ``block``. Returns how many pivots were negative."""
    negative = 0
    for a in range(6):
        _set_row(inverse, 6 * a, _row(_IDENTITY, 6 * a))
    for k in range(6):
        scale = 1.0 / block[7 * k]
        negative += scale < 0.0
        left, right = scale * _row(block, 6 * k), scale * _row(inverse, 6 * k)
        for a in range(6):
            share = block[6 * a + k]
            _set_row(block, 6 * a, _row(block, 6 * a) - share * left)
            _set_row(inverse, 6 * a, _row(inverse, 6 * a) - share * right)
        _set_row(block, 6 * k, left)
        _set_row(inverse, 6 * k, right)
    return negative


@inner
def factorise_stale(factors: Factors, matrix: np.ndarray) -> int:
    """Renew the factors of the stale nodes, and of those that depend on them. Returns their negative pivots."""
    starts, blocks, updates, stale = factors
    negative = 0
    for j in range(len(stale)):
        if not stale[j]:
            continue
        diagonal = blocks[starts[j]]
        for b in range(starts[j], starts[j + 1]):
            block = blocks[b]
            for a in range(6):
                _set_row(block.reduced, 6 * a, _row(matrix, 36 * b + 6 * a))
            for u in range(block.first_update, block.end_update):
                reduced, multipliers = blocks[updates[u, 0]].reduced, blocks[updates[u, 1]].multipliers
                for a in range(6):
                    _set_row(block.reduced, 6 * a, _row(block.reduced, 6 * a) - _weighted(multipliers, reduced, a, 6))
            if block.other == j:
                negative += _invert(block.reduced, block.multipliers)
                continue
            stale[block.other] = True
            for a in range(6):
                _set_row(block.multipliers, 6 * a, _weighted(block.reduced, diagonal.multipliers, a, 6))
                _set_row(block.transposed, 6 * a, _weighted(diagonal.multipliers, block.reduced, a, 6))
        stale[j] = False
    return negative


@inner
def substitute(starts: np.ndarray, blocks: np.ndarray, x: np.ndarray) -> None:
    """Overwrite the right-hand side ``x`` with the solution."""
    for j in range(len(starts) - 1):
        for b in range(starts[j] + 1, starts[j + 1]):
            at = 6 * blocks[b].other
            _set_row(x, at, _row(x, at) - _weighted(blocks[b].multipliers, x, 6 * j, 1))
    for j in range(len(starts) - 2, -1, -1):
        total = _weighted(blocks[starts[j]].multipliers, x, 6 * j, 1)
        for b in range(starts[j] + 1, starts[j + 1]):
            total -= _weighted(blocks[b].transposed, x, 6 * blocks[b].other, 1)
        _set_row(x, 6 * j, total)
