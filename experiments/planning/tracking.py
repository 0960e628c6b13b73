"""The files that a user's function or command is known to read, and noticing when they change."""

import glob
import hashlib
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.imports import imported_names
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.plugins import find_module, find_program

_PLACEHOLDER = re.compile(r"\{(?:n|seed|k)\}")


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
            source = find_module(imported, [folder])
            if source and imported not in found:
                found[imported] = source
                pending.append(imported)
    return [found[name] for name in sorted(found)]


def _module_files(module: str, folder: str, path: list[str]) -> list[Path]:
    file = find_module(module, path)
    return _with_imports(module, file, folder) if file else []


def _named_by(word: str, folder: str) -> list[Path]:
    """The files that a word may name, at any size. So may what follows an equals sign, as in --file=d.txt."""
    files = []
    for name in {word, word.partition("=")[2]} - {""}:
        parts = _PLACEHOLDER.split(name)
        matches = glob.glob("*".join(map(glob.escape, parts)), root_dir=folder)
        files += [Path(folder, match) for match in matches if re.fullmatch(r"\d+".join(map(re.escape, parts)), match)]
    return files


def _command_files(command: Sequence[str], folder: str) -> list[Path]:
    files = []
    named = [Path(find_program(command[0], folder) or "")]
    for before, word in pairwise(command):
        named += _named_by(word, folder)
        if before == "-m":
            files += _module_files(word, folder, [folder]) + _module_files(f"{word}.__main__", folder, [folder])
    for file in named:
        if os.path.isfile(file) and os.access(file, os.R_OK):
            files += _with_imports(file.stem, file, str(file.parent)) if file.suffix == ".py" else [file]
    return files


def with_tracked_files(code: Named) -> Named:
    """Those in the config's folder are named from the working folder, so that both can move together."""
    if code.folder is None:
        return code
    files = dependencies(code.depends, code.folder)
    if code.command:
        files += _command_files(code.command, code.folder)
    if code.function:
        files += _module_files(code.function.partition(":")[0], code.folder, [code.folder, *sys.path])
    tracked = {}
    for file in map(Path, map(os.path.abspath, files)):
        name = os.path.relpath(file) if file.is_relative_to(os.path.abspath(code.folder)) else str(file)
        tracked[name] = file_digest(file)
    return replace(code, tracked=tuple(sorted(tracked.items())))


def _stamps(names: Sequence[str]) -> dict[str, int | None]:
    """The time of the last change, which putting a file back does not restore."""
    return {name: os.stat(name).st_ctime_ns if os.path.exists(name) else None for name in names}


@contextmanager
def unchanged(users: Sequence[Named], rehearse: Callable[[], object]) -> Iterator[None]:
    """Refuse the block's results if a tracked file was at any time not what the job's description says.

    A program may also name a file that it writes. So after a change we `rehearse` it once more, to see which it does.
    """
    described = {name: digest for code in users for name, digest in code.tracked}
    before = _stamps(list(described))
    changed = {name for name, stamp in before.items() if stamp is None or file_digest(Path(name)) != described[name]}
    yield
    after = _stamps(list(described))
    changed |= {name for name in described if after[name] != before[name]}
    if changed:
        rehearse()
        read_only = sorted(name for name, stamp in _stamps(list(changed)).items() if stamp == after[name])
        if read_only:
            raise InputError(f"{read_only[0]} changed during the run, so these timings are not kept. Run again")
