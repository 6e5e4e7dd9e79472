"""Drawing a study's bridges, and the records that shake them, from one Latin hypercube."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from fragility.errors import InputError, Problems
from fragility.inputs.limits import MAX_RANDOM_COLUMNS
from fragility.inputs.schema import Table, measure_of, nearest
from fragility.inputs.units import Measure
from fragility.sampling.hypercube import added_columns, check_correlation, latin_hypercube
from fragility.sampling.settings import Correlation, RandomInputs, Variable
from fragility.sampling.variables import uniform_quantile, unit_quantile
from fragility.structure.batch import Bridges
from fragility.study.tables.analysis import Hypercube

MOST_KEPT = 10_000  # values of a hypercube that is kept for the next study


@dataclass(frozen=True)
class Design:
    """The random inputs of a bridge, laid out as columns of a hypercube."""

    nominal: Bridges
    variables: Mapping[str, Variable]  # the bounds of uniform ones in SI
    columns: Mapping[str, range]
    correlation: np.ndarray

    @classmethod
    def of(cls, nominal: Bridges, random: RandomInputs, tables: Mapping[str, type[Table]]) -> "Design":
        measures = {
            f"{name}.{key}": measure
            for name, table in tables.items()
            for key in table.model_fields
            if (measure := measure_of(table, key))
        }
        problems = Problems()
        variables, columns, size = {}, {}, 0
        for key, variable in sorted(random.variables.items()):  # their order in the file does not matter
            if key in measures and not nominal.width(key):  # of the piers of a single span
                columns[key] = range(0)
                continue
            width = nominal.width(key) if variable.per_pier else 1
            columns[key], size = range(size, size + width), size + width
            with problems.collect(f"`random.{key}`"):
                variable = _resolved(key, variable, measures)
                if key in nominal or variable.cov is None:
                    variables[key] = variable
                elif key in random.own and _left_out(key, nominal, tables):
                    raise InputError(f"has no value to scatter about. Give `{key}` one.")
        if size > MAX_RANDOM_COLUMNS:
            raise InputError(
                f"`random`: {size:,} variables exceed the limit of {MAX_RANDOM_COLUMNS:,}. Draw fewer per pier."
            )
        with problems.collect("`random.correlations`"):
            correlation = _matrix(random.correlations, columns, size)
        problems.raise_if_any()
        return cls(nominal, variables, columns, correlation)

    def draw(self, samples: int, seed: int, extra: int, paired: Hypercube | None = None) -> tuple[Bridges, np.ndarray]:
        """The bridges, and ``extra`` further stratified columns in (0, 1) for the motions.

        The motions, and the keys that it shares with a ``paired`` study, have the columns that they have there.
        """
        size = len(self.correlation)
        cube = self._paired(paired, samples, seed, extra) if paired else _cube(self.correlation, samples, seed, extra)
        drawn = {}
        for key, variable in self.variables.items():
            u = cube[:, self.columns[key].start : self.columns[key].stop]
            if variable.cov is None:
                values = uniform_quantile(variable.low, variable.high, u)
            else:
                mean = self.nominal.given(key)
                mean = mean[:, :1] if np.ptp(mean) == 0 else mean
                values = mean * unit_quantile(variable.distribution, variable.cov, u)  # type: ignore[arg-type]
            drawn[key] = np.broadcast_to(values, (samples, self.nominal.width(key)))
        return self.nominal.varied(samples, drawn), cube[:, size:].copy()

    def _paired(self, other: Hypercube, samples: int, seed: int, extra: int) -> np.ndarray:
        ends = list(accumulate(other.columns.values(), initial=0))
        places = dict(zip(other.columns, map(range, ends, ends[1:]), strict=True))
        correlation = _matrix(other.correlations, places, ends[-1])
        shared = [key for key, own in self.columns.items() if len(own) == other.columns.get(key)]
        added = [key for key in self.columns if key not in shared]
        here, there = ([k for key in shared for k in columns[key]] for columns in (self.columns, places))
        if not np.array_equal(self.correlation[np.ix_(here, here)], correlation[np.ix_(there, there)]):
            raise InputError(
                "`random.correlations`: keys that the bridge as built also draws keep its draws, and so its"
                " correlations. Give those between them as it does."
            )
        given = _cube(correlation, samples, seed, extra)
        order = [*here, *(k for key in added for k in self.columns[key])]
        names = [f"{key} {k}" for key in added for k in range(len(self.columns[key]))]
        new = added_columns(given[:, there], names, seed, self.correlation[np.ix_(order, order)])
        return np.hstack([np.hstack([given[:, there], new])[:, np.argsort(order)], given[:, ends[-1] :]])

    def width(self, key: str) -> int:
        """How many different values each sample has for a random key."""
        differs = self.variables[key].cov is not None and np.ptp(self.nominal.given(key)) > 0
        return self.nominal.width(key) if differs else len(self.columns[key])

    def table(self, bridges: Bridges) -> dict[str, np.ndarray]:
        """The drawn values by column name. A key that differs along the bridge has its mean, then each value."""
        columns = {}
        for key in self.variables:
            values = bridges.given(key)
            if self.width(key) > 1:
                first = int(bridges.conventions.runs_by(key) != "support")
                columns[key] = sum(values.T) / values.shape[1]
                columns.update({f"{key}_{i}": column for i, column in enumerate(values.T, first)})
            else:
                columns[key] = values[:, 0]
        return columns


def _cube(correlation: np.ndarray, samples: int, seed: int, extra: int) -> np.ndarray:
    size = len(correlation)
    whole = np.eye(size + extra)
    whole[:size, :size] = correlation
    if samples * len(whole) > MOST_KEPT:
        return latin_hypercube(samples, len(whole), seed, whole)
    return _kept_cube(samples, seed, tuple(map(tuple, whole.tolist()))).copy(order="K")


@lru_cache(32)
def _kept_cube(samples: int, seed: int, correlation: tuple[tuple[float, ...], ...]) -> np.ndarray:
    """The bridges of a portfolio draw the same few."""
    return latin_hypercube(samples, len(correlation), seed, correlation)


def _resolved(key: str, variable: Variable, measures: Mapping[str, Measure]) -> Variable:
    if key not in measures:
        raise InputError(f"is not a numeric key of the bridge. {nearest(key, list(measures))}")
    if variable.cov is not None:
        return variable
    try:
        low, high = measures[key].parse(variable.low), measures[key].parse(variable.high)
    except ValueError as error:
        raise InputError(str(error)) from None
    if low > high:
        raise InputError("low is above high. Swap them.")
    return variable.model_copy(update={"low": low, "high": high})


def _left_out(key: str, nominal: Bridges, tables: Mapping[str, type[Table]]) -> bool:
    """Whether a key lacks a value by choice, and not because it or its table is reported as faulty or missing."""
    name, field = key.split(".")
    return tables[name].model_fields[field].default is None and any(k.startswith(name) for k in nominal.numbers)


def _matrix(pairs: tuple[Correlation, ...], columns: Mapping[str, range], size: int) -> np.ndarray:
    """Two per-pier variables are correlated pier by pier; one paired with itself, between its piers."""
    matrix = np.eye(size)
    if len({frozenset(pair[:2]) for pair in pairs}) < len(pairs):
        raise InputError("a pair of variables is listed twice. Keep one.")
    for first, second, value in pairs:
        rows, others = columns[first], columns[second]
        if first == second and len(rows) == 1:
            raise InputError(f"{first!r} is paired with itself, which needs per_pier = true.")
        if first != second and len(rows) == len(others):
            matrix[rows, others] = matrix[others, rows] = value
        else:
            matrix[np.ix_(rows, others)] = matrix[np.ix_(others, rows)] = value
    np.fill_diagonal(matrix, 1.0)
    if pairs:
        check_correlation(matrix)
    return matrix
