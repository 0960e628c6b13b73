"""The parts of the README and the manual that are written from the reference run's files."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd

from benchmarks.shown import OWN_RIVALS, PEERS
from benchmarks.speed_table import race_rows, read_comparisons, task_rows
from finetsp.experiments.judging.results import Results, read_results
from finetsp.experiments.planning.registry import WHOLE
from finetsp.experiments.reporting.export import markdown_table
from finetsp.experiments.reporting.small_tables.bounds import INPUT
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import bound_text, crossover_text, sentence_text, slope_text, speedup_text

PAGES = ("README.md", "docs/results.md")
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _table(header: str, rows: Iterable[Iterable[str]]) -> str:
    return markdown_table(header.split("|"), [list(row) for row in rows])


def _small_tables(tables: Iterable[SmallTable]) -> str:
    parts = []
    for table in tables:
        parts += [
            f"**{sentence_text(table.heading)}** {table.introduction}",
            markdown_table(table.header, table.rows),
            *table.notes,
        ]
    return "\n\n".join(parts)


def _details(answers: pd.DataFrame) -> Iterator[list[str]]:
    for row in answers[answers.scope == WHOLE].itertuples():
        yield [row.title, f"`{row.algorithm}`", row.speedup_family, speedup_text(row), crossover_text(row)]


def _instructions(results: Results) -> Iterator[list[str]]:
    counted = results.fits[(results.fits.metric == "instructions") & (results.fits.role == "claim")]
    # A second, tighter claim has a later row, without the costs per step. `last` takes each column's last value.
    series = counted.groupby(["experiment", "algorithm", "family", "phase"], sort=False, as_index=False).last()
    experiments_by_title = series.groupby("title").experiment.nunique()
    for fit in series.dropna(subset="per_step_first").itertuples():
        exponent = slope_text(fit.exponent, fit.exponent_low, fit.exponent_high)
        growth = "too few sizes" if pd.isna(fit.exponent) else f"{exponent} for {bound_text(fit.claim)}"
        sizes = f"{fit.n_min:,.0f} to {fit.n_max:,.0f}"
        cost = f"{fit.per_step_first:.3g} to {fit.per_step_last:.3g}"
        misses = f"{fit.misses_per_step_first:.2g} to {fit.misses_per_step_last:.2g}"
        method = f"`{fit.algorithm}`, set-up" if fit.phase == "setup" else f"`{fit.algorithm}`"
        title = fit.title if experiments_by_title[fit.title] == 1 else f"{fit.title}, k = {fit.k:.0f}"
        yield [title, method, fit.family, sizes, growth, cost, misses]


def _headline(results: Results) -> list[SmallTable]:
    tables = small_tables(results, with_details=False)
    tables[0].drop(INPUT)
    return tables


def _reference(results: Results) -> list[SmallTable]:
    """A stored caveat on `lifted` is about the search of that run, and not about today's."""
    tables = small_tables(results)
    for table in tables:
        table.notes = [note for note in table.notes if not note.startswith("lifted: The paper relies")]
    return tables


def _machine(folder: Path) -> str:
    machine = json.loads((folder / "machine.json").read_text(encoding="utf-8"))
    versions = ", ".join(f"{name} {version}" for name, version in machine["versions"].items())
    hardware = "{cores} cores ({cpu}, {cpu_target}) with {memory_gib} GiB".format(**machine)
    return f"Commit {machine['commit']}, on {hardware}; {versions}."


def rendered(checkout: Path) -> dict[Path, str]:
    """Each page as it should be."""
    folder = checkout / "results/reference"
    results = read_results(folder)
    comparisons = read_comparisons(folder / "benchmarks.csv")
    details = "Problem|Method|Input on which it gains least|Speed-up there|It is ahead there from n"
    counted = "Problem|Method|Input|n|Exponent of the instructions|Instructions per step|Cache misses per step"
    raced = "Task|Our method|Rival|Our worst case|Our best case"
    blocks = {
        "headline": _small_tables(_headline(read_results(checkout / "results/headline"))),
        "answers": _small_tables(_reference(results)),
        "details": _table(details, _details(results.answers)),
        "machine": _machine(folder),
        "instructions": _table(counted, _instructions(results)),
        "times": _table("Task|Slowest input|Fastest input", task_rows(comparisons)),
        "peers": _table(raced, race_rows(comparisons, PEERS)),
        "rivals": _table(raced, race_rows(comparisons, OWN_RIVALS)),
    }

    def filled(block: re.Match[str]) -> str:
        return f"{block[1]}{blocks[block[2]]}\n{block[3]}"

    return {checkout / page: _BLOCK.sub(filled, (checkout / page).read_text(encoding="utf-8")) for page in PAGES}
