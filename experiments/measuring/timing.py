"""A timing job: all methods of one experiment on one family, in shuffled rounds."""

import random
import shutil
from bisect import bisect
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from itertools import accumulate
from pathlib import Path
from time import perf_counter

from finetsp.algorithms.runtime.errors import UnsuitableError
from finetsp.experiments.measuring.calls import stored, warm_up
from finetsp.experiments.measuring.instances import WARM_UP, add_instances
from finetsp.experiments.measuring.instructions import count_instructions
from finetsp.experiments.measuring.isolation import Worker
from finetsp.experiments.measuring.ladder import Ladder
from finetsp.experiments.measuring.records import Record, mark_disagreements
from finetsp.experiments.measuring.referee import referees_records
from finetsp.experiments.measuring.samples import SAMPLE_SIZE, save_sample
from finetsp.experiments.measuring.suites import write_suites
from finetsp.experiments.planning.jobs import TimingJob
from finetsp.experiments.planning.registry import ENTRIES, PROGRAM
from finetsp.experiments.planning.tracking import unchanged
from finetsp.experiments.processes import keep_freed_memory

_MOST_ROUNDS = 24
_MOST_HALVINGS = 3
_CALL_SECONDS = 0.008  # What a run costs beside its call.
_CLEAR_LEAD = 1.1  # A method is ahead in the pilot once the baseline takes this many times as long.


def _climb_until_ahead(baseline: Ladder, rival: Ladder, sizes: Sequence[int], seconds: float) -> None:
    """Let both climb on past their budgets until the rival is clearly ahead, so that the crossover is measured."""
    last_common = max(baseline.probes.keys() & rival.probes.keys(), default=0)
    for n in (size for size in sizes if size >= last_common):
        if not all(ladder.reach(n, seconds, past_the_budget=True) for ladder in (rival, baseline)):
            return
        if baseline.probes[n].seconds > _CLEAR_LEAD * rival.probes[n].seconds:
            return


def _add_sizes(job: TimingJob, ladders: Sequence[Ladder], instances: Path) -> None:
    """Halve the gaps between the sizes, for the methods with a claim and for their control."""
    needy = [ladder for ladder in ladders if ladder.subject.judged or ladder.subject == job.subjects[0]]
    for _ in range(_MOST_HALVINGS):
        sizes = sorted(set().union(*(ladder.wanted_sizes() for ladder in needy)))
        if not sizes:
            return
        add_instances(job, sizes, instances)
        for ladder in ladders:
            ladder.fill_in(sizes)
            ladder.worker.stop()


def _pilot(job: TimingJob, ladders: Sequence[Ladder], instances: Path) -> None:
    """Decide which sizes each method is timed at."""
    for ladder in ladders:
        ladder.climb(job.sizes)
        ladder.worker.stop()
    if job.may_add_sizes:
        _add_sizes(job, ladders, instances)
    baseline, *rivals = [ladder for ladder in ladders if ladder.phase == ladders[-1].phase]
    for rival in rivals:
        if job.limits.crossover_seconds and rival.subject.judged:
            _climb_until_ahead(baseline, rival, job.sizes, job.limits.crossover_seconds)
    for ladder in ladders:
        if job.race_at and (ladder.subject.judged or ladder.subject == baseline.subject):
            ladder.leap_to(job.race_at)
    for ladder in ladders:
        ladder.skip_the_rest(job.sizes)
        ladder.worker.stop()


def _round(calls: Sequence[tuple[Ladder, Record]], number: int) -> None:
    """Each method gets a fresh process, and no drift of the machine can follow n or favour a method."""
    for ladder, record in random.Random(number).sample(calls, len(calls)):
        ladder.time(record, number)
    for ladder, _ in calls:
        ladder.worker.stop()


def _refine(ladders: Sequence[Ladder], first: int, seconds: float) -> None:
    """More rounds in the judged series whose intervals are wide, for the values that may be noise."""
    deadline = perf_counter() + seconds
    judged = [ladder for ladder in ladders if ladder.subject.judged]
    for number in range(first, _MOST_ROUNDS):
        calls = [(ladder, record) for ladder in judged for record in ladder.doubtful_records()]
        calls.sort(key=lambda call: call[1].probe.seconds)
        costs = accumulate(record.probe.seconds + _CALL_SECONDS for _, record in calls)
        _round(calls[: bisect(list(costs), deadline - perf_counter())], number)


def _keep_for_replay(job: TimingJob, ladders: Sequence[Ladder], folder: Path) -> None:
    for stale in folder.glob(f"{job.experiment}-{job.family.name}-[0-9]*"):
        stale.unlink()
    for path in {ladder.path(r.n, r.seed) for ladder in ladders for r in ladder.records if r.status == "wrong"}:
        folder.mkdir(exist_ok=True)
        shutil.copyfile(path, folder / f"{job.experiment}-{job.family.name}-{path.name}")


def _keep_sample(job: TimingJob, ladder: Ladder, folder: Path) -> None:
    stored_sizes = [n for n in job.sizes if ladder.path(n, 0).exists()]
    if stored_sizes and ladder.subject.problem != PROGRAM:
        nearest = min(stored_sizes, key=lambda n: abs(n - SAMPLE_SIZE))
        save_sample(ladder.path(nearest, 0), folder)


def _rehearse(ladders: Sequence[Ladder]) -> None:
    for ladder in ladders:
        ladder.warm_up()


def measure(job: TimingJob, instances: Path, output: Path, wrong: Path) -> None:
    keep_freed_memory()
    ladders = []
    with ExitStack() as stack:
        for subject in job.subjects:
            worker = stack.enter_context(Worker(subject.method, job.limits.memory_gib))
            ladders += [Ladder(subject, p, job.limits, instances, worker) for p in ENTRIES[subject.problem].phases]
        stack.enter_context(unchanged([subject.method for subject in job.subjects], lambda: _rehearse(ladders)))
        for ladder in ladders:  # Kernels are loaded here once, and not in every forked worker.
            if ladder.subject.method.built_in:
                with suppress(UnsuitableError):  # Its rows will say so.
                    warm_up(ladder.subject, ladder.phase, partial(stored, ladder.path(0, WARM_UP)))
        _pilot(job, ladders, instances)
        for number in range(job.limits.rounds):
            calls = [(ladder, record) for ladder in ladders for record in ladder.open_records()]
            _round([(ladder, record) for ladder, record in calls if ladder.wants_round(record, number)], number)
        _refine(ladders, job.limits.rounds, job.limits.refine_seconds)
    for ladder in ladders:
        if ladder.subject.method.name in job.counted:
            count_instructions(ladder, job.limits)
    records = [record for ladder in ladders for record in ladder.records]
    if job.compared:
        mark_disagreements([*records, *referees_records(ladders, job.limits)])
    _keep_for_replay(job, ladders, wrong)
    trivial = [ladder.trivial for ladder in ladders]
    write_suites(output, records, trivial, experiment=job.experiment, family=job.family.name)
    _keep_sample(job, ladders[0], output)
