"""Compiling a kernel once, before any thread or other process needs it."""

import gc
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import IO, Any, cast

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


@contextmanager
def compiling_meanwhile(compile_model: Callable[[Callable[[], None]], None]) -> Iterator[None]:
    """Have another process fill the cache with a model's kernels, if they are missing, while this one goes on.

    Numba compiles one kernel at a time in a process. Should the other fail, this one compiles them when it needs them.
    """

    def missing() -> None:
        raise LookupError

    try:
        compile_model(missing)
        other = None
    except LookupError:
        command = [sys.executable, "-P", "-c", "import pickle, sys; pickle.load(sys.stdin.buffer)(lambda: None)"]
        other = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        with suppress(OSError), cast(IO[bytes], other.stdin) as pipe:
            pickle.dump(compile_model, pipe)
    try:
        yield
    finally:
        if other:
            other.kill()
            other.wait()


def read_only(ground: np.ndarray) -> np.ndarray:
    """One type for Numba, wherever the array came from."""
    ground = ground.view()
    ground.flags.writeable = False
    return ground
