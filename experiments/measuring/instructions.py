"""Counting executed instructions and cache misses: counts without noise, that nobody reports of themselves.

A command is counted as a whole. Python starts too slowly for that, so a function's ladder runs in one process, this
module, which marks the start and the end of each call. Child processes count in both, if the C
library starts them and they end within the call. Otherwise there is no count, and the rows say why.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

from finetsp.experiments.measuring.callgrind import MARKER, Counts, UncountableError, counted, total
from finetsp.experiments.measuring.calls import make_trial, stored, warm_up
from finetsp.experiments.measuring.instances import WARM_UP
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.ladder import Ladder
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import Limits, Named, Subject, rebuilt
from finetsp.experiments.problems.programs import run_quietly

_SLOWDOWN = 100
_BUILT_IN_SECONDS = 0.25  # Longer calls of ours are not counted. Their data have long left the simulated caches.
_WAIT = "--instr-atstart=no"  # Python then starts ten times as fast.
_WAITING_VARIABLE = "FINETSP_CALLGRIND_WAITS"
_START_SECONDS = 900  # For compiling, and for starting Python and Numba under Callgrind.


def _count_command(subject: Subject, path: Path) -> list[Counts]:
    calls, text = make_trial(subject, "total", partial(stored, path))[2].prepare()

    def run(code: Named, valgrind: Sequence[str]) -> None:
        run_quietly([*valgrind, *code.command], code, text)

    return [total([part for code in calls for part in counted(partial(run, code))])]


def _count_function(subject: Subject, phase: str, warm: Path, paths: Sequence[Path]) -> list[Counts]:
    environment = os.environ | {"PYTHONHASHSEED": "0"}
    if os.uname().machine == "x86_64":  # Valgrind lacks AVX-512. The switches give these kernels a cache of their own.
        environment |= {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}
    with tempfile.TemporaryDirectory() as folder:
        units_file = Path(folder, "units")
        arguments = [json.dumps(asdict(subject)), phase, units_file, warm, *paths]
        script = [sys.executable, "-P", "-m", __name__, *map(str, arguments)]
        subprocess.run(script, env=environment, check=True)  # Compiles at full speed.
        waiting = [_WAIT] if subject.method.built_in else []  # A user's child processes would wait for ever.
        environment[_WAITING_VARIABLE] = "".join(waiting)
        parts = counted(lambda words: subprocess.run([*words, *waiting, *script], env=environment, check=True))
        units = [int(word) for word in units_file.read_text().split()]
    marks = [at for at, part in enumerate(parts) if part.trigger == MARKER]
    if sum(part.ends_a_process for part in parts[marks[-1] :]) > 1:
        raise UncountableError("its child processes outlive a call, so their work belongs to no one size")
    calls = zip(marks[::2], marks[1::2], units, strict=True)
    return [total(parts[start + 1 : end + 1], unit) for start, end, unit in calls]


def _keep(outcome: Outcome, records: Sequence[Record]) -> None:
    for at, record in enumerate(records):
        if outcome.status == "ok":
            record.instructions, record.cache_misses = outcome.value[at]
        else:
            record.note = f"instructions were not counted: {outcome.note}"


def count_instructions(ladder: Ladder, limits: Limits) -> None:
    """Add counts to the first seed's records, as far as the slowed calls stay within the timeout."""
    subject, timeout = ladder.subject, limits.timeout_seconds
    longest = _BUILT_IN_SECONDS if subject.method.built_in else 2 * timeout / _SLOWDOWN
    records = [record for record in ladder.open_records() if record.seed <= 0 and record.probe.seconds <= longest]
    paths = [ladder.path(record.n, record.seed) for record in records]
    if not records:
        return
    # The worker is that of a user's command, so that Valgrind never outlives it.
    with Worker(Named(subject.method.name, None, ".", ("valgrind",)), limits.memory_gib) as worker:
        if subject.method.command:
            for record, path in zip(records, paths, strict=True):
                _keep(worker.call("instructions", 8 * timeout, _count_command, subject, path), [record])
        else:
            call = subject, ladder.phase, ladder.path(0, WARM_UP), paths
            _keep(worker.call("instructions", _START_SECONDS + 8 * timeout, _count_function, *call), records)


def _start_counting() -> None:
    """Valgrind hears the request only while this process is running."""
    command = ["vgdb", f"--pid={os.getpid()}", "--max-invoke-ms=0", "instrumentation", "on"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as request:
        while request.poll() is None:
            sum(range(1000))
    if request.returncode:
        raise UncountableError("vgdb could not start Callgrind's counting")


def _mark_calls(description: str, phase: str, units_file: str, warm: str, *paths: str) -> None:
    subject, units, mark = rebuilt(Subject, json.loads(description)), [], getattr(os, MARKER)
    for path in (warm, *paths[:2], *paths[-1:]):  # The largest may reach kernels that small ones do not.
        warm_up(subject, phase, partial(stored, Path(path)))
    if os.environ.get(_WAITING_VARIABLE):
        _start_counting()
    for path in paths:
        trial = make_trial(subject, phase, partial(stored, Path(path)))[2]
        prepared = trial.prepare()
        mark()
        result = trial.run(*prepared)
        mark()
        units.append(str(trial.units(result)))
    Path(units_file).write_text(" ".join(units))


if __name__ == "__main__":
    _mark_calls(*sys.argv[1:])
