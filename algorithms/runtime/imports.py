"""What a Python file imports, by its syntax tree. The file is not run."""

import ast
import importlib.util
from collections.abc import Iterator

_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. `ast.walk` would visit every expression too, and each command would wait for that."""
    for block in _BLOCKS:
        for statement in getattr(node, block, ()):
            yield statement
            yield from _statements(statement)


def _with_packages(module: str) -> list[str]:
    parts = module.split(".")
    return [".".join(parts[:length]) for length in range(1, len(parts) + 1)]


def imported_names(source: str | bytes, package: str) -> list[str]:
    """Every name that may be an imported module, with the packages above it. Relative names start at `package`."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return []  # Importing the file will report it.
    names = []
    for statement in _statements(tree):
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            try:
                parent = importlib.util.resolve_name("." * statement.level + (statement.module or ""), package)
            except ImportError:
                continue
            names += [f"{parent}.{alias.name}" for alias in statement.names]
    return list(dict.fromkeys(module for name in names for module in _with_packages(name)))
