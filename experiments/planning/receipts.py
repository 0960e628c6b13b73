"""What each job read and wrote, with checksums: a check that what is there is what the results were made from.

Snakemake decides what to run. It cannot know that a table was edited, or that a file was cut short.
"""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from finetsp.experiments.planning.tracking import file_digest
from finetsp.files.writing import write_text

SUFFIX = ".receipt"
_REDRAWN = (".png", ".pdf", ".html")  # People may draw these again themselves. No figure of a table comes from them.


class _Receipt(NamedTuple):
    redo: str  # What to delete to have the job done again.
    read: dict[str, str]  # Checksums, by the path from the results' folder.
    wrote: dict[str, str]


def _checksum(path: Path) -> str:
    if path.suffix in _REDRAWN:
        return "any"
    return file_digest(path) if path.is_file() else "missing"


def write_receipt(path: Path, results: Path, read: Iterable[Path], wrote: Iterable[Path], redo: Path) -> None:
    def checksums(files: Iterable[Path]) -> dict[str, str]:
        return {os.path.relpath(file, results): _checksum(file) for file in files}

    receipt = _Receipt(os.path.relpath(redo, results), checksums(read), checksums(wrote))
    write_text(path, json.dumps(receipt._asdict(), indent=1) + "\n")


def _makers(results: Path) -> dict[str, _Receipt]:
    """By the file that was written. A timing job's output is its receipt itself."""
    makers: dict[str, _Receipt] = {}
    for path in (*results.glob(f"plan/**/*{SUFFIX}"), *results.glob(f"raw/*/*/*{SUFFIX}")):
        try:
            receipt = _Receipt(**json.loads(path.read_text(encoding="utf-8")))
        except (ValueError, TypeError, OSError):
            continue  # What it made then has no maker, and is reported.
        makers |= dict.fromkeys([*receipt.wrote, os.path.relpath(path, results)], receipt)
    return makers


def _faults(results: Path, name: str, makers: dict[str, _Receipt], seen: set[str]) -> Iterator[str]:
    """The earliest cause comes first."""

    def shown(path: str) -> str:
        return os.path.normpath(results / path)

    if name.startswith("plan" + os.sep):
        return
    if name not in makers:
        yield f"{shown(name)} was not made by this workflow. Delete it, and run again"
        return
    receipt = makers[name]
    if receipt.redo in seen:
        return
    seen.add(receipt.redo)
    for source in receipt.read:
        yield from _faults(results, source, makers, seen)
    advice = f"Delete {shown(receipt.redo)}, and run again"
    for path, checksum in receipt.wrote.items():
        if _checksum(results / path) != checksum:
            yield f"{shown(path)} was changed or damaged after it was made. {advice}"
    for path, checksum in receipt.read.items():
        if _checksum(results / path) != checksum:
            yield f"{shown(name)} is older than {shown(path)}, from which it is made. {advice}"


def first_fault(results: Path, files: Iterable[Path]) -> str:
    """One line on the first of these files, or of those behind them, that is not as it was made. Or else ""."""
    makers, seen = _makers(results), set[str]()
    faults = (fault for file in files for fault in _faults(results, os.path.relpath(file, results), makers, seen))
    return next(faults, "")
