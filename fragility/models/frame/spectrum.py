"""The longest modes of a frame, found one slice of its spectrum at a time.

With M = R·Rᵀ over the degrees of freedom that have mass, K·φ = ω²·M·φ becomes the ordinary symmetric problem::

    Rᵀ·(K − σ·M)⁻¹·R·y = y/(ω² − σ)        y = Rᵀ·φ

Lanczos's method costs the square of the number of modes that it seeks at once, for every equation. So ARPACK is given
slices of a few modes each, with the shift σ in their middle. The negative pivots of K − σ·M count the modes below σ
(Sturm's rule). That places the slices, and shows that no mode is missed, even among equal ones.
"""

import threading

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from fragility.compiling import compile_kernel
from fragility.errors import InputError
from fragility.models.dynamics import periods_of
from fragility.models.frame.pattern import NO_FACTORS, Pattern
from kernels.frame.spectrum import ROOT_ENTRY, deflect, factorise

FEW = 60  # degrees of freedom with mass, for which the matrix is written out in full
SLICE = 24  # modes
NARROWEST = 1e-3  # of their ω²: modes that lie closer together share a slice, however many they are
WIDEST = 8  # times its lowest ω²: seen from the middle of a wider slice, its longest modes would blur together
FIRST_WIDEST = 256  # the same for the first slice. It is seen from 0, where only a wider one would lose its shortest
TOLERANCE = 1e-7  # of the shapes; the periods' error is about its square
LOWEST, HIGHEST = -1e3, 1e30  # ω² in 1/s²: the range of the search
FIRST_GUESS, LEAST_END = 97.0, 1e-9  # where the search for the lowest mode starts, and the least that it tries


class Mass:
    """A frame's mass matrix as its spectra share it: in the solver's blocks, and as the entries of R."""

    def __init__(self, pattern: Pattern, blocks: np.ndarray) -> None:
        matrix = pattern.sparse(blocks)
        moving = np.flatnonzero(matrix.diagonal() > 0)
        if not len(moving):
            raise InputError("The frame has no mass that can move. Give a section a weight, or add a point mass.")
        factors = symmetric_factors(matrix[moving][:, moving])
        lower = factors.L.tocoo()
        self.rank, self.matrix, self.root = len(moving), pattern.matrix(blocks), np.zeros(lower.nnz, ROOT_ENTRY)
        self.root["value"] = lower.data * np.sqrt(factors.U.diagonal())[lower.col]
        self.root["row"], self.root["column"] = moving[lower.row], lower.col


def symmetric_factors(matrix: sparse.csc_array) -> linalg.SuperLU:
    """L and D·Lᵀ, in the order of the equations."""
    return linalg.splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})


