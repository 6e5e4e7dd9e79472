"""Where a frame's equations and matrices lie in the solver's blocks, and the order of elimination."""

import heapq
from itertools import combinations_with_replacement, count, permutations

import numpy as np
from scipy import sparse

from kernels.frame.solver import BLOCK, Factors

NO_FACTORS = Factors(np.zeros(1, np.int64), np.zeros(0, BLOCK), np.zeros((0, 2), np.int64), np.zeros(0, bool))


class Pattern:
    """The solver gives every node six *slots*. One is idle if its degree of freedom is fixed, or tied to another node.

    Parameters
    ----------
    equation
        By node and degree of freedom; −1 where fixed.
    dofs
        The twelve equations of each element.
    changing
        The elements whose stiffness changes during an analysis.
    """

    def __init__(self, equation: np.ndarray, dofs: np.ndarray, changing: np.ndarray) -> None:
        numbers, first = np.unique(equation, return_index=True)
        owner, component = np.divmod(first[numbers >= 0], 6)  # by equation
        owners = [set(row) - {-1} for row in np.append(owner, -1)[dofs].tolist()]
        later = _eliminated(owners, set().union(*(owners[k] for k in changing)))
        rank, nodes = dict(zip(later, count())), len(later)
        rows = [[rank[node], *sorted(rank[other] for other in others)] for node, others in later.items()]
        block = {pair: b for b, pair in enumerate((row[0], other) for row in rows for other in row)}
        updates = [
            (block[i, m], block[row[0], i], block[row[0], m])
            for row in rows
            for i, m in combinations_with_replacement(row[1:], 2)
        ]
        self._pairs = np.array(list(block), np.int64).reshape(-1, 2)
        self._updates = np.array(sorted(updates), np.int64).reshape(-1, 3)
        self._starts = np.searchsorted(self._pairs[:, 0], np.arange(nodes + 1))

        self.size = 6 * nodes
        # By equation. The last entry keeps the −1 of what is fixed.
        self.slots = np.append(6 * np.array([rank[node] for node in owner.tolist()], np.int64) + component, -1)
        self.dofs = self.slots[dofs]
        self.places = self.place(self.dofs[:, :, None], self.dofs[:, None, :])  # by element, row and column

    def place(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Where a matrix keeps the entries of these slots; −1 if it has them by symmetry, or a slot is −1."""
        block = np.searchsorted(self._pairs @ [self.size, 1], rows // 6 * self.size + columns // 6)
        return np.where((rows >= 0) & (rows // 6 <= columns // 6), 36 * block + 6 * (rows % 6) + columns % 6, -1)

    def matrix(self, blocks: np.ndarray) -> np.ndarray:
        """The sum of the elements' matrices."""
        return np.bincount(self.places.ravel() + 1, blocks.ravel(), 36 * len(self._pairs) + 1)[1:]

    def stiffness(self, blocks: np.ndarray) -> np.ndarray:
        """The same, with a unit spring on each idle slot."""
        matrix, idle = self.matrix(blocks), np.setdiff1d(np.arange(self.size), self.slots)
        matrix[self.place(idle, idle)] = 1
        return matrix

    def sparse(self, blocks: np.ndarray) -> sparse.csc_array:
        """The same sum by slot and slot, without its zeros."""
        element, row, column = np.nonzero((blocks != 0) & (self.dofs[:, :, None] >= 0) & (self.dofs[:, None, :] >= 0))
        slots = self.dofs[element, row], self.dofs[element, column]
        return sparse.csc_array((blocks[element, row, column], slots), shape=(self.size, self.size))

    def by_slot(self, values: np.ndarray) -> np.ndarray:
        """From values whose last axis runs by equation."""
        spread = np.zeros((*values.shape[:-1], self.size))
        spread[..., self.slots[:-1]] = values
        return spread

    def factors(self) -> Factors:
        """Room for the factors of one matrix, all stale."""
        blocks = np.zeros(len(self._pairs), BLOCK)
        bounds = np.searchsorted(self._updates[:, 0], np.arange(len(blocks) + 1))
        blocks["other"], blocks["first_update"], blocks["end_update"] = self._pairs[:, 1], bounds[:-1], bounds[1:]
        return Factors(self._starts, blocks, self._updates[:, 1:].copy(), np.ones(self.size // 6, bool))


def _eliminated(elements: list[set[int]], changing: set[int]) -> dict[int, set[int]]:
    """The nodes in the order of their elimination, each with the later ones that it is then joined to.

    The node with the fewest neighbours goes first. Along members, those that never change go before the others, so
    that their factors last.
    """
    joined: dict[int, set[int]] = {node: set() for nodes in elements for node in nodes}
    for nodes in elements:
        for node, other in permutations(nodes, 2):
            joined[node].add(other)

    def cost(node: int) -> tuple[bool, bool, int]:
        return len(joined[node]) > 2, node in changing, len(joined[node])

    turn, order = count(), {}
    waiting = sorted((cost(node), next(turn), node) for node in sorted(joined))
    while waiting:
        queued, _, node = heapq.heappop(waiting)
        if node in joined and queued == cost(node):
            order[node] = others = joined.pop(node)
            for other in sorted(others):
                joined[other] = (joined[other] | others) - {node, other}
                heapq.heappush(waiting, (cost(other), next(turn), other))
    return order
