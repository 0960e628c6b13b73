"""Any program, as a command that reads its instance on standard input. Its answer is a checksum of its output."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.problems.base import Answer, Problem, Solver, Trial, WrongAnswerError, as_number
from finetsp.experiments.processes import adopt_orphans, kill_descendants

_MOST_INPUT = 2 << 30


class CommandError(Exception):
    """A command that failed."""


class _Tail:
    """The end of what a command prints, which may be a flood."""

    def __init__(self) -> None:
        self._data = b""

    def add(self, piece: bytes) -> None:
        self._data = (self._data + piece)[-2000:]

    @property
    def text(self) -> str:
        return self._data.decode(errors="replace").strip()


def _words(code: Named, n: object, seed: object) -> list[str]:
    return [word.replace("{n}", str(n)).replace("{seed}", str(seed)) for word in code.command]


def words_for(code: Named, instance: Path) -> list[str]:
    return _words(code, *instance.stem.split("-")[:2])


def _run(words: Sequence[str], code: Named, instance: Path, **readers: Callable[[bytes], Any]) -> int:
    """Run to the end, and end whatever is left behind. One of `stdout` and `stderr` may be read, in pieces."""
    adopt_orphans()
    streams: Any = {name: subprocess.PIPE if name in readers else subprocess.DEVNULL for name in ("stdout", "stderr")}

    def drain(name: str) -> None:
        with getattr(process, name) as pipe:
            while piece := pipe.read(1 << 16):
                readers[name](piece)

    with open(instance, "rb") as stdin, ThreadPoolExecutor(1) as pool:
        process = subprocess.Popen(words, stdin=stdin, cwd=code.folder, **streams)
        drained = [pool.submit(drain, name) for name in readers]
        process.wait()
        kill_descendants()
    for future in drained:
        future.result()
    return process.returncode


def run_quietly(words: Sequence[str], code: Named, instance: Path, **readers: Callable[[bytes], Any]) -> None:
    """A command that fails is run once more, for its last words."""
    if status := _run(words, code, instance, **readers):
        tail = _Tail()
        _run(words, code, instance, stderr=tail.add)
        print(tail.text, file=sys.stderr)
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        raise CommandError(": ".join([str(cause), *tail.text.splitlines()[-1:]]))


def save_input(family: Named, n: int, seed: int, path: Path) -> None:
    def keep(piece: bytes) -> None:
        if file.write(piece) and file.tell() > _MOST_INPUT:
            file.truncate(0)
            raise CommandError("the input is over the limit of 2 GiB")

    with open(path, "wb") as file:
        if family.command:
            run_quietly(_words(family, n, seed), family, Path(os.devnull), stdout=keep)


def _call(code: Named, instance: Path) -> Named:
    run_quietly(words_for(code, instance), code, instance)
    return code


class Programs(Problem):
    suffix = ".txt"

    def load(self, path: Path) -> tuple[Any, ...]:
        return (path,)

    def users_method(self, method: Named) -> Solver:
        return partial(_call, method)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        digest = hashlib.sha256()
        run_quietly(words_for(result, arguments[0]), result, arguments[0], stdout=digest.update)
        return Answer(f"output {digest.hexdigest()[:12]}")

    def peak_bytes(self, trial: Trial, prepared: tuple[Any, ...]) -> int | None:
        """The resident size. A process inherits its parent's peak, so the small `setsid` starts it and leaves."""
        if sys.platform != "linux" or not shutil.which("setsid"):
            return None
        code = trial.run.args[0]  # type: ignore[attr-defined]
        adopt_orphans()
        with open(prepared[0], "rb") as stdin:
            quiet: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            subprocess.run(["setsid", "--fork", *words_for(code, prepared[0])], stdin=stdin, cwd=code.folder, **quiet)
        peak = 0
        while True:  # Among the orphans, the command is the leader of its session.
            pid = os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOWAIT).si_pid  # type: ignore[union-attr]
            leads, peak = os.getsid(pid) == pid, max(peak, os.wait4(pid, 0)[2].ru_maxrss)
            if leads:
                kill_descendants()
                return 1024 * peak


class Rivals(Programs):
    """Commands on one of our problems. They read the instance as text, and the last line they print is the answer."""

    def load(self, path: Path) -> tuple[Any, ...]:
        return (path.with_suffix(Programs.suffix),)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        tail = _Tail()
        run_quietly(words_for(result, arguments[0]), result, arguments[0], stdout=tail.add)
        last_line = "".join(tail.text.splitlines()[-1:]).strip()
        for kind in (int, float):
            with suppress(ValueError):
                return Answer(as_number(kind(last_line), "a number"))
        raise WrongAnswerError(f"the last line that it printed is no number: {last_line[:40]!r}")
