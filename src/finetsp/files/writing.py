"""Writing a file whole or not at all."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from finetsp.files.text import PathLike


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A temporary name to write to, which becomes `path` only if the block ends well."""
    target = Path(path)
    if target.exists() and not target.is_file() and not target.is_dir():  # Such as a pipe or /dev/stdout.
        yield target
        return
    target = target.resolve()
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".writing-") as folder:
        yield Path(folder, target.name)
        os.replace(Path(folder, target.name), target)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def text_cell(text: str) -> str:
    """For a CSV file: one line of UTF-8. What a spreadsheet would run as a formula gets an apostrophe."""
    text = " ".join(text.split()).encode(errors="backslashreplace").decode()
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "'")) else text
