"""The jobs of a run, each with its description. Which job needs which is the Snakefile's business."""

import hashlib
import os
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from finetsp.algorithms.runtime.errors import require_known
from finetsp.algorithms.runtime.sources import CHECKOUT, PACKAGE
from finetsp.experiments.planning.code import measured_code, step_code, timing_code
from finetsp.experiments.planning.descriptions import Description, describe
from finetsp.experiments.planning.durations import expected_seconds
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.planning.jobs import (
    FileJob,
    FirstCalls,
    GatherJob,
    Named,
    PlotJob,
    ReportJob,
    Subject,
    TimingJob,
)
from finetsp.experiments.planning.plan import Plan
from finetsp.experiments.planning.plugins import summary_of
from finetsp.experiments.planning.receipts import SUFFIX, first_fault
from finetsp.experiments.planning.registry import ENTRIES, FILE_TASKS, PROBLEMS
from finetsp.experiments.planning.tracking import file_digest, with_tracked_files

USER_FILES = "user.files"  # Stands where an experiment's name would. None has a dot.
_SECONDS = {"compile": 15.0, "levels": 10.0, "degrees": 10.0, "report": 10.0}  # Rough, for the time that is left.
_SHOWN_FILES = 6


def published_run() -> Path | None:
    """The reference run, which only a clone has."""
    folder = CHECKOUT / "results" / "reference"
    return folder if (folder / "timings.csv").is_file() else None


def _tracking(subject: Subject) -> Subject:
    return replace(subject, method=with_tracked_files(subject.method))


