"""Keeping BLAS to one thread while a study runs.

Our matrices are small, and its idle threads spin on the cores that the analyses need.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_lock = threading.Lock()
_limit = ExitStack()
_users = 0  # the setting is the whole process's, so the last of several runs restores it


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Does nothing if the environment has chosen a number, as the command does."""
    global _users
    with _lock:
        if not _users and "OPENBLAS_NUM_THREADS" not in os.environ:
            _limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()


@cache
def _libraries() -> Any:
    """Those that are loaded, which by now include NumPy's and SciPy's."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
