"""`python -m benchmarks.publish`: copies a finished run into the repository, and rewrites the pages from it."""

import gzip
import json
import shutil
import sys
from pathlib import Path

import click

from benchmarks.pages import rendered
from finetsp.experiments.planning.jobs import GatherJob, ReportJob, read_job
from finetsp.experiments.reporting.report import report_page
from finetsp.files.writing import write_text

CHECKOUT = Path(__file__).parents[1]


def _publish_suites(results: Path) -> None:
    """Those of the experiments that answer for a headline. pyperf reads them gzipped."""
    questions = read_job(results / "plan/gather.json", GatherJob).questions
    for experiment in {name for question in questions if question.headline for name in question.experiments}:
        for suite in (results / "raw" / experiment).glob("*/*.json"):
            target = CHECKOUT / "results/reference" / suite.relative_to(results).with_suffix(".json.gz")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(gzip.compress(suite.read_bytes(), mtime=0))


def _require_one_commit(results: Path) -> None:
    machine = json.loads((results / "machine.json").read_text(encoding="utf-8"))
    if "also_measured_with" in machine or (machine["commit"] or "dirty").endswith("dirty"):
        sys.exit("a published run is measured on one machine, from one commit without changes")


def _replace_folder(folder: Path, paths: list[Path]) -> None:
    contents = {path.name: path.read_bytes() for path in paths}
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, content in contents.items():
        (folder / name).write_bytes(content)


def publish_reference(run: Path) -> None:
    results = run / "results/full"
    _require_one_commit(results)
    tables = [*results.glob("*.csv"), results / "machine.json", run / "benchmarks.csv"]
    _replace_folder(CHECKOUT / "results/reference", tables)
    _replace_folder(CHECKOUT / "plots/reference", list((run / "plots/full").iterdir()))
    _publish_suites(results)
    job = read_job(results / "plan/report.json", ReportJob)
    page = report_page(job, results, run / "plots/full", reference=None)  # It is the reference now.
    write_text(CHECKOUT / "results/reference/report.html", page)


def publish_headline(run: Path) -> None:
    """A run of `make headline`, which the README shows."""
    results = run / "results/quick"
    _require_one_commit(results)
    _replace_folder(CHECKOUT / "results/headline", [*results.glob("*.csv"), results / "machine.json"])
    figures = [run / "plots/quick" / name for name in ("headline.png", "logarithms.png")]
    _replace_folder(CHECKOUT / "plots/headline", figures)


@click.command()
@click.argument("run", required=False, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--headline", is_flag=True, help="RUN holds a run of `make headline`, and not one of `make reference`.")
def main(run: Path | None, headline: bool) -> None:
    """Publish the finished run in the folder RUN, and rewrite the pages. Without RUN, only rewrite the pages."""
    if run and headline:
        publish_headline(run)
    elif run:
        publish_reference(run)
    for page, text in rendered(CHECKOUT).items():
        write_text(page, text)


main()
