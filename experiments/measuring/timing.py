"""A timing job: all methods of one experiment on one family, in shuffled rounds."""

import random
import shutil
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from finetsp.algorithms.runtime.errors import UnsuitableError
from finetsp.experiments.measuring.calls import stored, warm_up
from finetsp.experiments.measuring.instances import WARM_UP
from finetsp.experiments.measuring.instructions import count_instructions
from finetsp.experiments.measuring.isolation import Worker
from finetsp.experiments.measuring.ladder import Ladder
from finetsp.experiments.measuring.records import mark_disagreements
from finetsp.experiments.measuring.referee import referees_records
from finetsp.experiments.measuring.samples import SAMPLE_SIZE, save_sample
from finetsp.experiments.measuring.suites import write_suites
from finetsp.experiments.planning.jobs import TimingJob
from finetsp.experiments.planning.registry import ENTRIES, PROGRAM
from finetsp.experiments.problems.base import TEXT_SUFFIX
from finetsp.experiments.processes import keep_freed_memory


def _round(ladders: Sequence[Ladder], number: int) -> None:
    """Each method gets a fresh process, and no drift of the machine can follow n or favour a method."""
    calls = [(ladder, record) for ladder in ladders for record in ladder.open_records()]
    random.Random(number).shuffle(calls)
    for ladder, record in calls:
        ladder.time(record, number)
    for ladder in ladders:
        ladder.worker.stop()


def _keep_for_replay(job: TimingJob, ladders: Sequence[Ladder], folder: Path) -> None:
    for stale in folder.glob(f"{job.experiment}-{job.family.name}-[0-9]*"):
        stale.unlink()
    for ladder in ladders:
        for record in (record for record in ladder.records if record.status == "wrong"):
            path = ladder.path(record.n, record.seed)
            if ladder.subject.method.command or not path.exists():
                path = path.with_suffix(TEXT_SUFFIX)
            folder.mkdir(exist_ok=True)
            kept = shutil.copyfile(path, folder / f"{job.experiment}-{job.family.name}-{path.name}").name
            record.note += f"; its input is kept as {kept}"


def _keep_sample(job: TimingJob, ladder: Ladder, folder: Path) -> None:
    stored_sizes = [n for n in job.sizes if ladder.path(n, 0).exists()]
    if stored_sizes and ladder.subject.problem != PROGRAM:
        nearest = min(stored_sizes, key=lambda n: abs(n - SAMPLE_SIZE))
        save_sample(ladder.path(nearest, 0), folder)


def measure(job: TimingJob, instances: Path, output: Path, wrong: Path) -> None:
    keep_freed_memory()
    ladders = []
    with ExitStack() as stack:
        for subject in job.subjects:
            worker = stack.enter_context(Worker(subject.method, job.limits.memory_gib))
            ladders += [Ladder(subject, p, job.limits, instances, worker) for p in ENTRIES[subject.problem].phases]
        for ladder in ladders:  # Kernels are loaded here once, and not in every forked worker.
            if ladder.subject.method.built_in:
                with suppress(UnsuitableError):  # Its rows will say so.
                    warm_up(ladder.subject, ladder.phase, partial(stored, ladder.path(0, WARM_UP)))
        for ladder in ladders:
            ladder.climb()
            ladder.worker.stop()
        for number in range(job.limits.rounds):
            _round(ladders, number)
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
