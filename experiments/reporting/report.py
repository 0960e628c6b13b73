"""report.html: one page that needs no other file."""

import json
from pathlib import Path

import matplotlib

from finetsp.algorithms.runtime.sources import CHECKOUT
from finetsp.experiments.figures.headline import PANELS
from finetsp.experiments.figures.style import RC
from finetsp.experiments.fitting import fit
from finetsp.experiments.judging.comparison import compare_runs
from finetsp.experiments.judging.results import read_results
from finetsp.experiments.planning.jobs import ReportJob
from finetsp.experiments.reporting.failures import faults
from finetsp.experiments.reporting.images import embedded
from finetsp.experiments.reporting.sections import Address, sections
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.templating import render
from finetsp.experiments.tables.columns import TABLES
from finetsp.experiments.tables.storage import read_table


def published_run() -> Path | None:
    """The reference run, which only a clone has."""
    folder = CHECKOUT / "results" / "reference"
    return folder if (folder / "timings.csv").is_file() else None


def report_page(job: ReportJob, folder: Path, plots: Path, reference: Path | None, address: Address = embedded) -> str:
    """`reference` holds the published run, to say whether this one reproduced it.

    `address` is for the figures of all families, which are most of the page's size.
    """
    results = read_results(folder)
    comparison = None
    if reference and results.fits.experiment.isin(read_table(reference, "crossovers").experiment).any():
        comparison = compare_runs(results, read_results(reference))
    with matplotlib.rc_context(RC):
        parts = sections(results, job, folder, plots, address)
    return render(
        "report.html",
        tables=small_tables(results),
        has_our_proofs=(results.answers.origin == "ours").any(),
        answers=list(results.answers.itertuples()),
        table_names=[name for name in TABLES if (folder / f"{name}.csv").exists()],
        of_the_paper=(results.answers.theorem != "").any(),
        headline=embedded(plots / "headline.png") if results.answers.headline.isin(PANELS).any() else "",
        summary=embedded(plots / "summary.png"),
        comparison=comparison,
        sections=parts,
        files=list(read_table(folder, "files").itertuples()),
        faults=faults(folder, ("wrong", "error", "timeout")),
        machine=json.loads((folder / "machine.json").read_text(encoding="utf-8")),
        judge=fit,
    )
