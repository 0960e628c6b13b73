"""A run's one list of checksums. Snakemake cannot know that a table was edited, or that a suite was cut short.

Each step adds lines for what it writes, and the last line on a file counts.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path

_LIST = "checksums.txt"
_UNKNOWN = "-"


def file_digest(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _listed(results: Path) -> dict[str, str]:
    lines = (results / _LIST).read_text(encoding="utf-8").splitlines() if (results / _LIST).exists() else []
    return {name: checksum for checksum, _, name in (line.partition("  ") for line in lines)}


def _lines(checksums: dict[str, str]) -> str:
    return "".join(f"{checksum}  {name}\n" for name, checksum in checksums.items())


@contextmanager
def listing(results: Path, *patterns: str) -> Iterator[None]:
    """For a step that writes the files of these globs. If it is killed, nothing is expected of them."""
    earlier = [name for name in _listed(results) if any(fnmatchcase(name, pattern) for pattern in patterns)]
    with open(results / _LIST, "a", encoding="utf-8") as file:
        file.write(_lines(dict.fromkeys(earlier, _UNKNOWN)))
        file.flush()
        yield
        written = [path for pattern in patterns for path in results.glob(pattern)]
        file.write(_lines({path.relative_to(results).as_posix(): file_digest(path) for path in written}))


def first_change(results: Path) -> str:
    """One line on the first file that is not as it was made, or "". Snakemake makes a deleted one again."""
    for name, checksum in _listed(results).items():
        path = results / name
        if checksum != _UNKNOWN and path.is_file() and file_digest(path) != checksum:
            to_redo = path.parent if name.startswith("raw/") else path
            return f"{path} was changed or damaged after it was made. Delete {to_redo}, and run again"
    return ""


def lacks_a_table(results: Path) -> bool:
    """Snakemake does not know the tables that a run has only if they have rows."""
    tables = [name for name, checksum in _listed(results).items() if checksum != _UNKNOWN and "/" not in name]
    return not all((results / name).exists() for name in tables)


def tidy(results: Path) -> None:
    """Leave one line for each file, as `sha256sum --check` reads them."""
    listed = sorted(_listed(results).items())
    kept = {name: checksum for name, checksum in listed if checksum != _UNKNOWN and (results / name).exists()}
    (results / _LIST).write_text(_lines(kept), encoding="utf-8")
