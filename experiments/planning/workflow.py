"""The jobs of a run, for the Snakefile.

A job is a pickled call, stored under a hash of its arguments and of the code that it runs. That file's name
is the job's only parameter, so a job runs again exactly when either changes, and no name from a config ever
reaches a shell.
"""

import hashlib
import pickle
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from finetsp.algorithms.model.errors import InputError, require_known
from finetsp.algorithms.runtime.sources import PACKAGE, source_digest
from finetsp.experiments.measuring.processes import lock_folder
from finetsp.experiments.planning.plan import Experiment, Named, Plan, make_plan
from finetsp.experiments.planning.plugins import user_digest
from finetsp.experiments.planning.registry import FILE_TASKS, PROBLEMS, FileTask
from finetsp.files.writing import replacing

_STEP = (sys.executable, "-P", "-m", "finetsp.experiments.step")
RUN_STEP = f"exec {shlex.join(_STEP)}"
_STEPS = "finetsp.experiments"
_BUILT_IN = "built.in"  # The batch of all built-in families, or methods. No name from a config has a dot.
_SETTINGS = ("preset", "only", "config_file", "announce")
_PICKLE_PROTOCOL = 5


@dataclass(frozen=True)
class Job:
    file: str
    inputs: tuple[str, ...] = ()
    memory_mb: int = 2048
    minutes: int = 30


def _module(reference: str) -> str:
    return reference.partition(":")[0]


def _code(named: Named, built_in: str) -> str:
    return user_digest(named.function, named.folder or "") if named.function else source_digest(_module(built_in))


def _batches(items: Sequence[Named]) -> dict[str, list[Named]]:
    batches: dict[str, list[Named]] = {}
    for item in items:
        batches.setdefault(item.name if item.function else _BUILT_IN, []).append(item)
    return batches


