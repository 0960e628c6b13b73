"""The jobs of a run, for the Snakefile: their names, their descriptions and what they ask of a cluster."""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.sources import CHECKOUT, PACKAGE, source_digest
from finetsp.algorithms.runtime.switches import chosen_processor
from finetsp.experiments.planning.durations import allowed_minutes, expected_seconds
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.planning.folder import claim_folder
from finetsp.experiments.planning.jobs import (
    EVERY_JOB,
    FileJob,
    FirstCalls,
    GatherJob,
    Named,
    ReportJob,
    Subject,
    TimingJob,
    are_instances_of,
    describe,
)
from finetsp.experiments.planning.plan import Plan, check_files, make_plan
from finetsp.experiments.planning.plugins import file_digest, summary_of, user_digest
from finetsp.experiments.planning.registry import ENTRIES, FILE_TASKS, PROBLEMS
from finetsp.files.text import printable

SETTINGS = ("preset", "only", "config_file", "headline", "families", "announce")
SETTINGS_VARIABLE = "FINETSP_SETTINGS"  # Snakemake would read a path in --config as YAML.
USER_FILES = "user.files"  # Stands where an experiment's name would. None has a dot.


def published_run() -> Path | None:
    """The reference run, which only a clone has."""
    folder = CHECKOUT / "results" / "reference"
    return folder if (folder / "timings.csv").is_file() else None


def _code(*references: str) -> str:
    return source_digest(*(reference.partition(":")[0] for reference in references))


def _step(module: str) -> str:
    return _code(f"finetsp.experiments.{module}")


def _subject_code(subject: Subject) -> list[str]:
    return [_code(ENTRIES[subject.problem].adapter), user_digest(subject.method), *chosen_processor().values()]


