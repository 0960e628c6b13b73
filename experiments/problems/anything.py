"""What an experiment without a `problem` poses: any object goes in, and any result comes out."""

import hashlib
import pickle
import zlib
from collections.abc import Iterator, Mapping, Set
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.problems.base import TEXT_SUFFIX, Answer, Problem, Solver, Trial, require


def _as_text(value: Any) -> str:
    """Equal values give the same text in every process. Lists, tuples and arrays count as one kind."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    if isinstance(value, int):
        return str(value) if value.bit_length() < 10_000 else hex(value)  # Python refuses longer decimals.
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_as_text, value))}]"
    if isinstance(value, Set):
        return f"{{{', '.join(sorted(map(_as_text, value)))}}}"
    if isinstance(value, Mapping):
        return f"{{{', '.join(sorted(f'{_as_text(key)}: {_as_text(each)}' for key, each in value.items()))}}}"
    if hasattr(value, "__array__"):  # The text of a large data frame leaves rows out.
        return _as_text(np.asarray(value))
    if type(value).__repr__ is object.__repr__:  # That text would be its address.
        return f"{type(value).__name__}({_as_text(value.__getstate__())})"
    return repr(value)


class Anything(Problem):
    suffix = ".pickle"
    warm_up_size = Problem.trivial_size  # Its cost may be exponential.

    def store(self, generated: Any, path: Path, as_text: bool) -> int:
        path.write_bytes(content := pickle.dumps(generated))
        if as_text and not isinstance(generated, str | bytes):
            raise InputError(f"a command reads text, and this family returned a {type(generated).__name__}")
        if as_text:
            path.with_suffix(TEXT_SUFFIX).write_bytes(generated.encode() if isinstance(generated, str) else generated)
        return zlib.crc32(content)

    def instance(self, generated: Any, n: int | None) -> Any:
        return generated

    def load(self, path: Path) -> tuple[Any, ...]:
        """The instance as a pickle. That of an `input` command is the text that it printed."""
        if path.exists():
            return (path.read_bytes(),)
        return (pickle.dumps(path.with_suffix(TEXT_SUFFIX).read_text(encoding="utf-8")),)

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        return Trial(lambda: (pickle.loads(arguments[0]),), method)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        """A text or a whole number agrees with a command that prints it as a line."""
        require(not isinstance(result, Iterator), "it returned an iterator, whose work is not timed; return a list")
        text = result if isinstance(result, str) else _as_text(result)
        line = text.removesuffix("\n") + "\n"
        digest = hashlib.sha256(line.encode(errors="backslashreplace")).hexdigest()
        return Answer(f"output {digest[:12]}", shown=text if len(text) <= 40 else f"{text[:40]}…")
