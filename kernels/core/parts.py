"""Kernels that only other kernels call, compiled as parts of their caller.

Numba optimises each function together with all that it calls, and makes machine code of it. A kernel ten calls deep is
then compiled ten times. A part is only translated, and the entry that uses it is optimised once, as a whole.
"""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any

import numba
from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate

# Without the runtime (_nrt) a kernel cannot allocate, and passing an array costs no reference count.
# Sums may be reordered, so that they vectorise, but infinities and NaN keep their meaning.
OPTIONS = {
    "nogil": True,
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}


class _Unfinished(JITCodeLibrary):
    """Code that is linked into its callers as it is. If Numba renames these steps, compiling is only slower."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class Part:
    """A function that kernels call with positional arguments. Called from Python, it is compiled by itself."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        update_wrapper(self, function)
        self.function, self.inline = function, inline
        self.translated: dict[tuple[Any, ...], Any] = {}  # by the types of the arguments

    def __call__(self, *arguments: Any) -> Any:
        return self._alone(*arguments)

    @cached_property
    def _alone(self) -> Any:
        return numba.njit(self.function, **OPTIONS)

    def translation(self, kinds: tuple[Any, ...]) -> Any:
        """Numba's result for arguments of these types."""
        if kinds not in self.translated:
            typing, target, flags = cpu_target.typing_context, cpu_target.target_context, compiler.Flags()
            cpu_target.options.parse_as_flags(flags, OPTIONS | {"nopython": True, "forceinline": self.inline})
            flags.no_compile = flags.no_cpython_wrapper = True
            library = _Unfinished(target.codegen(), self.function.__name__)
            result = compiler.compile_extra(typing, target, self.function, kinds, None, flags, {}, library)
            target.insert_user_function(result.fndesc, result.fndesc, [library])
            self.translated[kinds] = result
        return self.translated[kinds]

    @cached_property
    def _numba_type_(self) -> Any:
        part = self

        class Typing(AbstractTemplate):
            key = part

            def generic(self, arguments: Any, keywords: Any) -> Any:
                if keywords:
                    raise TypeError(f"{part.function.__name__} takes its arguments by position")
                return part.translation(tuple(map(types.unliteral, arguments))).signature

            def get_impl_key(self, signature: Any) -> Any:
                return part.translation(signature.args).fndesc

        return types.Function(Typing)


class ByLayout(Part):
    """One name for the parts that do the same job on different kinds of record, chosen by the first argument."""

    def __init__(self, declared: Callable[..., Any]) -> None:
        super().__init__(declared, inline=False)
        self.kernels: dict[Any, Part] = {}

    def register(self, layout: Any) -> Callable[[Any], Any]:
        return lambda kernel: self.kernels.setdefault(numba.from_dtype(layout), kernel)

    def translation(self, kinds: tuple[Any, ...]) -> Any:
        return self.kernels[kinds[0]].translation(kinds)
