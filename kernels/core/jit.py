"""The decorators that compile kernels, and the cache behind them.

Numba's own cache misses a change to a callee in another file. So each kernel is cached in a folder named
after the sources of its module and of every kernel module that it imports. The folder is the user's, which
lets a read-only installation work.
"""

import ast
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from kernels.core.parts import OPTIONS, ByLayout, Part
from kernels.core.places import cache_roots

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(sys.modules["kernels"].__path__[0])


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, Part(function, inline=False))


def inlined(function: Function) -> Function:
    """Like ``inner``, for a small function that must melt into its caller's loop."""
    return cast(Function, Part(function, inline=True))


def by_layout(declared: Callable[..., Any]) -> Any:
    """Declare a kernel whose first argument's layout chooses, at compile time, among those ``register``ed."""
    return ByLayout(declared)


class _Cache(FunctionCache):
    """Loads machine code without Numba's compiler, which takes a quarter of a second to set itself up."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk."""
    dispatcher = numba.njit(function, **OPTIONS)
    folder = cache_folder(function.__module__)
    if folder is not None:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = previous
    return dispatcher


@cache
def cache_folder(module: str) -> Path | None:
    """Where the kernels of ``module`` are cached; None if no place can be written."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version}".encode())
    for source in sorted(_sources(module)):
        digest.update(source.read_bytes())
    for root in [*cache_roots(), _PACKAGE / "__pycache__"]:
        folder = root / f"{module}-{digest.hexdigest()[:16]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _sources(module: str) -> set[Path]:
    """The file of a kernel module, and of every other that it imports, directly or not."""
    found: set[Path] = set()
    waiting = [module]
    while waiting:
        for source in _files(waiting.pop()) - found:
            found.add(source)
            waiting += _imports(source)
    return found


@cache
def _files(name: str) -> set[Path]:
    """The source of the kernel module or package of this dotted name; none, if it is something else."""
    package, *parts = name.split(".")
    place = os.path.join(_PACKAGE, *parts)
    sources = (f"{place}.py", os.path.join(place, "__init__.py")) if package == "kernels" else ()
    return {path for path in map(Path, filter(os.path.isfile, sources)) if path.is_relative_to(_PACKAGE)}


@cache
def _imports(source: Path) -> list[str]:
    """The dotted names that a file imports, in any form of the statement. Some are not modules."""
    package = ["kernels", *source.relative_to(_PACKAGE).parent.parts]
    text, names = source.read_text("utf-8"), []
    end = text.find("\n\n\n", text.rfind("import "))  # what follows the imports is slow to parse
    for statement in ast.parse(text[:end] if end > 0 else text).body:
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            parents = package[: len(package) + 1 - statement.level] if statement.level else []
            origin = ".".join([*parents, *filter(None, [statement.module])])
            names += [origin, *(f"{origin}.{alias.name}" for alias in statement.names)]
    return names