class Workflow:
    def __init__(self, plan: Plan, announces: bool = True) -> None:
        self.plan, self._announces = plan, announces
        self.results, self.plots = Path("results", plan.preset), Path("plots", plan.preset)
        self.instances: dict[str, Job] = {}
        self.measurements: dict[str, Job] = {}
        self._collected: list[tuple[Path, dict[str, Any]]] = []
        self._collected_files: list[tuple[Path, str]] = []
        (self.results / "jobs").mkdir(parents=True, exist_ok=True)
        for experiment in plan.experiments:
            self._add_experiment(experiment)
        for name, path in plan.files:
            self._add_file(name, path)
        self._add_common_jobs()

    def announce(self) -> None:
        """Print the claims, unless the command line will."""
        from finetsp.experiments.figures.outcome import announce

        if self._announces:
            announce(self.results)

    def compile_kernels(self) -> None:
        done = Path(self.compile).with_suffix(".done")
        if not done.exists():
            print("finetsp: preparing kernels. The first time, compiling takes up to three minutes.", file=sys.stderr)
            subprocess.run([*_STEP, self.compile], check=True)
            done.touch()

    def _job(self, step: str, code: Sequence[str], *arguments: Any) -> str:
        reference = f"{_STEPS}.{step}"
        digest = hashlib.sha256(repr((reference, source_digest(_module(reference)), code, arguments)).encode())
        path = self.results / "jobs" / f"{step.rpartition(':')[2]}-{digest.hexdigest()[:16]}.pickle"
        if not path.exists():
            with replacing(path) as temporary:
                temporary.write_bytes(pickle.dumps((reference, arguments), _PICKLE_PROTOCOL))
        return str(path)

    def _add_experiment(self, experiment: Experiment) -> None:
        """Each of a user's families and methods is a batch of its own, so editing one reruns no other."""
        entry, limits, sizes = PROBLEMS[experiment.problem], experiment.limits, experiment.sizes
        factors = {algorithm.method: algorithm.budget_factor for algorithm in experiment.algorithms}
        adapter = source_digest(_module(entry.adapter))
        for batch, families in _batches(experiment.families).items():
            key, memory = f"{experiment.name}/{batch}", int(1024 * limits.memory_gib) + 1024
            index, log = self.results / f"instances/{key}.json", self.results / f"logs/{key}.instances.log"
            code = [adapter, *(_code(family, entry.families.get(family.name, "")) for family in families)]
            posed = experiment.problem, experiment.k
            unbudgeted = replace(limits, budget_seconds=0)  # A new time budget needs no new instances.
            step = self._job("measuring.instances:generate", code, *posed, families, sizes, unbudgeted, index, log)
            self.instances[key] = Job(step, (), memory, 120)
            calls = len(families) * len(sizes) * len(entry.phases) * (limits.seeds + 1)
            minutes = 10 + int((calls * limits.budget_seconds + 4 * len(families) * limits.timeout_seconds) / 60)
            for group, methods in _batches(list(factors)).items():
                name = f"{experiment.name}/{group}+{batch}"
                output = self.results / f"raw/{name}.json"
                logs = self.results / "logs" / experiment.name
                logged = [(method, factors[method], logs / f"{method.name}+{batch}.log") for method in methods]
                what = *posed, logged, [family.name for family in families], sizes, limits, index, output
                step = self._job("measuring.ladder:measure", [*code, _code(methods[0], entry.adapter)], *what)
                self.measurements[name] = Job(
                    step, (str(index),), memory, int(minutes * sum(map(factors.__getitem__, methods))) + 1
                )
                self._collected.append((output, {"experiment": experiment.name, "baseline": entry.baseline}))

    def _file_tasks(self) -> dict[str, list[tuple[FileTask, Named]]]:
        batches = {_BUILT_IN: [(task, Named(name)) for task in FILE_TASKS for name in PROBLEMS[task.problem].methods]}
        for experiment in self.plan.experiments:
            for method in (algorithm.method for algorithm in experiment.algorithms if algorithm.method.function):
                for task in FILE_TASKS:
                    suits = (task.problem, task.k) == (experiment.problem, experiment.k)
                    if suits and (task, method) not in batches.get(method.name, []):
                        clash = any(task == other for other, _ in batches.get(method.name, []))
                        named = replace(method, name=f"{experiment.name}.{method.name}") if clash else method
                        batches.setdefault(named.name, []).append((task, named))
        return batches

    def _add_file(self, shown: str, path: str) -> None:
        with open(path, "rb") as file:
            content = hashlib.file_digest(file, "sha256").hexdigest()
        limits = self.plan.limits
        for batch, tasks in self._file_tasks().items():
            name = f"user.files/{hashlib.sha256(shown.encode(errors='replace')).hexdigest()[:12]}.{batch}"
            output, log = self.results / f"raw/{name}.json", self.results / f"logs/{name}.log"
            code = [content, *(_code(method, PROBLEMS[task.problem].adapter) for task, method in tasks)]
            step = self._job("measuring.user_files:measure_file", code, path, tasks, limits, output, log)
            minutes = 10 + int(len(tasks) * limits.timeout_seconds / 30)
            self.measurements[name] = Job(step, (), int(1024 * limits.memory_gib) + 1024, minutes)
            self._collected_files.append((output, shown))

    def _add_common_jobs(self) -> None:
        plan, results = self.plan, self.results
        tasks = [(task.problem, task.k) for task in FILE_TASKS if plan.files]
        posed = dict.fromkeys([(experiment.problem, experiment.k) for experiment in plan.experiments] + tasks)
        kernels = [source_digest(_module(PROBLEMS[problem].adapter)) for problem, _ in posed]
        self.compile = self._job("measuring.compilation:compile_kernels", kernels, list(posed))
        self.records = [str(path) for path, _ in (*self._collected, *self._collected_files)]
        baselines = {task.name: PROBLEMS[task.problem].baseline for task in FILE_TASKS}
        families = {e.name: [family.name for family in e.families] for e in plan.experiments}
        collected = self._collected, self._collected_files, baselines, families
        self.collect = self._job("measuring.collect:collect", [], results, plan.preset, *collected)
        self.judge = self._job("judging.summary:judge_run", [], results, plan.experiments)
        self.verify = self._job("figures.outcome:verify", [], results)
        template = (PACKAGE / "experiments/figures/report.html").read_text(encoding="utf-8")
        figures = results / "jobs/figures"  # The report reads them here, so that plots/ can be deleted alone.
        self.report = self._job("figures.report:write_report", [template], results, figures)
        self.draw = self._job("figures.drawing:draw_all", [], results, figures)
        names = [*(experiment.name for experiment in plan.experiments), "summary"]
        files = [f"{name}.{kind}" for name in names for kind in ("png", "pdf")]
        self.figures, self.pictures = ([str(folder / file) for file in files] for folder in (figures, self.plots))
        self.publish = self._job("planning.workflow:copy_files", [], self.figures, self.pictures)


def copy_files(sources: Sequence[str], targets: Sequence[str]) -> None:
    for source, target in zip(sources, targets, strict=True):
        with replacing(target) as temporary:
            temporary.write_bytes(Path(source).read_bytes())


def check_files(plan: Plan) -> None:
    """Read each of the user's files now, so that a bad one is reported before anything is timed."""
    for _, path in plan.files:
        from finetsp.files.instances import read_instance

        read_instance(path)


_locks: list[object] = []  # Held for as long as the process lives.


def from_snakemake(config: Mapping[str, Any], config_files: Sequence[Any], is_main_process: bool) -> Workflow:
    """The workflow for Snakemake's `--config` and `--configfile`. Bad input ends the process with status 2."""
    try:
        for key in [] if config_files else config:
            require_known("config key", key, _SETTINGS)
        only = config.get("only") or []
        config_file = config.get("config_file") or (str(config_files[-1]) if config_files else None)
        plan = make_plan(config.get("preset", "quick"), only.split(",") if isinstance(only, str) else only, config_file)
        if is_main_process:
            check_files(plan)
            _locks.append(lock_folder(Path.cwd()))
        return Workflow(plan, config.get("announce", True))
    except InputError as error:
        print(f"finetsp: {error}", file=sys.stderr)
        raise SystemExit(2) from None
