"""Writing a file whole or not at all, and destroying nothing else."""

import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.text import PathLike

_FORMULA = ("=", "+", "-", "@", "'")  # A cell that starts so gets an apostrophe.


def is_open_as(path: Path, descriptor: int) -> bool:
    with suppress(OSError):
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    return False


def require_writable(path: Path) -> None:
    """Replacing a file needs no permission on it, and root has them all. So we look at its mode."""
    if path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & stat.S_IWUSR):
        raise InputError("this file is read-only")


def _stream_of(path: Path) -> Path | int | None:
    """A pipe, a device or one of our own open files, such as a log that /dev/stdout leads to."""
    for descriptor in (1, 2):
        if is_open_as(path, descriptor):
            return descriptor
    is_a_descriptor = path.absolute().parent.resolve().parts[-1:] == ("fd",) and path.name.isdigit()
    return path if path.exists() and (is_a_descriptor or not (path.is_file() or path.is_dir())) else None


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A temporary name to write to, which becomes `path` only if the block ends well. A stream is added to."""
    stream, target = _stream_of(Path(path)), Path(path).resolve()
    require_writable(target)
    with tempfile.TemporaryDirectory(dir=None if stream else target.parent, prefix=".writing-") as folder:
        temporary = Path(folder, Path(path).name)
        yield temporary
        if stream:
            sys.stdout.flush()
            with open(temporary, "rb") as content, open(stream, "ab", closefd=isinstance(stream, Path)) as file:
                shutil.copyfileobj(content, file)
            return
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def text_cell(text: str) -> str:
    """For a CSV file: one line of UTF-8. What a spreadsheet would run as a formula gets an apostrophe."""
    text = re.sub(r"[\t-\r]+", " ", text).strip().encode(errors="backslashreplace").decode()
    return f"'{text}" if text.startswith(_FORMULA) else text


def text_of_cell(cell: str) -> str:
    """What `text_cell` was given."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA) else cell