class Workflow:
    """Writes the descriptions, unless `writes` is off. `pending` has rough seconds for each job that must run."""

    def __init__(self, plan: Plan, writes: bool = True, announces: bool = False) -> None:
        self.plan, self._writes, self.announces = plan, writes, announces
        self.results, self.plots = Path("results", plan.preset), Path("plots", plan.preset)
        self.timing: dict[tuple[str, str], TimingJob | FileJob] = {}
        self.figures: dict[str, list[str]] = {}
        self.pending: dict[str, float] = {}
        self._reused: list[str] = []  # Experiments with a user's code whose measurements are kept.
        self._digests: dict[str, str] = {}
        for experiment in plan.experiments:
            self._add_experiment(experiment)
            self.figures.setdefault(experiment.figure, []).append(experiment.name)
        for name, path in plan.files:
            self._add_file(name, path)
        self.levels = [experiment.name for experiment in plan.experiments if experiment.levels]
        self.degrees = [experiment.name for experiment in plan.experiments if experiment.degrees]
        overviews = ["headline", "summary", "logarithms"] if self.levels else ["headline", "summary"]
        self.overviews = [name for name in overviews if name not in self.figures]
        self._add_compiling()
        self._add_presenting()
        self._add_verifying()

    def _add(self, key: str, output: Path, job: Any, code: Any, after: Sequence[str] = (), seconds: float = 1) -> None:
        depends_on = {"code": code} | {other: self._digests[other] for other in after}
        self._digests[key] = hashlib.sha256(repr((job, depends_on)).encode()).hexdigest()[:16]
        if self._writes and not describe(self.results / "plan" / f"{key}.json", output, job, depends_on):
            self.pending[key] = seconds

    def _add_timing(self, experiment: str, family: str, job: TimingJob | FileJob, code: list[Any]) -> None:
        self.timing[experiment, family] = job
        output = self.results / "raw" / experiment / family
        self._add(f"measure/{experiment}/{family}", output, job, code, (), expected_seconds(job))
        if isinstance(job, TimingJob) and self._writes:
            self._add_generating(experiment, family, job)

    def _add_generating(self, experiment: str, family: str, job: TimingJob) -> None:
        key, left_behind = f"measure/{experiment}/{family}", self.results / "instances" / experiment / family
        if left_behind.exists() and not are_instances_of(left_behind, self.results / "plan" / f"{key}.json"):
            shutil.rmtree(left_behind)
        if key in self.pending:
            self.pending[f"generate/{experiment}/{family}"] = 0.5
        elif not (job.family.built_in and all(subject.method.built_in for subject in job.subjects)):
            self._reused.append(experiment)

    def _add_experiment(self, experiment: Experiment) -> None:
        name, entry = experiment.name, ENTRIES[experiment.problem]
        subjects = tuple(algorithm.subject for algorithm in experiment.algorithms)
        for family in experiment.families:
            counted = tuple(method for method, where in experiment.counted if where == family.name)
            job = TimingJob(
                name,
                family,
                experiment.sizes,
                subjects,
                experiment.limits,
                experiment.compared,
                counted,
                experiment.race_at,
                experiment.may_add_sizes,
            )
            generators = [entry.families.get(other, "") for other in (family.name, *list(entry.families)[:1])]
            code = [_step("measuring.timing"), _code(*generators), user_digest(family), *map(_subject_code, subjects)]
            self._add_timing(name, family.name, job, code)
        tables, timed = self.results / "tables" / name, [f"measure/{name}/{f.name}" for f in experiment.families]
        judging = [_step("judging.collect"), _step("judging.summary")]
        self._add(f"judge/{name}", tables / "fits.csv", experiment, judging, timed)
        if experiment.levels:
            counting = [_step("measuring.levels"), _code(*entry.families.values())]
            self._add(f"levels/{name}", tables / "levels.csv", experiment.levels, counting, (), 10)
        if experiment.degrees:
            self._add(f"degrees/{name}", tables / "degrees.csv", experiment.degrees, _step("measuring.degrees"), (), 5)

    def _add_file(self, shown: str, path: str) -> None:
        subjects: list[tuple[str, Subject]] = []
        for task in FILE_TASKS:
            own = {name: Subject(task.problem, task.k, Named(name), "cpu") for name in PROBLEMS[task.problem].methods}
            for experiment in self.plan.experiments:
                for subject in (algorithm.subject for algorithm in experiment.algorithms):
                    known = subject.method in [other.method for other in own.values()]
                    suits = subject.problem in (task.problem, task.special_case_of) and subject.k == task.k
                    if suits and not known:
                        name = (f"{experiment.name}." if subject.method.name in own else "") + subject.method.name
                        own[name] = Subject(task.problem, task.k, replace(subject.method, name=name), subject.clock)
            subjects += [(task.name, subject) for subject in own.values()]
        code = [_step("measuring.user_files"), file_digest(Path(path)), *(_subject_code(s) for _, s in subjects)]
        job = FileJob(shown, os.path.relpath(path), tuple(subjects), self.plan.limits)
        self._add_timing(USER_FILES, hashlib.sha256(shown.encode()).hexdigest()[:12], job, code)

    def _add_compiling(self) -> None:
        calls: dict[str, list[FirstCalls]] = {}
        for experiment in self.plan.experiments:
            if experiment.problem in PROBLEMS:
                families = [family.name for family in experiment.families if family.built_in]
                methods = [each.name for each in experiment.algorithms if each.subject.method.built_in]
                first_calls = FirstCalls(experiment.problem, experiment.k, tuple(families), tuple(methods))
                calls.setdefault(experiment.problem, []).append(first_calls)
        for task in FILE_TASKS if self.plan.files else ():
            calls.setdefault(task.problem, []).append(FirstCalls(task.problem, task.k))
        self.problems = list(calls)
        for name, first_calls_of_problem in calls.items():
            code = _code(PROBLEMS[name].adapter, *PROBLEMS[name].families.values())
            self._add(f"compile/{name}", self.results / "compiled" / name, first_calls_of_problem, code, (), 15)

    def _add_presenting(self) -> None:
        results, drawing = self.results, _step("figures.drawing")
        judged = [
            key for key in self._digests if key.startswith(("judge/", "levels/", "degrees/", f"measure/{USER_FILES}/"))
        ]
        timed = [f"{experiment}/{family}" for experiment, family in self.timing if experiment != USER_FILES]
        gathering = GatherJob(
            self.plan.preset, tuple(timed), self.plan.questions, tuple(self.levels), tuple(self.degrees)
        )
        self._add("gather", results / "answers.csv", gathering, _step("judging.gather"), judged)
        for figure, experiments in self.figures.items():
            self._add(
                f"plot/{figure}", self.plots / f"{figure}.png", figure, drawing, [f"judge/{e}" for e in experiments]
            )
        for figure in self.overviews:
            self._add(f"plot/{figure}", self.plots / f"{figure}.png", figure, drawing, ["gather"])
        templates = sorted(path for path in (PACKAGE / "experiments/reporting/templates").rglob("*") if path.is_file())
        code = [_step("reporting.report"), *map(file_digest, templates)]
        if reference := published_run():
            code.append(file_digest(reference / "timings.csv"))
        drawn = [key for key in self._digests if key.startswith("plot/")]
        self._add("report", results / "report.html", ReportJob(self._family_notes()), code, drawn)

    def _add_verifying(self) -> None:
        """The last job checks every receipt. Without its output, no memory of Snakemake's can leave it out."""
        verified = self.results / "verified"
        self._add(EVERY_JOB, verified, None, None, [key for key in self._digests if not key.startswith("compile/")])
        was_due = self.pending.pop(EVERY_JOB, None)
        if was_due or self.pending:
            verified.unlink(missing_ok=True)

    def _family_notes(self) -> dict[str, str]:
        notes = {}
        for experiment in self.plan.experiments:
            for family in experiment.families:
                function = family.function or ENTRIES[experiment.problem].families.get(family.name)
                if function:
                    notes[f"{experiment.name}/{family.name}"] = summary_of(function, family.folder)
        return notes

    @property
    def reuse_note(self) -> str:
        """We cannot know all the files that a user's code reads."""
        if not self._reused:
            return ""
        return (
            f"finetsp: reusing the measurements of {', '.join(dict.fromkeys(self._reused))}. If your code reads files "
            "that have changed, list them under 'depends', or time it again with Snakemake's --forcerun measure"
        )

    def memory_mb(self, experiment: str, family: str) -> int:
        return int(1024 * self.timing[experiment, family].limits.memory_gib) + 1024

    def minutes(self, experiment: str, family: str) -> int:
        return allowed_minutes(self.timing[experiment, family])


