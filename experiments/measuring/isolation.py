"""Calls in a child process, so that one which hangs, crashes or eats memory costs only its own result."""

import faulthandler
import multiprocessing
import os
import resource
import signal
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from finetsp.algorithms.model.errors import TooLargeError
from finetsp.experiments.measuring.processes import die_with_parent

_NOTE_LENGTH = 200


@dataclass(frozen=True)
class Outcome:
    status: str
    value: Any = None
    note: str = ""


def _serve(connection: Connection, log: Path, memory: int) -> None:
    die_with_parent()
    with open(log, "a") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    faulthandler.enable(2)
    if sys.platform == "linux":
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        limit = psutil.Process().memory_info().vms + memory
        resource.setrlimit(resource.RLIMIT_AS, (limit if hard < 0 else min(limit, hard), hard))
    while True:
        function, arguments = connection.recv()
        try:
            outcome = Outcome("ok", function(*arguments))
        except TooLargeError as error:
            outcome = Outcome("skipped", note=str(error))
        except (Exception, SystemExit) as error:
            traceback.print_exc()
            note = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
            outcome = Outcome("error", note=" ".join(note.split())[:_NOTE_LENGTH])
        sys.stdout.flush()
        sys.stderr.flush()
        connection.send(outcome)


class Worker:
    """One child at a time, replaced after any fault. It is forked, so it starts with the imports done."""

    def __init__(self, log: Path, memory_gib: float) -> None:
        self._log, self._memory = log, int(memory_gib * 2**30)
        self._process: Any = None
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("")

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    @property
    def running(self) -> bool:
        return self._process is not None

    def stop(self) -> None:
        if self.running:
            self._process.kill()
            self._process.join()
            self._connection.close()
            self._process = None

    def call(self, what: str, timeout: float, function: Callable[..., Any], *arguments: Any) -> Outcome:
        if not self.running:
            context = multiprocessing.get_context("fork")
            self._connection, far_end = context.Pipe()
            self._process = context.Process(target=_serve, args=(far_end, self._log, self._memory))
            self._process.start()
            far_end.close()
        try:
            self._connection.send((function, arguments))
            late = Outcome("timeout", note=f"no answer within {timeout:g} s")
            outcome: Outcome = self._connection.recv() if self._connection.poll(timeout) else late
        except (EOFError, OSError):
            self._process.join(5)
            code = self._process.exitcode or 0
            cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
            outcome = Outcome("error", note=f"the process crashed ({cause})")
        if outcome.status in ("timeout", "error"):
            self.stop()
        if outcome.status != "ok":
            self.write(f"{what}: {outcome.status}: {outcome.note}")
        return outcome

    def write(self, line: str) -> None:
        with open(self._log, "a", encoding="utf-8") as file:
            print(line, file=file)
