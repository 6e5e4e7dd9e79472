"""Compiling a kernel once, before any thread or other process needs it."""

import gc
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

import numpy as np

from kernels.core.jit import cache_folder


def compile_kernel(kernel: Any, arguments: tuple[Any, ...], announce: Callable[[], None] = lambda: None) -> None:
    """Call ``kernel`` on an empty job. Processes that fill a cold cache together can crash, so they queue."""
    if kernel.signatures:
        return
    from filelock import FileLock

    folder = cache_folder(kernel.__module__)
    if folder is None or not any(folder.rglob(f"*{kernel.__name__}-*.nbc")):
        announce()
    collecting = gc.isenabled()
    gc.disable()  # the compiler makes many objects and little garbage
    try:
        with FileLock(folder / "lock") if folder else nullcontext():
            kernel(*arguments)
    finally:
        if collecting:
            gc.enable()


def read_only(ground: np.ndarray) -> np.ndarray:
    """One type for Numba, wherever the array came from."""
    ground = ground.view()
    ground.flags.writeable = False
    return ground
