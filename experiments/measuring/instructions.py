"""Counting executed instructions with Valgrind's Callgrind: a count without noise that nobody reports of themselves.

A command is counted as a whole. Python starts too slowly for that, so a function's ladder runs in one process, this
module, which calls `getppid` around each call; Callgrind is told to write out its count whenever that happens.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from finetsp.experiments.measuring.calls import make_trial, stored, warm_up
from finetsp.experiments.measuring.instances import WARM_UP
from finetsp.experiments.measuring.isolation import Worker
from finetsp.experiments.measuring.ladder import Ladder
from finetsp.experiments.planning.jobs import Limits, Named, Subject, rebuilt
from finetsp.experiments.problems.programs import run_quietly, words_for

_SLOWDOWN = 50
_START_SECONDS = 900  # For compiling, and for starting Python and Numba under Callgrind.
_CALLGRIND = ("valgrind", "--quiet", "--tool=callgrind", "--dump-line=no")


def _total(dump: Path) -> int:
    return int(re.findall(rb"^(?:summary|totals): (\d+)", dump.read_bytes(), re.MULTILINE)[-1])


def _count_command(method: Named, path: Path) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        options = "--trace-children=yes", f"--callgrind-out-file={folder}/%p"
        run_quietly([*_CALLGRIND, *options, *words_for(method, path)], method, path)
        return [sum(map(_total, Path(folder).iterdir()))]


def _count_function(subject: Subject, phase: str, warm: Path, paths: Sequence[Path]) -> list[float]:
    environment = os.environ | {"PYTHONHASHSEED": "0"}
    if os.uname().machine == "x86_64":  # Valgrind lacks AVX-512. The switches give these kernels a cache of their own.
        environment |= {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}
    with tempfile.TemporaryDirectory() as folder:
        units, description = Path(folder, "units"), json.dumps(asdict(subject))
        script: list[Any] = [sys.executable, "-P", "-m", __name__, description, phase, units, warm, *paths]
        subprocess.run(script, env=environment, check=True)  # Compiles at full speed.
        options = "--dump-before=getppid", f"--callgrind-out-file={folder}/count"
        subprocess.run([*_CALLGRIND, *options, *script], env=environment, check=True)
        dumps = sorted(Path(folder).glob("count.*"), key=lambda dump: int(dump.suffix[1:]))[-2 * len(paths) :]
        return [_total(dump) / int(unit) for dump, unit in zip(dumps[1::2], units.read_text().split(), strict=True)]


def count_instructions(ladder: Ladder, limits: Limits) -> None:
    """Add a count to the first seed's records, as far as the slowed calls stay within the timeout."""
    subject, timeout = ladder.subject, limits.timeout_seconds
    records = [r for r in ladder.open_records() if r.seed <= 0 and _SLOWDOWN * r.probe.seconds <= timeout]
    paths = [ladder.path(record.n, record.seed) for record in records]
    # The worker is that of a user's command, so that Valgrind never outlives it.
    with Worker(Named(subject.method.name, None, ".", _CALLGRIND), limits.memory_gib) as worker:
        if subject.method.command:
            outcomes = [worker.call("instructions", 4 * timeout, _count_command, subject.method, p) for p in paths]
            batches = [[record] for record in records]
        else:
            call = subject, ladder.phase, ladder.path(0, WARM_UP), paths
            outcomes = [worker.call("instructions", _START_SECONDS + 4 * timeout, _count_function, *call)]
            batches = [records]
    for outcome, batch in zip(outcomes, batches, strict=True):
        for at, record in enumerate(batch):
            if outcome.value:
                record.instructions = outcome.value[at]
            else:
                record.note = f"instructions were not counted: {outcome.status}; see the log"


def _mark_calls(description: str, phase: str, units: str, warm: str, *paths: str) -> None:
    subject, counts = rebuilt(Subject, json.loads(description)), []
    for path in (warm, *paths[:2], *paths[-1:]):  # The largest may reach kernels that small ones do not.
        warm_up(subject, phase, partial(stored, Path(path)))
    for path in paths:
        trial = make_trial(subject, phase, partial(stored, Path(path)))[2]
        prepared = trial.prepare()
        os.getppid()
        result = trial.run(*prepared)
        os.getppid()
        counts.append(str(trial.units(result)))
    Path(units).write_text(" ".join(counts))


if __name__ == "__main__":
    _mark_calls(*sys.argv[1:])
