"""Functions named as `module:function`: ours, or a user's in a file beside the config."""

import ast
import glob
import hashlib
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
from finetsp.algorithms.runtime.imports import imported_names
from finetsp.algorithms.runtime.sources import module_source
from finetsp.experiments.planning.jobs import Named


def load(reference: str, folder: str | None = None) -> Callable[..., Any]:
    module, _, name = reference.partition(":")
    if folder is not None and os.path.abspath(folder) not in sys.path:
        sys.path.insert(0, os.path.abspath(folder))
        sys.dont_write_bytecode = True  # Bytecode goes stale unnoticed when two edits share a second.
    return getattr(importlib.import_module(module), name)


def _find(module: str, path: list[str]) -> Path | None:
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
    file = _find(module, [folder, *sys.path])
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
        file = _find(module, [folder, *sys.path])
        source = importlib.util.decode_source(file.read_bytes()) if file and file.suffix == ".py" else ""
    return _summaries(source).get(name, "")


@cache
def _summaries(source: str) -> dict[str, str]:
    summaries = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            summaries[node.name] = " ".join((ast.get_docstring(node) or "").split())
    return summaries


def _program(word: str, folder: str) -> str | None:
    return shutil.which(os.path.join(folder, word) if os.sep in word else word)


def check_command(words: Sequence[object], folder: str) -> tuple[str, ...]:
    command = tuple(map(str, words))
    if command and "{" not in command[0] and not _program(command[0], folder):
        raise InputError(f"no program {command[0]!r}; one beside the config is written ./NAME, and must be executable")
    return command


def file_digest(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def dependencies(patterns: Sequence[str], folder: str) -> list[Path]:
    """The files that these globs match. A folder stands for all that it holds."""
    files = []
    for pattern in patterns:
        matches = [Path(folder, match) for match in glob.glob(pattern, root_dir=folder, recursive=True)]
        if not matches:
            raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
        files += [file for match in matches for file in (match, *match.rglob("*"))]
    return sorted({file for file in files if file.is_file() and "__pycache__" not in file.parts})


def _with_imports(module: str, file: Path, folder: str) -> list[Path]:
    """A Python file, and those in the folder that it imports, directly or not."""
    found, pending = {module: file}, [module]
    while pending:
        name = pending.pop()
        package = name if found[name].stem == "__init__" else name.rpartition(".")[0]
        for imported in imported_names(found[name].read_bytes(), package):
            source = _find(imported, [folder])
            if source and imported not in found:
                found[imported] = source
                pending.append(imported)
    return [found[name] for name in sorted(found)]


def _command_files(command: Sequence[str], folder: str) -> list[Path]:
    named = [Path(_program(command[0], folder) or ""), *(Path(folder, word) for word in command[1:])]
    files = []
    for file in named:
        if os.path.isfile(file) and os.access(file, os.R_OK):
            files += _with_imports(file.stem, file, str(file.parent)) if file.suffix == ".py" else [file]
    return files


def user_digest(code: Named) -> str:
    """A hash of the files that a user's function or command is known to depend on."""
    folder = code.folder or "."
    files = dependencies(code.depends, folder)
    if code.command:
        files += _command_files(code.command, folder)
    if code.function:
        module = code.function.partition(":")[0]
        file = _find(module, [folder, *sys.path])
        files += _with_imports(module, file, folder) if file else []
    listing = " ".join(f"{file.name}:{file_digest(file)}" for file in files)
    return hashlib.sha256(os.fsencode(listing)).hexdigest()[:16]
