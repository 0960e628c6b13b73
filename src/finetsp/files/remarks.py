"""Remarks on anything doubtful. `account.py` has the line on what was read."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from finetsp.files.text import printable

READ_LOG = "finetsp.read"

_held: ContextVar[list[str] | None] = ContextVar("remarks", default=None)


def remark(message: str) -> None:
    held = _held.get()
    if held is None:
        logging.getLogger("finetsp").warning(f"finetsp: {printable(message)}")
    else:
        held.append(message)


@contextmanager
def remarks_if_read() -> Iterator[None]:
    """Hold remarks back, and drop them if the reading fails: a refusal is one line."""
    held: list[str] = []
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
    for message in dict.fromkeys(held):
        remark(message)
