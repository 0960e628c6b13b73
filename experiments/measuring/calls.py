"""One method on one instance, inside a worker: an untimed probe, or a pyperf benchmark."""

import contextlib
import io
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
import pyperf
from numba.core import event

from finetsp.algorithms.model.errors import InputError
from finetsp.algorithms.runtime.meter import counting
from finetsp.experiments.measuring.instances import load_problem
from finetsp.experiments.planning.plan import Named
from finetsp.experiments.planning.plugins import load
from finetsp.experiments.problems.base import Answer, Problem, Trial, WrongAnswerError

_VALUE_SECONDS = 0.005  # Shorter calls are looped until one pyperf value takes this long.
_CHEAP_SECONDS = 0.02  # Shorter calls get a warm-up and several values.
_VALUES = 3
_KEPT_METADATA = ("loops", "unit", "timer", "perf_version")  # The rest names the host and its paths.

# Loads the arguments of a call. It is sent to the worker, so it must pickle.
Source = Callable[[Problem], tuple[Any, ...]]


@dataclass(frozen=True)
class Subject:
    problem: str
    k: int | None
    method: Named


class Probe(NamedTuple):
    seconds: float  # With preparation, so what one loop costs.
    peak_bytes: int


class Reading(NamedTuple):
    run: Any  # A pyperf.Run.
    work: float | None
    answer: Answer | None
    fault: str  # Why the result is wrong, if it is.


def stored(path: Path, problem: Problem) -> tuple[Any, ...]:
    with np.load(path) as file:
        return problem.arguments(dict(file))


def make_trial(subject: Subject, phase: str, source: Source) -> tuple[Problem, tuple[Any, ...], Trial]:
    problem, method = load_problem(subject.problem, subject.k), subject.method
    function = load(method.function, method.folder) if method.function else problem.method(method.name)
    arguments = source(problem)
    return problem, arguments, problem.trial(method.name, function, phase, arguments)


def _watched(call: Callable[[], Any]) -> tuple[Any, bool]:
    """The call's result, and whether Numba compiled or loaded a kernel during it."""
    spent: list[float] = []
    with event.install_timer("numba:compiler_lock", spent.append):
        result = call()
    return result, bool(spent)  # The timer reports only as the block ends.


def _once(trial: Trial, traced: bool) -> Probe:
    began = perf_counter()
    prepared = trial.prepare()
    if traced:
        tracemalloc.start()
    try:
        trial.run(*prepared)
        return Probe(perf_counter() - began, tracemalloc.get_traced_memory()[1])
    finally:
        tracemalloc.stop()


def warm_up(subject: Subject, phase: str, source: Source) -> None:
    _once(make_trial(subject, phase, source)[2], traced=False)


def probe(subject: Subject, phase: str, source: Source) -> Probe:
    """Peak memory, and a rough time for budgets."""
    trial = make_trial(subject, phase, source)[2]
    first, loaded = _watched(lambda: _once(trial, traced=True))
    if loaded or first.seconds < _CHEAP_SECONDS:  # First calls fill caches.
        first = _once(trial, traced=True)
    if subject.method.function or first.seconds < _CHEAP_SECONDS:  # Tracing slows plain Python severalfold.
        return Probe(min(first.seconds, _once(trial, traced=False).seconds), first.peak_bytes)
    return first


@cache
def _runner() -> Any:
    runner = pyperf.Runner()
    runner.parse_args(["--worker", "--loops=1", "--warmups=0", "--values=1", "--quiet"])
    runner.benchmarks_run = 0
    return runner


def benchmark(subject: Subject, phase: str, source: Source, expected_seconds: float, check: bool = True) -> Reading:
    problem, arguments, trial = make_trial(subject, phase, source)
    last: dict[str, Any] = {}

    def time_loops(loops: int) -> float:
        spent = 0.0
        for _ in range(loops):
            last.clear()
            prepared = trial.prepare()
            with counting() as tally:
                began = perf_counter()
                result = trial.run(*prepared)
                ended = perf_counter()
            spent += (ended - began) / trial.units(result)
            last.update(result=result, work=tally.steps / trial.units(result))
            del prepared, result
        return max(spent, 1e-9)

    def measure() -> Any:
        runner.benchmarks_run += 1
        with contextlib.redirect_stdout(io.StringIO()):
            return runner.bench_time_func(str(runner.benchmarks_run), time_loops)

    runner, cheap = _runner(), expected_seconds < _CHEAP_SECONDS
    runner.args.loops = max(1, round(_VALUE_SECONDS / expected_seconds))
    runner.args.warmups, runner.args.values = (1, _VALUES) if cheap else (0, 1)
    bench, loaded = _watched(measure)
    if loaded and not cheap:
        bench = measure()
    metadata = {key: value for key, value in bench.get_metadata().items() if key in _KEPT_METADATA}
    run = pyperf.Run(bench.get_values(), metadata=metadata, collect_metadata=False)
    work = None if subject.method.function else last["work"]
    try:
        answer = problem.answer(subject.method.name, phase, arguments, last["result"]) if check else None
    except (WrongAnswerError, InputError) as error:
        return Reading(run, work, None, str(error))
    return Reading(run, work, answer, "")
