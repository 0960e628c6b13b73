"""The jobs of a run. Which job needs which is the Snakefile's business. Paths start at the output folder."""

import os
import zlib
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from finetsp.algorithms.runtime.errors import require_known
from finetsp.experiments.planning.digests import digest_of, package_digest, timing_digest, users_code
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.planning.jobs import (
    USER_FILES,
    FileJob,
    FirstCalls,
    GatherJob,
    Named,
    ReportJob,
    Subject,
    TimingJob,
    as_json,
)
from finetsp.experiments.planning.plan import Plan
from finetsp.experiments.planning.plugins import summary_of
from finetsp.experiments.planning.registry import ENTRIES, FILE_TASKS, PROBLEMS


@dataclass(frozen=True)
class Timing:
    job: TimingJob | FileJob
    folder: Path  # Of its suites.

    @cached_property
    def output(self) -> str:
        return f"{self.folder}/{timing_digest(self.job)}.done"

    @property
    def is_reusable(self) -> bool:
        """Whether its digest covers all that it reads."""
        return all(code.depends is not None for code in users_code(self.job))

    @property
    def is_due(self) -> bool:
        return not (self.is_reusable and os.path.exists(self.output))

    @property
    def memory_mb(self) -> int:
        return int(1024 * (self.job.limits.memory_gib + 1))

    @property
    def minutes(self) -> int:
        """For a cluster's scheduler: each method may take as long as a timeout in every round, and twice more."""
        limits = self.job.limits
        turns = len(self.job.subjects) * (limits.seeds * limits.rounds + 2)
        return 10 + int(turns * limits.timeout_seconds / 60)


def _timing_job(experiment: Experiment, family: Named) -> TimingJob:
    subjects = tuple(algorithm.subject for algorithm in experiment.algorithms)
    counted = tuple(method for method, where in experiment.counted if where == family.name)
    return TimingJob(
        experiment.name, family, experiment.sizes, subjects, experiment.limits, experiment.compared, counted
    )


def _instance_checksum(path: str) -> str:
    """A file is read now, so that a bad one is reported before anything is timed."""
    from finetsp.files.instances.reading import read_instance

    instance = read_instance(path)
    weights, checksum = instance.weights, 0
    for array in (weights.x, weights.y, weights.z, weights.matrix, weights.rows):
        checksum = zlib.crc32(array.tobytes(), checksum)
    return f"{instance.metric} {weights.unit!r} {checksum:08x}"


def _file_job(plan: Plan, shown: str, path: str) -> FileJob:
    subjects: list[tuple[str, Subject]] = []
    for task in FILE_TASKS:
        own = {name: Subject(task.problem, task.k, Named(name), "cpu") for name in PROBLEMS[task.problem].methods}
        for experiment in plan.resolved:
            for subject in (algorithm.subject for algorithm in experiment.algorithms):
                known = subject.method in [other.method for other in own.values()]
                suits = subject.problem in (task.problem, task.special_case_of) and subject.k == task.k
                if suits and not known and not subject.method.command:
                    name = (f"{experiment.name}." if subject.method.name in own else "") + subject.method.name
                    own[name] = Subject(task.problem, task.k, replace(subject.method, name=name), subject.clock)
        subjects += [(task.name, subject) for subject in own.values()]
    return FileJob(shown, os.path.relpath(path), _instance_checksum(path), tuple(subjects), plan.limits)


def _first_calls(experiment: Experiment) -> FirstCalls:
    families = tuple(family.name for family in experiment.families if family.built_in)
    methods = tuple(each.name for each in experiment.algorithms if each.subject.method.built_in)
    return FirstCalls(experiment.problem, experiment.k, families, methods)


def _kernels(calls: FirstCalls) -> str:
    """The name of the job that makes these calls. Experiments with the same methods share it."""
    return "-".join([calls.problem, *calls.methods])


