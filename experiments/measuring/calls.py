"""One method on one instance, inside a worker: an untimed probe, or one run of a pyperf benchmark."""

import io
import itertools
import math
import os
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyperf

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.meter import counting
from finetsp.experiments.measuring.clocks import clock_of
from finetsp.experiments.measuring.steps import users_counting
from finetsp.experiments.planning.jobs import Subject
from finetsp.experiments.problems.base import Answer, Problem, Trial, WrongAnswerError
from finetsp.experiments.problems.generating import load_problem
from finetsp.experiments.problems.programs import Commands

_VALUE_SECONDS = 0.001  # Loops are calibrated so that one value takes this long.
_CHEAP_SECONDS = 0.01  # Shorter calls get a warm-up in every run.

# Loads the arguments of a call. It is sent to the worker, so it must pickle.
Source = Callable[[Problem], tuple[Any, ...]]


class Probe(NamedTuple):
    seconds: float  # With preparation, so what one loop costs.
    peak_bytes: int | None


class Reading(NamedTuple):
    run: Any  # A pyperf.Run.
    work: float | None
    answer: Answer | None
    fault: str  # Why the result is wrong, if it is.


def stored(path: Path, problem: Problem) -> tuple[Any, ...]:
    return problem.load(path)


def make_trial(subject: Subject, phase: str, source: Source) -> tuple[Problem, tuple[Any, ...], Trial]:
    problem, method = load_problem(subject.problem, subject.k), subject.method
    if method.command:
        problem = Commands(problem, method)
    function = problem.method(method.name) if method.built_in else problem.users_method(method)
    arguments = source(problem)
    return problem, arguments, problem.trial(method.name, function, phase, arguments)


def with_loaded_kernels(call: Callable[[], Any]) -> Any:
    """The call's result; of a second call, if Numba compiled or loaded a kernel during the first."""
    if "numba" not in sys.modules:
        return call()
    from numba.core import event

    spent: list[float] = []
    with event.install_timer("numba:compiler_lock", spent.append):
        result = call()
    return call() if spent else result  # The timer reports only as the block ends.


def warm_up(subject: Subject, phase: str, source: Source) -> None:
    trial = make_trial(subject, phase, source)[2]
    trial.run(*trial.prepare())


def checked_answer(subject: Subject, phase: str, source: Source) -> Answer | None:
    problem, arguments, trial = make_trial(subject, phase, source)
    return problem.answer(subject.method.name, phase, arguments, trial.run(*trial.prepare()))


def probe(subject: Subject, phase: str, source: Source, trace_seconds: float) -> Probe:
    """A rough time for budgets, and peak memory. Tracing slows plain Python severalfold, hence its limit."""
    problem, _, trial = make_trial(subject, phase, source)

    def once(traced: bool) -> Probe:
        began, prepared = time.perf_counter(), trial.prepare()
        value = problem.peak_bytes(trial, prepared) if traced else trial.run(*prepared)
        return Probe(time.perf_counter() - began, value if traced else None)

    first = with_loaded_kernels(lambda: once(subject.method.built_in))
    if first.seconds < _CHEAP_SECONDS:  # First calls fill caches.
        return Probe(once(False).seconds, once(True).peak_bytes)
    if subject.method.built_in or first.seconds > trace_seconds:
        return first
    return Probe(first.seconds, once(True).peak_bytes)


class _Runner(pyperf.Runner):
    """It gathers no metadata. That would name the host, and take longer than most of our calls."""

    def _main(self, task: Any) -> Any:
        task.collect_metadata = dict
        return super()._main(task)


@cache
def _runner() -> Any:
    """This process is pyperf's worker. Unless it is told our CPUs, it pins itself to isolated ones."""
    flags = ["--worker", "--loops=1", "--quiet"]
    if hasattr(os, "sched_getaffinity"):
        flags.append(f"--affinity={','.join(map(str, os.sched_getaffinity(0)))}")
    runner = _Runner()
    runner.parse_args(flags)
    return runner


_names = map(str, itertools.count())  # A runner wants a new one for each benchmark.


def _one_run(time_loops: Callable[[int], float], expected_seconds: float) -> Any:
    runner, is_cheap = _runner(), expected_seconds < _CHEAP_SECONDS
    runner.args.loops = math.ceil(_VALUE_SECONDS / expected_seconds)
    runner.args.warmups = 1 if is_cheap else 0
    runner.args.values = 1
    with redirect_stdout(io.StringIO()):
        (run,) = runner.bench_time_func(next(_names), time_loops).get_runs()
    return pyperf.Run(run.values, run.warmups, {"loops": run.get_loops(), "unit": "second"}, collect_metadata=False)


_touched: dict[int, int] = {}  # By process: how much of its heap has pages.


def _touch_heap(peak_bytes: int) -> None:
    """So that no timed call pays for fresh pages."""
    if peak_bytes > _touched.get(os.getpid(), 0):
        _touched[os.getpid()] = len(np.ones(peak_bytes, np.uint8))


def benchmark(subject: Subject, phase: str, source: Source, expected: Probe, check: bool) -> Reading:
    problem, arguments, trial = make_trial(subject, phase, source)
    own_clock, childrens_clock = clock_of(subject)
    last: dict[str, Any] = {}
    if not subject.method.command:
        _touch_heap(expected.peak_bytes or 0)

    def time_loops(loops: int) -> float:
        spent = 0.0
        for _ in range(loops):
            last.clear()
            prepared = trial.prepare()
            children_began = childrens_clock()
            with counting() as tally, users_counting() as users:
                began = own_clock()
                result = trial.run(*prepared)
                ended = own_clock()
            spent += (ended - began + childrens_clock() - children_began) / trial.units(result)
            is_counted = subject.method.built_in or users.is_used  # The library's steps alone may be a mere part.
            last.update(result=result, work=(tally.steps + users.steps) / trial.units(result) if is_counted else None)
            del prepared, result
        return max(spent, 1e-9)

    run = with_loaded_kernels(lambda: _one_run(time_loops, expected.seconds))
    work = last["work"]
    try:
        answer = problem.answer(subject.method.name, phase, arguments, last["result"]) if check else None
    except (WrongAnswerError, InputError) as error:
        return Reading(run, work, None, str(error))
    return Reading(run, work, answer, "")
