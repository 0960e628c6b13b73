"""`finetsp step`: the commands of the Snakefile's rules. Each takes a description from results/<preset>/plan."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import click

EVENTS = "logs/progress.log"  # A line as each job starts and ends, which `reproduce` follows.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # With the default, collecting takes a tenth of importing and compiling.
_FOUND, _NEW = click.Path(exists=True, path_type=Path), click.Path(path_type=Path)
_plan = click.argument("plan", type=_FOUND)
_inputs = click.argument("inputs", type=_FOUND, nargs=-1)
_output = click.argument("output", type=_NEW)


@click.group(hidden=True)
@click.pass_context
def step(context: click.Context) -> None:
    """One job of the workflow, as `snakemake -n -p` prints it.

    \b
    Example:
      finetsp step compile results/quick/plan/compile/pyramidal.json
    """
    from finetsp.algorithms.runtime.switches import clear_switches
    from finetsp.experiments.processes import PARENT_VARIABLE, die_with_parent

    die_with_parent(int(os.environ.pop(PARENT_VARIABLE, os.getppid())))
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    clear_switches()  # Timings are those of the default code.
    if context.invoked_subcommand not in ("measure", "measure-file"):
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def _results(plan: Path) -> Path:
    for folder in plan.parents:
        if folder.parts[-3::2] == ("results", "plan"):
            return folder.parent
    raise click.BadParameter(f"{plan} is not in results/<preset>/plan")


@contextmanager
def _job(plan: Path, kind: Any, receipt: bool = True) -> Iterator[Any]:
    from finetsp.experiments.planning.jobs import doing, read_job, stale_note

    results = _results(plan)
    key = plan.relative_to(results / "plan").with_suffix("").as_posix()
    if said := stale_note(results, key):
        raise SystemExit(said)
    (results / EVENTS).parent.mkdir(exist_ok=True)
    with open(results / EVENTS, "a", buffering=1, encoding="utf-8") as events:
        key = key if receipt else key.replace("measure", "generate", 1)
        print("start", key, file=events)
        with doing(plan) if receipt else nullcontext():
            yield read_job(plan, kind)
        print("done", key, file=events)


@step.command("compile")
@_plan
def compile_problem(plan: Path) -> None:
    """Compile the kernels of one problem."""
    from finetsp.experiments.measuring.instances import compile_kernels
    from finetsp.experiments.planning.jobs import FirstCalls

    with _job(plan, tuple[FirstCalls, ...]) as job:
        for calls in job:
            compile_kernels(calls)


@step.command()
@_plan
@_output
def generate(plan: Path, output: Path) -> None:
    """Write a family's instances into the folder OUTPUT."""
    from finetsp.experiments.measuring.instances import generate
    from finetsp.experiments.planning.jobs import TimingJob, stamp_instances

    with _job(plan, TimingJob, receipt=False) as job:
        generate(job, output)
        stamp_instances(output, plan)


@step.command()
@_plan
@click.argument("instances", type=_FOUND)
@_output
def measure(plan: Path, instances: Path, output: Path) -> None:
    """Time each method on INSTANCES, into a pyperf suite in the folder OUTPUT."""
    from finetsp.experiments.measuring.timing import measure
    from finetsp.experiments.planning.jobs import TimingJob, are_instances_of

    if not are_instances_of(instances, plan):
        raise click.UsageError(f"{instances} was not generated from today's {plan}; generate it again")
    with _job(plan, TimingJob) as job:
        measure(job, instances, output, _results(plan) / "wrong")


@step.command()
@_plan
@_output
def measure_file(plan: Path, output: Path) -> None:
    """Time each method on a user's file, into a pyperf suite in the folder OUTPUT."""
    from finetsp.experiments.measuring.user_files import measure_file
    from finetsp.experiments.planning.jobs import FileJob

    with _job(plan, FileJob) as job:
        measure_file(job, output)


@step.command()
@_plan
@_output
def levels(plan: Path, output: Path) -> None:
    """Count the work on each level of Theorem 1's method, into OUTPUT, a levels.csv."""
    from finetsp.experiments.measuring.levels import count_levels
    from finetsp.experiments.planning.jobs import LevelsJob

    with _job(plan, LevelsJob) as job:
        output.parent.mkdir(parents=True, exist_ok=True)
        count_levels(job, output.parent)


@step.command()
@_plan
@_output
def degrees(plan: Path, output: Path) -> None:
    """Find the exact degrees of the plain programs' steps, into OUTPUT, a degrees.csv."""
    from finetsp.experiments.measuring.degrees import count_degrees
    from finetsp.experiments.planning.jobs import DegreesJob

    with _job(plan, DegreesJob) as job:
        output.parent.mkdir(parents=True, exist_ok=True)
        count_degrees(job, output.parent)


@step.command()
@_plan
@_inputs
@_output
def judge(plan: Path, inputs: tuple[Path, ...], output: Path) -> None:
    """Read the suites in the folders INPUTS into OUTPUT, a timings.csv, and write the judged tables beside it."""
    from finetsp.experiments.judging.collect import collect
    from finetsp.experiments.judging.summary import judge_experiment
    from finetsp.experiments.planning.experiment import Experiment

    with _job(plan, Experiment) as experiment:
        output.parent.mkdir(parents=True, exist_ok=True)
        collect([algorithm.name for algorithm in experiment.algorithms], inputs, output.parent)
        judge_experiment(experiment, output.parent)


@step.command()
@_plan
@_inputs
def gather(plan: Path, inputs: tuple[Path, ...]) -> None:
    """Join the tables beside each fits.csv among INPUTS; the other inputs are the suites of users' files."""
    from finetsp.experiments.judging.gather import gather
    from finetsp.experiments.planning.jobs import GatherJob

    with _job(plan, GatherJob) as job:
        tables, files = [path.parent for path in inputs if path.is_file()], list(filter(Path.is_dir, inputs))
        gather(job, tables, files, _results(plan))


@step.command()
@_plan
@_inputs
@_output
def plot(plan: Path, inputs: tuple[Path, ...], output: Path) -> None:
    """Draw OUTPUT and a PDF of it, from the tables beside each fits.csv in INPUTS."""
    from finetsp.experiments.figures.drawing import draw
    from finetsp.experiments.judging.results import read_experiments, read_results

    with _job(plan, str) as name:
        folders = [path.parent for path in inputs]
        whole_run = folders == [_results(plan)]
        draw(read_results(folders[0]) if whole_run else read_experiments(folders), output.parent, name)


@step.command()
@_plan
@click.argument("plots", type=_FOUND)
@_output
def report(plan: Path, plots: Path, output: Path) -> None:
    """Write OUTPUT from the tables beside it and the figures in PLOTS."""
    from finetsp.experiments.planning.jobs import ReportJob
    from finetsp.experiments.planning.workflow import published_run
    from finetsp.experiments.reporting.report import report_page
    from finetsp.files.writing import write_text

    with _job(plan, ReportJob) as job:
        write_text(output, report_page(job, output.parent, plots, published_run()))


@step.command()
@click.argument("report", type=_FOUND)
def verify(report: Path) -> None:
    """Fail if a result beside REPORT is stale, or if its tables hold a wrong answer or a crash."""
    from finetsp.experiments.planning.jobs import EVERY_JOB, doing, stale_note
    from finetsp.experiments.reporting.failures import failures
    from finetsp.files.text import printable

    with doing(report.parent / "plan" / f"{EVERY_JOB}.json"):
        if said := stale_note(report.parent) or failures(report.parent):
            raise SystemExit(printable(said))
