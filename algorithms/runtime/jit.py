"""How kernels are compiled and cached.

Kernels allocate nothing: their Python callers hand them arrays. That lets Numba's reference counting be
switched off, which otherwise dominates both the compile time and the inner loops of pointer structures.
"""

import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event
from numpy.typing import NDArray

from finetsp.algorithms.runtime.sources import source_digest

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

BOUNDS_CHECKED = bool(numba.config.BOUNDSCHECK)
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def cache_root() -> Path:
    """The folder of compiled kernels. It is safe to delete."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen, "finetsp") if chosen else platformdirs.user_cache_path("finetsp")


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk.

    Numba's own cache key misses both a changed callee in another file and the bounds-check switch.
    """
    compiled = numba.njit(**_OPTIONS)(function)
    folder = source_digest(function.__module__) + ("-checked" if BOUNDS_CHECKED else "")
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_root() / folder)
    try:
        compiled.enable_caching()
    except RuntimeError:
        logging.getLogger("finetsp").debug("no writable cache folder for %s", function.__name__)
    finally:
        numba.config.CACHE_DIR = previous
    return cast(F, compiled)


def helper(function: F) -> F:
    """Compile a function that only kernels call."""
    return cast(F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inline(function: F) -> F:
    """Compile a small function into the body of each kernel that calls it."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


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