class Spectrum:
    """The modes of a frame with the elements' ``stiffness``. Those found are kept, and threads may share them."""

    def __init__(self, pattern: Pattern, stiffness: np.ndarray, mass: Mass) -> None:
        self._pattern, self._mass = pattern, mass
        self._stiffness, self._factors = pattern.stiffness(stiffness), pattern.factors()
        self._squares, self._shapes = np.zeros(0), np.zeros((0, pattern.size))
        self._reached = 0.0  # all modes below this ω² have been found
        self._lock = threading.Lock()
        compile_spectrum()
        self._buckled = self._shift(LOWEST)  # modes left out, in which a short part with no stiffness left buckles

    def modes(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Up to ``count`` periods in s, longest first, and their shapes of unit modal mass by equation and mode."""
        count, slots = min(count, max(self._mass.rank - self._buckled, 1)), self._pattern.slots[:-1]
        with self._lock:
            while len(self._squares) < count and self._reached < HIGHEST:
                self._add_slice(min(SLICE, count - len(self._squares)))
            return periods_of(self._squares[:count]), self._shapes[:count, slots].T

    def _add_slice(self, least: int) -> None:
        low, (high, below) = self._reached, self._bound(self._buckled + len(self._squares) + least)
        left_out = 0  # how many of the slice's modes lie below LOWEST
        if not low:  # the first slice lies about 0, and has the modes that damage has left without stiffness
            while self._shift(-high) > self._buckled:
                high *= 2
            low, left_out, below = -high, self._buckled - self._shift(-high), self._shift(high)
        middle, missing = (low + high) / 2, below + left_out - self._buckled - len(self._squares)
        self._shift(middle)
        squares, vectors = np.zeros(0), np.zeros((0, self._mass.rank))
        while len(squares) < missing:
            inverses, more = self._largest(missing - len(squares), vectors)
            inside = np.abs(1 / inverses) <= high - middle
            inside |= not inside.any()  # rounding has moved them over a bound
            squares, vectors = np.append(squares, middle + 1 / inverses[inside]), np.vstack([vectors, more[inside]])
        order = np.argsort(squares)[left_out:]
        shapes = [(squares[k] - middle) * self._deflected(vectors[k])[0] for k in order]
        self._squares, self._shapes = np.append(self._squares, squares[order]), np.vstack([self._shapes, *shapes])
        self._reached = high

    def _bound(self, count: int) -> tuple[float, int]:
        """An ω² with ``count`` modes below it or a few more, and how many. Fewer, if the slice is widest."""
        low = self._reached
        if low:
            high, end = 2 * low, WIDEST * low
        else:
            start = self._below_lowest()
            high, end = 4 * start, FIRST_WIDEST * start
        while (below := self._shift(high)) < count and high < end:
            low, high = high, 4 * high
        while below > count + 2 and high - low > NARROWEST * max(high, NARROWEST):
            middle = (low + high) / 2
            if (fewer := self._shift(middle)) >= count:
                high, below = middle, fewer
            else:
                low = middle
        return high, below

    def _below_lowest(self) -> float:
        """An ω² below the lowest that is positive, by a factor of up to 4."""
        negative, square = self._shift(-LEAST_END), FIRST_GUESS
        if self._shift(square) > negative:
            square /= 4
            while square > LEAST_END and self._shift(square) > negative:
                square /= 4
        else:
            while square < HIGHEST and self._shift(4 * square) <= negative:
                square *= 4
        return square

    def _shift(self, square: float) -> int:
        """Factorise K − σ·M. Returns how many modes lie below that σ."""
        self._factors.stale[:] = True
        return factorise(*self._factors, self._stiffness - square * self._mass.matrix)

    def _deflected(self, vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(K − σ·M)⁻¹·R·y at the shift that has been factorised, and Rᵀ times that."""
        moved, product = np.zeros(self._pattern.size), np.zeros(self._mass.rank)
        deflect(self._factors.starts, self._factors.blocks, self._mass.root, vector, moved, product)
        return moved, product

    def _largest(self, count: int, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The largest values of 1/(ω² − σ) in size, and their y by mode, leaving out the ``known`` y."""

        def product(vector: np.ndarray) -> np.ndarray:
            if not len(known):
                return self._deflected(np.ascontiguousarray(vector))[1]
            found = self._deflected(vector - known @ vector @ known)[1]
            return found - known @ found @ known

        size = self._mass.rank
        if size <= max(FEW, 3 * count):
            values, vectors = np.linalg.eigh([product(unit) for unit in np.eye(size)])
            chosen = np.argsort(-np.abs(values))[:count]
            return values[chosen], vectors.T[chosen]
        operator = linalg.LinearOperator((size, size), product, dtype=float)
        operator.matvec = product  # SciPy's checks of each vector take longer than the product
        start = np.cos(np.arange(size) * (1.0 + len(known)))
        values, vectors = linalg.eigsh(operator, count, v0=start, tol=TOLERANCE)
        return values, vectors.T


def compile_spectrum() -> None:
    none, factors = np.zeros(0), NO_FACTORS
    compile_kernel(factorise, (*factors, none))
    compile_kernel(deflect, (factors.starts, factors.blocks, np.zeros(0, ROOT_ENTRY), none, none, none))
