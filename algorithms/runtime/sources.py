"""Digests of source code, so that stale compiled kernels and stale measurements are noticed."""

import hashlib
import sys
from functools import cache
from pathlib import Path

from finetsp.algorithms.runtime.imports import imported_names

PACKAGE = Path(__file__).parents[2]  # In a clone without symlinks, this is the checkout itself.
CHECKOUT = (PACKAGE / "Snakefile").resolve().parent  # The clone; or the package itself, if it is installed.


@cache
def _module_file(module: str) -> Path | None:
    for root in sys.modules["finetsp"].__path__:
        stem = Path(root, *module.split(".")[1:])
        for path in (stem.with_suffix(".py"), stem / "__init__.py"):
            if module and path.is_file():
                return path
    return None


@cache
def module_source(module: str) -> str | None:
    file = _module_file(module)
    return file.read_text(encoding="utf-8") if file else None


@cache
def _imports(module: str) -> frozenset[str]:
    """Those within the package. Its top is left out: that only lists the public names, and loads none."""
    file = _module_file(module)
    if file is None:
        return frozenset()
    package = module if file.name == "__init__.py" else module.rpartition(".")[0]
    names = imported_names(module_source(module) or "", package)
    return frozenset(name for name in names if name.startswith("finetsp.") and _module_file(name))


@cache
def source_digest(*modules: str, within: tuple[str, ...] = ("finetsp.",)) -> str:
    """A hash of these modules of the package and of all that they import from it, directly or not.

    Only modules whose names start as one of `within` are followed.
    """
    reached, pending = set(modules), list(modules)
    while pending:
        new = {module for module in _imports(pending.pop()) - reached if module.startswith(within)}
        reached |= new
        pending += new
    text = "\0".join(module_source(module) or "" for module in sorted(reached))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
