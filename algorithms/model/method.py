"""A method, declared once. The library, the workflow, the figures and the report all read this record."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

Origin = Literal["classic", "paper", "ours"]


@dataclass(frozen=True)
class Method:
    name: str
    function: Callable[..., Any]
    origin: Origin
    departure: str = ""  # How it differs from the paper, in whole sentences.
    label: str = ""  # What tables and legends call it, where its origin alone would mislead.


def by_name(*methods: Method) -> dict[str, Method]:
    """A problem's methods. The classic one comes first, and is the baseline of the others."""
    return {method.name: method for method in methods}
