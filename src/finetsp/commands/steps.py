"""`finetsp step`: the commands of the Snakefile's rules. Each takes a description from results/<preset>/plan."""

import gc
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from finetsp.algorithms.runtime.errors import InputError

EVENTS = "logs/progress.log"  # A line as each job starts and ends, which `reproduce` follows.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_USUAL_COLLECTIONS = 700  # Python's own threshold, under which a user's function is timed.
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
      finetsp step verify results/quick/report.html
    """
    from finetsp.algorithms.runtime.switches import clear_switches
    from finetsp.experiments.processes import PARENT_VARIABLE, die_with_parent

    die_with_parent(int(os.environ.pop(PARENT_VARIABLE, os.getppid())))
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    clear_switches()  # Timings are those of the default code.
    if context.invoked_subcommand in ("measure", "measure-file"):
        gc.set_threshold(_USUAL_COLLECTIONS)


def _results(plan: Path) -> Path:
    for folder in plan.parents:
        if folder.parts[-3::2] == ("results", "plan"):
            return folder.parent
    raise click.BadParameter(f"{plan} is not in results/<preset>/plan")


def _require_sound(results: Path, inputs: Sequence[Path]) -> None:
    from finetsp.experiments.planning.receipts import first_fault

    if fault := first_fault(results, inputs):
        raise InputError(fault)


@contextmanager
def _job(plan: Path, kind: Any) -> Iterator[Any]:
    from finetsp.experiments.planning.descriptions import read_job

    results = _results(plan)
    key = plan.parent.relative_to(results / "plan").as_posix()
    (results / EVENTS).parent.mkdir(exist_ok=True)
    with open(results / EVENTS, "a", buffering=1, encoding="utf-8") as events:
        print("start", key, file=events)
        yield read_job(plan, kind)
        print("done", key, file=events)


@contextmanager
def _making(plan: Path, kind: Any, inputs: Sequence[Path], outputs: Sequence[Path]) -> Iterator[Any]:
    """A job that checks what it reads, and leaves a receipt."""
    from finetsp.experiments.planning.receipts import SUFFIX, write_receipt

    results = _results(plan)
    _require_sound(results, inputs)
    outputs[0].parent.mkdir(parents=True, exist_ok=True)
    with _job(plan, kind) as job:
        yield job
        write_receipt(plan.with_name(f"last{SUFFIX}"), results, [plan, *inputs], outputs, redo=outputs[0])


@contextmanager
def _timing(plan: Path, kind: Any, receipt: Path) -> Iterator[Any]:
    from finetsp.experiments.planning.code import timing_code
    from finetsp.experiments.planning.descriptions import described_code
    from finetsp.experiments.planning.receipts import write_receipt

    with _job(plan, kind) as job:
        if timing_code(job) != described_code(plan):
            raise InputError("finetsp's own code changed during the run, so nothing more is timed. Run again")
        yield job
        write_receipt(receipt, _results(plan), [], sorted(receipt.parent.iterdir()), redo=receipt.parent)


@step.command()
@click.argument("text")
@_output
def describe(text: str, output: Path) -> None:
    """Write a job's description. Every other job waits for one, so a run of an earlier format is set aside here."""
    from finetsp.experiments.planning.descriptions import write_description
    from finetsp.experiments.planning.folder import keep_earlier_run

    keep_earlier_run(_results(output))
    write_description(output, text)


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
    """Write a family's instances into the folder OUTPUT, in place of any that an interrupted run left beside it."""
    from finetsp.experiments.measuring.instances import generate
    from finetsp.experiments.planning.descriptions import read_job
    from finetsp.experiments.planning.jobs import TimingJob

    for left_behind in output.parent.glob("[0-9a-f]" * len(plan.stem)):
        shutil.rmtree(left_behind)
    generate(read_job(plan, TimingJob), output)


@step.command()
@_plan
@click.argument("instances", type=_FOUND)
@_output
def measure(plan: Path, instances: Path, output: Path) -> None:
    """Time each method on INSTANCES, into a pyperf suite beside the receipt OUTPUT."""
    from finetsp.experiments.measuring.timing import measure
    from finetsp.experiments.planning.jobs import TimingJob

    with _timing(plan, TimingJob, output) as job:
        measure(job, instances, output.parent, _results(plan) / "wrong")


