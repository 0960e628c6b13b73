"""A job's description: its settings, and a digest of the code that it runs.

The digest of a description is in its file's name. So other settings or other code ask for a file that is missing,
and Snakemake makes it and all that follows from it, whatever the dates say.
"""

import hashlib
import json
from dataclasses import asdict, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from finetsp.files.writing import write_text

T = TypeVar("T")


class Description(NamedTuple):
    text: str
    digest: str


def describe(job: Any, code: str) -> Description:
    text = json.dumps({"job": job, "code": code}, default=asdict)
    return Description(text, hashlib.sha256(text.encode()).hexdigest()[:16])


def write_description(path: Path, text: str) -> None:
    """The job's other descriptions go, so that a change back is a change too."""
    path.parent.mkdir(parents=True, exist_ok=True)
    for other in path.parent.glob("*.json"):
        other.unlink()
    write_text(path, json.dumps(json.loads(text), indent=1) + "\n")


def rebuilt(kind: Any, value: Any) -> Any:
    if isinstance(kind, UnionType) and value is not None:  # An optional field.
        kind = get_args(kind)[0]
    if is_dataclass(kind) and callable(kind):
        return kind(**{name: rebuilt(hint, value[name]) for name, hint in get_type_hints(kind).items()})
    if get_origin(kind) is tuple:
        hints = get_args(kind)
        return tuple(rebuilt(hints[0 if ... in hints else at], item) for at, item in enumerate(value))
    return value


def read_job(path: Path, kind: type[T]) -> T:
    return rebuilt(kind, json.loads(path.read_text(encoding="utf-8"))["job"])


def described_code(path: Path) -> str:
    return str(json.loads(path.read_text(encoding="utf-8"))["code"])