def _targets() -> list[str]:
    """What Snakemake was asked to make. It tells the workflow only after the Snakefile has been read."""
    from snakemake.cli import get_argument_parser

    return list(get_argument_parser().parse_known_args(sys.argv[1:])[0].targets or [])


def _names(given: Any) -> list[str]:
    return given.split(",") if isinstance(given, str) else list(given or [])


_locks: list[object] = []  # Held for as long as the process lives.


def from_snakemake(config: Mapping[str, Any], config_files: Sequence[Any], is_main_process: bool) -> Workflow:
    """The workflow for Snakemake's `--config` and `--configfile`. Bad input ends the process with status 2."""
    try:
        if not config_files:  # Snakemake mixes a file's keys in with these.
            for key in config:
                require_known("config key", key, SETTINGS)
        config = {**config, **json.loads(os.environ.get(SETTINGS_VARIABLE, "{}"))}
        only, families = _names(config.get("only")), _names(config.get("families"))
        config_file = config.get("config_file") or (str(config_files[-1]) if config_files else None)
        headline = bool(config.get("headline")) or _targets() == ["headline"]
        plan = make_plan(config.get("preset", "quick"), only, config_file, headline, families=families)
        if is_main_process:
            check_files(plan)
            _locks.append(claim_folder(Path.cwd(), plan.preset))
        workflow = Workflow(plan, is_main_process, config.get("announce", True))
        if workflow.announces and workflow.reuse_note:
            print(workflow.reuse_note, file=sys.stderr)
        return workflow
    except InputError as error:
        print(printable(f"finetsp: {error}"), file=sys.stderr)
        raise SystemExit(2) from None