@step.command()
@_plan
@_output
def measure_file(plan: Path, output: Path) -> None:
    """Time each method on a user's file, into a pyperf suite beside the receipt OUTPUT."""
    from finetsp.experiments.measuring.user_files import measure_file
    from finetsp.experiments.planning.jobs import FileJob

    with _timing(plan, FileJob, output) as job:
        measure_file(job, output.parent)


@step.command()
@_plan
@_output
def levels(plan: Path, output: Path) -> None:
    """Count the work on each level of Theorem 1's method, into OUTPUT, a levels.csv."""
    from finetsp.experiments.measuring.levels import count_levels
    from finetsp.experiments.planning.jobs import LevelsJob

    with _making(plan, LevelsJob, [], [output]) as job:
        count_levels(job, output.parent)


@step.command()
@_plan
@_output
def degrees(plan: Path, output: Path) -> None:
    """Find the exact degrees of the plain programs' steps, into OUTPUT, a degrees.csv."""
    from finetsp.experiments.measuring.degrees import count_degrees
    from finetsp.experiments.planning.jobs import DegreesJob

    with _making(plan, DegreesJob, [], [output]) as job:
        count_degrees(job, output.parent)


@step.command()
@_plan
@_inputs
def judge(plan: Path, inputs: tuple[Path, ...]) -> None:
    """Read the suites beside the receipts INPUTS, and write the experiment's tables."""
    from finetsp.experiments.judging.collect import collect
    from finetsp.experiments.judging.summary import judge_experiment
    from finetsp.experiments.planning.experiment import Experiment
    from finetsp.experiments.tables.version import JUDGED

    folder = _results(plan) / "tables" / plan.parent.name
    with _making(plan, Experiment, inputs, [folder / f"{table}.csv" for table in JUDGED]) as experiment:
        collect([algorithm.name for algorithm in experiment.algorithms], [path.parent for path in inputs], folder)
        judge_experiment(experiment, folder)


@step.command()
@_plan
@_inputs
def gather(plan: Path, inputs: tuple[Path, ...]) -> None:
    """Join the experiments' tables among INPUTS. The other inputs are the receipts for users' files."""
    from finetsp.experiments.judging.gather import gather
    from finetsp.experiments.planning.jobs import GatherJob
    from finetsp.experiments.tables.version import GATHERED

    results = _results(plan)
    outputs = [*(results / f"{table}.csv" for table in GATHERED), results / "machine.json"]
    with _making(plan, GatherJob, inputs, outputs) as job:
        gather(job, inputs, results)


@step.command()
@_plan
@_inputs
@_output
def plot(plan: Path, inputs: tuple[Path, ...], output: Path) -> None:
    """Draw OUTPUT and a PDF of it, from the tables beside each fits.csv in INPUTS."""
    from finetsp.experiments.figures.drawing import draw
    from finetsp.experiments.judging.results import read_experiments, read_results
    from finetsp.experiments.planning.jobs import PlotJob

    with _making(plan, PlotJob, inputs, [output]) as job:
        folders = [path.parent for path in inputs]
        draw(read_experiments(folders) if job.experiments else read_results(folders[0]), output.parent, job.name)


@step.command()
@_plan
@_inputs
@_output
def report(plan: Path, inputs: tuple[Path, ...], output: Path) -> None:
    """Write OUTPUT from the tables beside it, and the figures, which are the last of INPUTS."""
    from finetsp.experiments.planning.jobs import ReportJob
    from finetsp.experiments.planning.run import published_run
    from finetsp.experiments.reporting.report import report_page
    from finetsp.files.writing import write_text

    with _making(plan, ReportJob, inputs, [output]) as job:
        write_text(output, report_page(job, output.parent, inputs[-1].parent, published_run()))


@step.command()
@click.argument("report", type=_FOUND)
def verify(report: Path) -> None:
    """Fail if anything behind REPORT is not as it was made, or if its tables hold a wrong answer or a crash."""
    from finetsp.experiments.reporting.failures import failures
    from finetsp.files.text import printable

    _require_sound(report.parent, [report])
    if said := failures(report.parent):
        raise SystemExit(printable(said))
