"""Compiling the functions that only kernels call, without machine code of their own.

Numba would optimise and emit each of them by itself, and then again inside every kernel that calls it. Python never
calls them, so we leave out the first time. Only the quick passes over each function stay, since without them some
kernels run up to 30% longer. This builds on Numba's internals.
"""

from typing import Any

from numba.core import codegen, compiler


class _WithoutEnvironments:
    """A code generator that does not look for a function's environment in its machine code."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def set_env(self, name: str, environment: Any) -> None:
        """There is no machine code to set it in."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)


class _UnemittedLibrary(codegen.JITCodeLibrary):
    @property
    def codegen(self) -> _WithoutEnvironments:
        return _WithoutEnvironments(self._codegen)

    def _optimize_final_module(self) -> None:
        """The kernel that links this library optimises it."""

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class CalleeCompiler(compiler.Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        unemitted = _UnemittedLibrary(target_context.codegen(), "callee")
        super().__init__(typing_context, target_context, unemitted, *others)
