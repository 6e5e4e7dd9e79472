"""The capacities of each sample as a table, and how a chunk of analyses carries it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from fragility.capacity.components.component import Component

CARRIED = "capacities"  # the column in which a chunk of analyses carries the capacities of its samples
_HINGE = ("yield_drift", "drift_per_ductility")
NUMBERS = ("median", "dispersion", "scale", *_HINGE)


def sample_table(components: Sequence[Component], first: int = 0) -> pa.Table:
    """The rows of ``capacities.parquet``: for each sample in turn, each state of each component."""
    size, counts = len(components[0].scale), [len(part.states) for part in components]

    def each(values: Sequence[Any]) -> pa.Array:
        """From a value for each component."""
        return pa.array(values).take(np.tile(np.repeat(np.arange(len(counts)), counts), size))

    def by_bridge(values: Sequence[np.ndarray]) -> np.ndarray:
        return np.repeat(np.column_stack(values), counts, axis=1).ravel()

    hinges = [np.full((size, 2), np.nan) if part.hinge is None else part.hinge for part in components]
    return pa.table(
        {
            "sample": np.repeat(first + np.arange(size), sum(counts)),
            "component": each([part.kind for part in components]),
            "number": each([part.number for part in components]),
            "direction": each([part.direction for part in components]),
            "state": [state for part in components for state in part.states] * size,
            "demand": each([part.demand for part in components]),
            "median": np.hstack([part.median for part in components]).ravel(),
            "dispersion": np.hstack([part.dispersion for part in components]).ravel(),
            "mode": by_bridge([part.mode for part in components]).tolist(),
            "source": np.hstack([part.source for part in components]).ravel().tolist(),
            "scale": by_bridge([part.scale for part in components]),
            **{name: by_bridge([hinge[:, k] for hinge in hinges]) for k, name in enumerate(_HINGE)},
        }
    )


def sampled_components(mean: Sequence[Component], numbers: Mapping[str, np.ndarray]) -> list[Component]:
    """The components again, from the ``NUMBERS`` of a ``sample_table``. Modes and sources stay those of the mean."""
    ends = np.cumsum([len(part.states) for part in mean])
    columns = {name: values.reshape(-1, ends[-1]) for name, values in numbers.items()}
    found = []
    for part, end in zip(mean, ends, strict=True):
        own = {name: values[:, end - len(part.states) : end] for name, values in columns.items()}
        hinge = None if part.hinge is None else np.column_stack([own[name][:, 0] for name in _HINGE])
        found.append(
            replace(part, median=own["median"], dispersion=own["dispersion"], scale=own["scale"][:, 0], hinge=hinge)
        )
    return found


def carrying(analyses: pa.Table, capacities: pa.Table) -> pa.Table:
    """One table that travels and is stored as any other: its first row holds the capacities, serialised."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, capacities.schema) as writer:
        writer.write_table(capacities)
    cells = [sink.getvalue().to_pybytes(), *[None] * (len(analyses) - 1)]
    return analyses.append_column(CARRIED, pa.array(cells, pa.large_binary()))


def set_apart(table: pa.Table) -> tuple[pa.Table, pa.Table | None]:
    """The analyses of one or more chunks, and the capacities that they carry, if any."""
    if CARRIED not in table.column_names:
        return table, None
    carried = [pa.ipc.open_stream(cell.as_buffer()).read_all() for cell in table[CARRIED].drop_null()]
    return table.drop_columns(CARRIED), pa.concat_tables(carried)
