"""Any program, as a command that reads its instance on standard input."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.problems.anything import Anything
from finetsp.experiments.problems.base import TEXT_SUFFIX, Answer, Problem, Solver, Trial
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


def _call(calls: Sequence[Named], text: Path) -> Sequence[Named]:
    for code in calls:
        run_quietly(code.command, code, text)
    return calls


class Commands(Problem):
    """A problem, as it is posed to a command."""

    def __init__(self, posed: Problem, method: Named) -> None:
        self._posed, self._method = posed, method

    def load(self, path: Path) -> tuple[Any, ...]:
        return (path,)

    def users_method(self, method: Named) -> Solver:
        return _call

    def calls(self, path: Path) -> list[Named]:
        """The command, with its words filled in for each of the problem's questions."""
        calls = []
        for question in self._posed.questions(path):
            words = _words(self._method, *path.stem.split("-")[:2])
            for name, value in question.items():
                words = [word.replace(f"{{{name}}}", value) for word in words]
            calls.append(replace(self._method, command=tuple(words)))
        return calls

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        prepared = self.calls(arguments[0]), arguments[0].with_suffix(TEXT_SUFFIX)
        return Trial(lambda: prepared, method)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer | None:
        """Without a problem, it is a checksum of the output. On one of ours, it is the last line."""
        text, lines = arguments[0].with_suffix(TEXT_SUFFIX), []
        if isinstance(self._posed, Anything):
            digest = hashlib.sha256()
            run_quietly(result[0].command, result[0], text, stdout=digest.update)
            return Answer(f"output {digest.hexdigest()[:12]}")
        for code in result:
            tail = _Tail()
            run_quietly(code.command, code, text, stdout=tail.add)
            lines.append("".join(tail.text.splitlines()[-1:]).strip())
        return self._posed.printed_answer(arguments[0], lines)

    def peak_bytes(self, trial: Trial, prepared: tuple[Any, ...]) -> int | None:
        """The resident size. A process inherits its parent's peak, so the small `setsid` starts it and leaves."""
        if sys.platform != "linux" or not shutil.which("setsid"):
            return None
        (code, *_), text = prepared
        adopt_orphans()
        with open(text, "rb") as stdin:
            quiet: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            subprocess.run(["setsid", "--fork", *code.command], stdin=stdin, cwd=code.folder, **quiet)
        peak = 0
        while True:  # Among the orphans, the command is the leader of its session.
            pid = os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOWAIT).si_pid  # type: ignore[union-attr]
            leads, peak = os.getsid(pid) == pid, max(peak, os.wait4(pid, 0)[2].ru_maxrss)
            if leads:
                kill_descendants()
                return 1024 * peak
