"""The one place where a file's bytes become text, however it was saved."""

import gzip
import io
import json
import logging
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from bs4.dammit import UnicodeDammit

from finetsp.algorithms.runtime.errors import InputError

MAX_BYTES = 2 << 30
_CHUNK = 1 << 24

_DECORATIONS = re.compile(r"\x1b\[[\d;]*m|^```\w*$", re.MULTILINE)  # A terminal's colours, and a chat's fences.
# Control characters, those that turn the direction of writing, and halves of surrogate pairs.
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

PathLike = str | os.PathLike[str]

READ_LOG = "finetsp.read"  # The logger that is told what was read.


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put a file's name, or a config's key, before the message of any error in the block."""
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: {(error.strerror or str(error)).lower()}") from None


def _read_at_most(stream: IO[bytes] | gzip.GzipFile, what: str, keep: bool = True) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > MAX_BYTES:
            raise InputError(f"{what} is over the limit of 2 GiB")
        if keep:
            chunks.append(chunk)
    return b"".join(chunks)


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for "-", unpacked if it is gzipped."""
    if path == "-":
        data = _read_at_most(sys.stdin.buffer, "the input")
    elif Path(path).stat().st_size > MAX_BYTES:
        raise InputError("the file is over the limit of 2 GiB")
    else:
        with open(path, "rb") as file:
            data = _read_at_most(file, "the file")
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        if 1032 * len(data) > MAX_BYTES:  # Deflate's best ratio. Measure first, in constant memory.
            _read_at_most(gzip.GzipFile(fileobj=io.BytesIO(data)), "the unpacked content", keep=False)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None


def decode(data: bytes) -> str:
    """Text with "\\n" line ends. A legacy code page can only affect names and comments, never numbers."""
    decoded = UnicodeDammit(data, user_encodings=[json.detect_encoding(data), "cp1252", "latin-1"])
    text = (decoded.unicode_markup or "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("this is not a text file")
    if "\r" in text:
        text = re.sub(r"\r\r?\n?", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n").replace("\r", "\n")
    if "\x1b" in text or text.startswith("```"):
        text = _DECORATIONS.sub("", text)
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def remark(message: str) -> None:
    logging.getLogger("finetsp").warning(f"finetsp: {printable(message)}")


def excerpt(text: str) -> str:
    """A piece of a file, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def printable(text: str) -> str:
    """With escapes in place of whatever a terminal would obey or could not encode. Line breaks stay."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)
