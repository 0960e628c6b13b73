"""How kernels are compiled and cached.

Kernels allocate nothing: their Python callers hand them arrays. That lets Numba's reference counting be
switched off, which otherwise dominates both the compile time and the inner loops of pointer structures.
"""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numpy.typing import NDArray

from finetsp.algorithms.runtime.errors import InputError

if numba.config.DISABLE_JIT:
    raise InputError("NUMBA_DISABLE_JIT is set, but the kernels use instructions that exist only compiled; unset it")

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

as_index: Any = numba.int64  # In kernels, `int` keeps a narrow type, and each callee would be compiled for that too.

BOUNDS_CHECKED = bool(numba.config.BOUNDSCHECK)
_NEWEST_NUMBA = (0, 68)  # As in pyproject.toml, which an install can be told to ignore.
_IS_TESTED = numba.version_info.short <= _NEWEST_NUMBA  # A later one may give its internals another meaning.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def _kernel_cache() -> Any:
    """Our cache's class, or None."""
    if _IS_TESTED:
        from finetsp.algorithms.runtime.cache import KernelCache

        return KernelCache
    cause = f"Numba {numba.__version__} is newer than any that we have tested"
    logging.getLogger("finetsp").warning(f"finetsp: {cause}, so every run compiles its kernels again")
    return None


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    compiled = numba.njit(**_OPTIONS)(function)
    if _kernel_cache():
        compiled._cache = _kernel_cache()(function)  # As `enable_caching` does with Numba's own.
    return cast(F, compiled)


def _callee(function: F, **options: Any) -> F:
    """Numba would compile it again for each constant argument."""
    compiled = numba.njit(no_cpython_wrapper=True, **options, **_OPTIONS)(function)
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda types, keywords: resolve(tuple(map(numba.types.unliteral, types)), keywords)
    return cast(F, compiled)


def _quick_compiler() -> Any:
    """Ours, which leaves the optimising to the kernel; or else Numba's own."""
    if _IS_TESTED:
        from finetsp.algorithms.runtime.callees import CalleeCompiler

        return CalleeCompiler
    return numba.core.compiler.Compiler


def helper(function: F) -> F:
    """Compile a function that only kernels call."""
    return _callee(function, pipeline_class=_quick_compiler())


def inline(function: F) -> F:
    """Compile a small function into the body of each kernel that calls it."""
    return _callee(function, forceinline=True, pipeline_class=_quick_compiler())


def hot_loop(function: F) -> F:
    """As `inline`, but optimise it by itself first. That compiles longer, and makes some loops a tenth faster."""
    return _callee(function, forceinline=True)


class _CompileNotice(event.Listener):
    """Says once per process why a call is slow."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("finetsp."):
            self.said = True
            logging.getLogger("finetsp").warning("finetsp: compiling kernels; later runs reuse them")

    def on_end(self, ended: Any) -> None:
        """Nothing is left to say."""


event.register("numba:compile", _CompileNotice())
