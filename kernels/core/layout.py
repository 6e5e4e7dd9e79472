"""How the records that kernels read and write are declared. Values are SI, and tension is positive.

A record reaches a kernel as one pointer, and its fixed-size arrays cannot overlap, which lets the compiler
vectorise the loops over a section's points. Each layout is declared beside the kernels that work on it.
"""

from typing import Any

import numpy as np

Record = Any  # one element of an array whose type was made by ``layout``

MAX_POINTS = 264  # of a section bent about one axis
BLOCK = 4  # points in a vector
LINE = 128  # bytes; no vector is longer
PAIR = np.dtype(("f8", (2,)))

OK, COLLAPSED, FAILED = 0, 1, 2  # an analysis ended; the structure gave way; the solver gave up


def layout(
    *, floats: str = "", integers: str = "", per_point: str = "", capacity: int = MAX_POINTS, **others: Any
) -> np.dtype:
    """A record type from space-separated field names."""
    fields: list[tuple[Any, ...]] = [(name, "f8") for name in floats.split()]
    fields += [(name, "i8") for name in integers.split()]
    fields += list(others.items())
    fields += [(name, "f8", (capacity,)) for name in per_point.split()]
    packed, offsets, size = np.dtype(fields), [], 0
    formats = [packed[name] for name, *_ in fields]
    for field in formats:
        offsets.append(size + -size % _boundary(field))
        size = offsets[-1] + field.itemsize
    size += -size % _boundary(packed)
    places: Any = {"names": packed.names, "formats": formats, "offsets": offsets, "itemsize": size}
    return np.dtype(places, align=True)


def _boundary(field: np.dtype) -> int:
    """The multiple of bytes at which a field starts. Arrays of several blocks start where a block loads fastest."""
    if field.names:
        return max(_boundary(field[name]) for name in field.names)
    return 8 * BLOCK if field.shape and field.shape[-1] > BLOCK and field.shape[-1] % BLOCK == 0 else 8


def aligned(shape: int | tuple[int, ...], kind: Any = float) -> np.ndarray:
    """Zeros that start where the processor can load any vector in one piece."""
    memory = np.zeros(np.prod(shape, dtype=int) * np.dtype(kind).itemsize + LINE, np.uint8)
    return np.ndarray(shape, kind, memory, -memory.ctypes.data % LINE)
