"""`python -m benchmarks.publish`: copies a finished run into the repository, and rewrites the pages from it.

A published run stays in git for good, so it is kept small: no PDF files, and pictures with few colours.
"""

import gzip
import json
import shutil
import sys
from pathlib import Path

import click

from benchmarks.input_page import draw_inputs
from benchmarks.pages import rendered
from benchmarks.primer_pictures import draw_primer
from benchmarks.tour_lengths import TOUR_LENGTHS, draw_lengths
from finetsp.experiments.figures.drawing import draw_all
from finetsp.experiments.planning.config_file import merged_config
from finetsp.experiments.planning.plan import plan_of
from finetsp.experiments.planning.run import Run
from finetsp.experiments.reporting.report import report_page
from finetsp.files.writing import write_text

CHECKOUT = Path(__file__).parents[1]
RESULTS = CHECKOUT / "results/reference"
PLOTS = CHECKOUT / "plots/reference"
SECOND = CHECKOUT / "results/second"
BENCHMARKS = CHECKOUT / "results/benchmarks"


def _require_one_commit(results: Path) -> None:
    machine = json.loads((results / "machine.json").read_text(encoding="utf-8"))
    if "also_measured_with" in machine or (machine["commit"] or "dirty").endswith("dirty"):
        sys.exit("a published run is measured on one machine, from one commit without changes")


def _publish_tables(results: Path, target: Path) -> None:
    _require_one_commit(results)
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    for path in (*results.glob("*.csv"), *results.glob("*.json"), results / "README.md"):
        shutil.copyfile(path, target / path.name)


def _publish_suites(results: Path) -> None:
    """Those of the experiments that answer for a headline. pyperf reads them gzipped."""
    for experiment in Run(plan_of(merged_config({}), "full", headline=True)).experiments:
        for suite in (results / "raw" / experiment).glob("*/*.json"):
            target = RESULTS / suite.relative_to(results).with_suffix(".json.gz")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(gzip.compress(suite.read_bytes(), mtime=0))


def publish_second(run: Path) -> None:
    (results,) = [mark.parent for mark in run.glob("results/*/verified")]
    _publish_tables(results, SECOND)


def publish_benchmarks(run: Path) -> None:
    """Only a run with Concorde has the tours' lengths."""
    kept = run / "benchmarks"
    _require_one_commit(kept)
    for path in (run / "benchmarks.csv", kept / "machine.json", *kept.glob(TOUR_LENGTHS)):
        shutil.copyfile(path, BENCHMARKS / path.name)
    draw_lengths(BENCHMARKS / TOUR_LENGTHS, PLOTS / "tour_lengths.png")


def _publish_plots() -> None:
    shutil.rmtree(PLOTS, ignore_errors=True)
    draw_all(RESULTS, PLOTS)
    draw_lengths(BENCHMARKS / TOUR_LENGTHS, PLOTS / "tour_lengths.png")
    draw_inputs(PLOTS / "inputs")
    draw_primer(RESULTS, PLOTS / "primer")
    for copy in PLOTS.glob("*.pdf"):
        copy.unlink()


def _link_from_the_report(picture: Path) -> str:
    return f"../../{picture.relative_to(CHECKOUT).as_posix()}"


def publish(run: Path) -> None:
    results = run / "results/full"
    _publish_tables(results, RESULTS)
    _publish_suites(results)
    _publish_plots()
    job = Run(plan_of(merged_config({}), "full")).reporting
    page = report_page(job, results, PLOTS, reference=None, address=_link_from_the_report)  # It is the reference now.
    write_text(RESULTS / "report.html", page)


@click.command()
@click.argument("run", required=False, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--second", is_flag=True, help="RUN holds a second run. Publish it beside the reference.")
@click.option("--benchmarks", is_flag=True, help="RUN holds the benchmarks' tables.")
def main(run: Path | None, second: bool, benchmarks: bool) -> None:
    """Publish the finished run in the folder RUN, and rewrite the pages. Without RUN, only rewrite the pages."""
    if run and second:
        publish_second(run)
    elif run and benchmarks:
        publish_benchmarks(run)
    elif run:
        publish(run)
    for page, text in rendered(CHECKOUT).items():
        write_text(page, text)


main()