class Run:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.preset, self.results = plan, plan.preset, Path("results", plan.preset)
        self.experiments = {experiment.name: experiment for experiment in plan.experiments}  # The chosen ones.
        self._resolved = {experiment.name: experiment for experiment in plan.resolved}
        self._file_calls = [FirstCalls(task.problem, task.k) for task in FILE_TASKS if plan.files]
        self._timings: dict[str, dict[str, Timing]] = {}  # By experiment and family.
        for experiment in plan.resolved:
            for family in experiment.families:
                self._add(experiment.name, family.name, _timing_job(experiment, family))
        for shown, path in plan.files:
            self._add(USER_FILES, digest_of(shown), _file_job(plan, shown, path))

    def _add(self, experiment: str, family: str, job: TimingJob | FileJob) -> None:
        self._timings.setdefault(experiment, {})[family] = Timing(job, self.results / "raw" / experiment / family)

    def experiment(self, name: str) -> Experiment:
        require_known("experiment", name, self._resolved)
        return self._resolved[name]

    def timing(self, experiment: str, family: str) -> Timing:
        require_known(f"family of {experiment}", family, self._timings.get(experiment, {}))
        return self._timings[experiment][family]

    def timings(self, experiment: str = "") -> list[Timing]:
        """Those of one experiment, or else of the whole run."""
        names = [experiment] if experiment else [*self.experiments, USER_FILES]
        return [timing for name in names for timing in self._timings.get(name, {}).values()]

    def timed_files(self, experiment: str = "") -> list[str]:
        return [timing.output for timing in self.timings(experiment)]

    @cached_property
    def first_calls(self) -> dict[str, list[FirstCalls]]:
        """By the name of the job that compiles them."""
        by_job: dict[str, list[FirstCalls]] = {}
        for calls in (*map(_first_calls, self.plan.resolved), *self._file_calls):
            by_job.setdefault(_kernels(calls), []).append(calls)
        return by_job

    def kernels_to_compile(self) -> list[str]:
        """Those of the timing jobs that are still to do."""
        due = {timing.folder.parent.name for timing in self.timings() if timing.is_due}
        calls = [_first_calls(each) for each in self.plan.experiments if each.name in due and each.problem in PROBLEMS]
        return list(dict.fromkeys(map(_kernels, calls + (self._file_calls if USER_FILES in due else []))))

    @property
    def figures(self) -> list[str]:
        overviews = ["headline", "summary", *(["logarithms"] if self.gathering.levels else [])]
        return list(dict.fromkeys([*(experiment.figure for experiment in self.plan.experiments), *overviews]))

    def experiments_of(self, figure: str) -> list[str]:
        """None for a figure of the whole run."""
        require_known("figure", figure, [*self.figures, *(experiment.figure for experiment in self.plan.resolved)])
        candidates = self.plan.experiments if figure in self.figures else self.plan.resolved
        return [experiment.name for experiment in candidates if experiment.figure == figure]

    @cached_property
    def gathering(self) -> GatherJob:
        timed = tuple(f"{timing.folder.parent.name}/{timing.folder.name}" for timing in self.timings())
        levels = tuple(experiment.name for experiment in self.plan.experiments if experiment.levels)
        degrees = tuple(experiment.name for experiment in self.plan.experiments if experiment.degrees)
        return GatherJob(self.preset, timed, levels, degrees, self.plan.questions)

    @cached_property
    def reporting(self) -> ReportJob:
        notes = {}
        for experiment in self.plan.experiments:
            for family in experiment.families:
                if function := family.function or ENTRIES[experiment.problem].families.get(family.name):
                    notes[f"{experiment.name}/{family.name}"] = summary_of(function, family.folder)
        return ReportJob(notes)

    @cached_property
    def digest(self) -> str:
        """Of all that the cheap steps depend on."""
        settings = as_json([self.plan.experiments, self.plan.resolved, self.gathering, self.reporting])
        return digest_of(settings, package_digest(), *self.timed_files())
