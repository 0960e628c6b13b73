"""`finetsp step`: the commands of the Snakefile's rules. Most read their job's settings from standard input."""

import gc
import json
import os
import platform
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.switches import clear_switches
from finetsp.experiments.planning import checksums, jobs
from finetsp.experiments.processes import PARENT_VARIABLE, die_with_parent

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_USUAL_COLLECTIONS = 700  # Python's own threshold, under which a user's function is timed.
_PATH = click.Path(path_type=Path)
_output = click.argument("output", type=_PATH)
_results = click.argument("results", type=_PATH)


@click.group(hidden=True)
def step() -> None:
    """One job of the workflow, as `snakemake -n -p` prints it.

    \b
    Example:
      finetsp step verify results/quick
    """
    die_with_parent(int(os.environ.pop(PARENT_VARIABLE, os.getppid())))
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    clear_switches()  # Timings are those of the default code.


def _job(kind: Any) -> Any:
    return jobs.rebuilt(kind, json.load(sys.stdin))


@contextmanager
def _timing(kind: Any, output: Path) -> Iterator[Any]:
    """The output is results/PRESET/raw/EXPERIMENT/FAMILY/DIGEST.done, and is written only if the digest held."""
    from finetsp.experiments.planning.digests import timing_digest, users_files

    job, results, name = _job(kind), output.parents[3], "/".join(output.parts[-3:-1])
    changes = {file: file.stat().st_ctime_ns for file in users_files(job)}  # Putting a file back changes this too.
    if timing_digest(job) != output.stem:
        raise InputError(f"the code or the files of {name} changed during the run, so it is not timed. Run again")
    (results / "logs/measure" / name / jobs.NODE_FILE).write_text(platform.node(), encoding="utf-8")
    gc.set_threshold(_USUAL_COLLECTIONS)
    with checksums.listing(results, f"raw/{name}/*.json"):
        yield job
    for file, changed in changes.items():
        if not file.exists() or file.stat().st_ctime_ns != changed:
            raise InputError(f"{file} changed during the run, so these timings do not count. Run again")
    output.write_text(f"{time.time()}\n", encoding="utf-8")  # Snakemake takes an equal file for an unchanged one.


@step.command("compile")
def compile_methods() -> None:
    """Compile the kernels of some methods."""
    from finetsp.experiments.measuring.instances import compile_kernels

    for calls in _job(tuple[jobs.FirstCalls, ...]):
        compile_kernels(calls)


@step.command()
@_output
def generate(output: Path) -> None:
    """Write a family's instances into the folder OUTPUT, in place of any that an interrupted run left beside it."""
    from finetsp.experiments.measuring.instances import generate

    for left_behind in output.parent.glob("[0-9a-f]" * len(output.name)):
        shutil.rmtree(left_behind)
    generate(_job(jobs.TimingJob), output)


@step.command()
@click.argument("instances", type=_PATH)
@_output
def measure(instances: Path, output: Path) -> None:
    """Time each method on INSTANCES, into a pyperf suite beside OUTPUT."""
    from finetsp.experiments.measuring.timing import measure

    with _timing(jobs.TimingJob, output) as job:
        measure(job, instances, output.parent, output.parents[3] / "wrong")


@step.command()
@_output
def measure_file(output: Path) -> None:
    """Time each method on a user's file, into a pyperf suite beside OUTPUT."""
    from finetsp.experiments.measuring.user_files import measure_file

    with _timing(jobs.FileJob, output) as job:
        measure_file(job, output.parent)


@step.command()
@_output
def levels(output: Path) -> None:
    """Count the work on each level of Theorem 1's method, into OUTPUT, a levels.csv."""
    from finetsp.experiments.measuring.levels import count_levels

    with checksums.listing(output.parents[2], "/".join(output.parts[-3:])):
        count_levels(_job(jobs.LevelsJob), output.parent)


@step.command()
@_output
def degrees(output: Path) -> None:
    """Find the exact degrees of the plain programs' steps, into OUTPUT, a degrees.csv."""
    from finetsp.experiments.measuring.degrees import count_degrees

    with checksums.listing(output.parents[2], "/".join(output.parts[-3:])):
        count_degrees(_job(jobs.DegreesJob), output.parent)


@step.command()
@_results
def judge(results: Path) -> None:
    """Read an experiment's suites in RESULTS/raw, and write its tables to RESULTS/tables."""
    from finetsp.experiments.judging.summary import judge_suites
    from finetsp.experiments.planning.experiment import Experiment
    from finetsp.experiments.tables.version import JUDGED

    experiment = _job(Experiment)
    with checksums.listing(results, *(f"tables/{experiment.name}/{name}" for name in JUDGED)):
        judge_suites(experiment, results)


@step.command()
@_results
def gather(results: Path) -> None:
    """Join the tables in RESULTS/tables, and answer for each result."""
    from finetsp.experiments.reporting.gather import gather
    from finetsp.experiments.tables.version import FURTHER, GATHERED

    with checksums.listing(results, *GATHERED, *(f"{table}.csv" for table in FURTHER)):
        gather(_job(jobs.GatherJob), results)


@step.command()
@_output
def further_table(output: Path) -> None:
    """Write OUTPUT, one of the tables that `gather` leaves out if they have no rows."""
    from finetsp.experiments.reporting.gather import gathered
    from finetsp.experiments.tables.storage import write_table

    with checksums.listing(output.parent, output.name):
        write_table(output.parent, output.stem, gathered(_job(jobs.GatherJob), output.parent)[output.stem])


@step.command()
@_output
@click.argument("tables", type=_PATH, nargs=-1)
def plot(output: Path, tables: tuple[Path, ...]) -> None:
    """Draw OUTPUT, with any further pages and as PDF too, from the TABLES of some experiments or of a run."""
    from finetsp.experiments.figures.drawing import draw
    from finetsp.experiments.judging.results import read_experiments, read_results

    folders = list(dict.fromkeys(path.parent for path in tables))
    is_whole_run = folders[0].parent.name != "tables"
    draw(read_results(folders[0]) if is_whole_run else read_experiments(folders), output.parent, output.stem)


@step.command()
@_output
@click.argument("plots", type=_PATH)
def report(output: Path, plots: Path) -> None:
    """Write OUTPUT from the tables beside it, and the figures in the folder PLOTS."""
    from finetsp.experiments.reporting.report import published_run, report_page
    from finetsp.files.writing import write_text

    write_text(output, report_page(_job(jobs.ReportJob), output.parent, plots, published_run()))


@step.command()
@_results
def verify(results: Path) -> None:
    """Fail if a table in RESULTS is not as it was made, or if it holds a wrong answer or a crash."""
    from finetsp.experiments.reporting.failures import failures
    from finetsp.files.text import printable

    checksums.tidy(results)
    if change := checksums.first_change(results):
        raise InputError(change)
    if said := failures(results):
        raise SystemExit(printable(said))