def _timing_job(experiment: Experiment, family: Named) -> TimingJob:
    return TimingJob(
        experiment=experiment.name,
        family=with_tracked_files(family),
        sizes=experiment.sizes,
        subjects=tuple(_tracking(algorithm.subject) for algorithm in experiment.algorithms),
        limits=experiment.limits,
        compared=experiment.compared,
        counted=tuple(method for method, where in experiment.counted if where == family.name),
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
        for experiment in plan.experiments:
            for subject in (algorithm.subject for algorithm in experiment.algorithms):
                known = subject.method in [other.method for other in own.values()]
                suits = subject.problem in (task.problem, task.special_case_of) and subject.k == task.k
                if suits and not known and not subject.method.command:
                    name = (f"{experiment.name}." if subject.method.name in own else "") + subject.method.name
                    own[name] = Subject(task.problem, task.k, replace(subject.method, name=name), subject.clock)
        subjects += [(task.name, _tracking(subject)) for subject in own.values()]
    return FileJob(shown, os.path.relpath(path), _instance_checksum(path), tuple(subjects), plan.limits)


def _first_calls(plan: Plan) -> dict[str, list[FirstCalls]]:
    """By problem."""
    calls: dict[str, list[FirstCalls]] = {}
    for experiment in plan.experiments:
        if experiment.problem in PROBLEMS:
            families = tuple(family.name for family in experiment.families if family.built_in)
            methods = tuple(each.name for each in experiment.algorithms if each.subject.method.built_in)
            first_calls = FirstCalls(experiment.problem, experiment.k, families, methods)
            calls.setdefault(experiment.problem, []).append(first_calls)
    for task in FILE_TASKS if plan.files else ():
        calls.setdefault(task.problem, []).append(FirstCalls(task.problem, task.k))
    return calls


def _family_notes(plan: Plan) -> dict[str, str]:
    notes = {}
    for experiment in plan.experiments:
        for family in experiment.families:
            function = family.function or ENTRIES[experiment.problem].families.get(family.name)
            if function:
                notes[f"{experiment.name}/{family.name}"] = summary_of(function, family.folder)
    return notes


def _report_code() -> str:
    files = sorted(path for path in (PACKAGE / "experiments/reporting/templates").rglob("*") if path.is_file())
    if reference := published_run():
        files.append(reference / "timings.csv")
    return " ".join([step_code("reporting.report"), *map(file_digest, files)])


class Run:
    """A job's *key* is its kind and its names, such as measure/bitonic/uniform. Paths start at the output folder."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.results = Path("results", plan.preset)
        self.timing: dict[str, TimingJob | FileJob] = {}  # By key.
        self.figures: dict[str, tuple[str, ...]] = {}  # Each one's experiments.
        self._descriptions: dict[str, Description] = {}
        for experiment in plan.experiments:
            self._add_experiment(experiment)
        timed = tuple(key.removeprefix("measure/") for key in self.timing)
        for shown, path in plan.files:
            name = hashlib.sha256(shown.encode()).hexdigest()[:12]
            self.timing[f"measure/{USER_FILES}/{name}"] = _file_job(plan, shown, path)
        for key, job in self.timing.items():
            self._add(key, job, timing_code(job))
        for problem, calls in _first_calls(plan).items():
            entry = PROBLEMS[problem]
            self._add(f"compile/{problem}", calls, measured_code(entry.adapter, *entry.families.values()))
        for overview in ("headline", "summary", "logarithms") if self.names("levels") else ("headline", "summary"):
            self.figures.setdefault(overview, ())
        for figure, experiments in self.figures.items():
            self._add(f"plot/{figure}", PlotJob(figure, experiments), step_code("figures.drawing"))
        self._add(
            "gather",
            GatherJob(plan.preset, timed, plan.questions),
            step_code("judging.gather"),
            *self.names(f"measure/{USER_FILES}"),
        )
        self._add("report", ReportJob(_family_notes(plan)), _report_code())

    def _add(self, key: str, job: Any, *code: str) -> None:
        self._descriptions[key] = describe(job, " ".join(code))

    def _add_experiment(self, experiment: Experiment) -> None:
        name = experiment.name
        for family in experiment.families:
            self.timing[f"measure/{name}/{family.name}"] = _timing_job(experiment, family)
        self._add(f"judge/{name}", experiment, step_code("judging.collect", "judging.summary"))
        self.figures[experiment.figure] = (*self.figures.get(experiment.figure, ()), name)
        if experiment.levels:
            families = PROBLEMS[experiment.problem].families.values()
            self._add(f"levels/{name}", experiment.levels, step_code("measuring.levels"), measured_code(*families))
        if experiment.degrees:
            self._add(f"degrees/{name}", experiment.degrees, step_code("measuring.degrees"))

    def names(self, prefix: str) -> list[str]:
        """What follows the prefix, in each key that starts with it."""
        return [key.removeprefix(f"{prefix}/") for key in self._descriptions if key.startswith(f"{prefix}/")]

    def description(self, key: str) -> Description:
        require_known("job", key, self._descriptions)
        return self._descriptions[key]

    def file_of(self, key: str) -> str:
        """The file that shows a job to have today's settings: a timing job's receipt, or another's description."""
        digest = self.description(key).digest
        if key in self.timing:
            return f"{self.results}/raw/{key.removeprefix('measure/')}/{digest}{SUFFIX}"
        return f"{self.results}/plan/{key}/{digest}.json"

    def files(self, prefix: str = "") -> list[str]:
        return [self.file_of(key) for key in self._descriptions if key.startswith(prefix)]

    def pending(self) -> dict[str, float]:
        """Rough seconds for each job whose settings or code are new."""
        seconds = {}
        for key in self._descriptions:
            if not os.path.exists(self.file_of(key)):
                job = self.timing.get(key)
                seconds[key] = expected_seconds(job) if job else _SECONDS.get(key.partition("/")[0], 2.0)
        return seconds

    def is_complete(self) -> bool:
        """Whether the report is that of today's settings, and of the timings that are there."""
        report = self.results / "report.html"
        is_due = any(not key.startswith("compile/") for key in self.pending())
        return not is_due and report.exists() and not first_fault(self.results, [report])

    def reuse_note(self) -> str:
        """We cannot know all the files that a user's code reads."""
        experiments, files, pending = [], set[str](), self.pending()
        for key, job in self.timing.items():
            if isinstance(job, TimingJob) and key not in pending:
                users = [code for code in (job.family, *(each.method for each in job.subjects)) if not code.built_in]
                experiments += [job.experiment] if users else []
                files |= {os.path.basename(name) for code in users for name, _ in code.tracked}
        if not experiments:
            return ""
        tracked = ", ".join(sorted(files)[:_SHOWN_FILES]) or "none"
        if len(files) > _SHOWN_FILES:
            tracked += f" and {len(files) - _SHOWN_FILES} more"
        return (
            f"finetsp: reusing the measurements of {', '.join(dict.fromkeys(experiments))}. Their tracked files have "
            f"not changed: {tracked}. If your code reads others, list them under 'depends', or time it again with "
            "Snakemake's --forcerun measure"
        )
