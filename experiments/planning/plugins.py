"""Functions named as `module:function`: ours, or a user's in a file beside the config."""

import ast
import importlib
import importlib.machinery
import importlib.util
import os
import shutil
import symtable
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.sources import module_source
from finetsp.experiments.planning.jobs import Named


def load(reference: str, folder: str | None = None) -> Callable[..., Any]:
    module, _, name = reference.partition(":")
    if folder is not None and os.path.abspath(folder) not in sys.path:
        sys.path.insert(0, os.path.abspath(folder))
        sys.dont_write_bytecode = True  # Bytecode goes stale unnoticed when two edits share a second.
    return getattr(importlib.import_module(module), name)


def find_module(module: str, path: list[str]) -> Path | None:
    """A module's file, without running it or its packages."""
    spec, path = None, [os.path.abspath(folder) for folder in path]
    for part in module.split("."):
        spec = importlib.machinery.PathFinder.find_spec(part, path)
        if spec is None:
            return None
        path = list(spec.submodule_search_locations or [])
    return Path(spec.origin) if spec and spec.origin else None


def check_reference(reference: str, folder: str) -> None:
    """Catch a typo without importing the user's code, which may be slow or may crash."""
    module, _, name = reference.partition(":")
    file = find_module(module, [folder, *sys.path])
    if file is None:
        if importlib.util.find_spec(module.partition(".")[0]) and "." not in module:
            return  # Installed in a way that only its own finder knows.
        raise InputError(f"no module {module!r}: there is no {module.replace('.', '/')}.py beside the config")
    if file.suffix != ".py":
        return
    source = importlib.util.decode_source(file.read_bytes())
    try:
        symbols = symtable.symtable(source, file.name, "exec").get_symbols()
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{file.name} is not valid Python: {error}") from None
    bound = {symbol.get_name() for symbol in symbols if symbol.is_local() or symbol.is_declared_global()}
    if name not in bound and "__getattr__" not in bound and "import *" not in source:
        raise InputError(f"{file.name} defines no {name!r}")


def summary_of(reference: str, folder: str | None = None) -> str:
    """A function's docstring on one line, or "". The function's file is not run."""
    module, _, name = reference.partition(":")
    if folder is None:
        source = module_source(module) or ""
    else:
        file = find_module(module, [folder, *sys.path])
        source = importlib.util.decode_source(file.read_bytes()) if file and file.suffix == ".py" else ""
    return _summaries(source).get(name, "")


@cache
def _summaries(source: str) -> dict[str, str]:
    summaries = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            summaries[node.name] = " ".join((ast.get_docstring(node) or "").split())
    return summaries


def find_program(word: str, folder: str) -> str | None:
    return shutil.which(os.path.join(folder, word) if os.sep in word else word)


def file_of(code: Named) -> Path | None:
    """A user's module, or the program that a command starts."""
    folder = code.folder or "."
    if code.function:
        return find_module(code.function.partition(":")[0], [folder, *sys.path])
    program = find_program(code.command[0], folder) if os.sep in code.command[0] else None
    return Path(program) if program else None


def check_command(words: Sequence[object], folder: str) -> tuple[str, ...]:
    command = tuple(map(str, words))
    if command and "{" not in command[0] and not find_program(command[0], folder):
        raise InputError(f"no program {command[0]!r}; one beside the config is written ./NAME, and must be executable")
    return command
