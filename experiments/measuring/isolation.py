"""Calls in a child process, so that one which hangs, crashes or eats memory costs only its own result."""

import errno
import faulthandler
import multiprocessing
import os
import resource
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

import psutil

from finetsp.algorithms.runtime.errors import TooLargeError, UnsuitableError, is_disk_full
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.processes import adopt_orphans, die_with_parent, kill_descendants

_NOTE_LENGTH = 200
_DISK_FULL = "disk full"


@dataclass(frozen=True)
class Outcome:
    status: str
    value: Any = None
    note: str = ""


def _serve(connection: Connection, code: Named, memory: int, parent: int) -> None:
    die_with_parent(parent)
    faulthandler.enable(2)
    if sys.platform == "linux":  # Programs such as Java reserve far more addresses than they use.
        kind = resource.RLIMIT_DATA if code.command else resource.RLIMIT_AS
        limit, hard = psutil.Process().memory_info().vms + memory, resource.getrlimit(kind)[1]
        resource.setrlimit(kind, (limit if hard < 0 else min(limit, hard), hard))
    connection.send(os.getpid())
    while True:
        function, arguments = connection.recv()
        try:
            outcome = Outcome("ok", function(*arguments))
        except (TooLargeError, UnsuitableError) as error:
            outcome = Outcome("skipped", note=str(error))
        except (Exception, SystemExit) as error:
            with suppress(OSError):
                traceback.print_exc()
            note = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
            outcome = Outcome(
                _DISK_FULL if is_disk_full(error) else "error", note=" ".join(note.split())[:_NOTE_LENGTH]
            )
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        connection.send(outcome)


def _guard(connection: Connection, code: Named, memory: int, parent: int) -> None:
    """Serve a user's code from a process group of its own, and end all that it started when it or the run ends."""
    os.setsid()
    adopt_orphans()
    guard = os.getpid()
    if not (server := os.fork()):
        try:
            os.setpgid(0, 0)
            _serve(connection, code, memory, guard)
        finally:
            os._exit(1)
    connection.close()
    signal.signal(signal.SIGTERM, lambda *_: os.kill(server, signal.SIGKILL))
    die_with_parent(parent, signal.SIGTERM)
    status = os.waitstatus_to_exitcode(os.waitpid(server, 0)[1])
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with suppress(OSError):
        os.killpg(server, signal.SIGKILL)
    kill_descendants()
    os._exit(status if status >= 0 else 128 - status)


class Worker:
    """One child at a time, replaced after any fault. It is forked, so it starts with the imports done.

    Between calls a user's code is suspended, with all that it started, so that it takes no time from others.
    """

    def __init__(self, code: Named, memory_gib: float) -> None:
        self._code, self._memory = code, int(memory_gib * 2**30)
        self._process: Any = None

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    @property
    def running(self) -> bool:
        return self._process is not None

    def stop(self) -> None:
        if self.running:
            self._process.terminate()
            self._process.join()
            self._connection.close()
            self._process = None

    def _start(self) -> None:
        context = multiprocessing.get_context("fork")
        self._connection, far_end = context.Pipe()
        target = _serve if self._code.built_in else _guard
        self._process = context.Process(target=target, args=(far_end, self._code, self._memory, os.getpid()))
        self._process.start()
        far_end.close()
        self._server = self._connection.recv()

    def _signal(self, how: int) -> None:
        if not self._code.built_in:
            os.killpg(self._server, how)

    def call(self, what: str, timeout: float, function: Callable[..., Any], *arguments: Any) -> Outcome:
        outcome = Outcome("timeout", note=f"no answer within {timeout:g} s")
        try:
            if not self.running:
                self._start()
            self._signal(signal.SIGCONT)
            self._connection.send((function, arguments))
            if self._connection.poll(min(timeout, 2e6)):  # The system counts milliseconds in 32 bits.
                outcome = self._connection.recv()
            self._signal(signal.SIGSTOP)
        except (EOFError, OSError):
            self._process.join(5)
            code = self._process.exitcode or 0
            cause = signal.strsignal(abs(code) % 128) if code < 0 or 128 < code < 160 else f"exit status {code}"
            outcome = Outcome("error", note=f"the process crashed ({cause})")
        if outcome.status == _DISK_FULL:  # That is no result of the method's, and must not be kept as one.
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if outcome.status in ("timeout", "error"):
            self.stop()
        if outcome.status != "ok":
            print(f"{self._code.name}, {what}: {outcome.status}: {outcome.note}", file=sys.stderr, flush=True)
        return outcome
