"""The parts of the README and the manual that are written from the reference run's files."""

import json
import re
import textwrap
from collections.abc import Iterable
from pathlib import Path

from benchmarks.input_page import GROUPS, input_rows
from benchmarks.shown import PEERS
from benchmarks.speed_table import race_rows, read_comparisons, task_rows
from finetsp.experiments.judging.comparison import compare_runs
from finetsp.experiments.judging.results import Results, read_results
from finetsp.experiments.reporting.export import markdown_table
from finetsp.experiments.reporting.guide import guide
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.reporting.templating import render

PAGES = ("README.md", "docs/results.md", "docs/inputs.md")
_RACES = (
    "Shortest pyramidal tour",
    "Shortest bitonic tour",
    "Best 5-move, plain",
    "Best 5-move, tuned",
    "Planar 2-opt detection",
    "Counting improving 2-moves",
    "Counting, on uneven points",
)
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _table(header: str, rows: Iterable[Iterable[str]]) -> str:
    return markdown_table(header.split("|"), [list(row) for row in rows])


def _tables_of(results: Results) -> dict[str, SmallTable]:
    tables = small_tables(results)
    for table in tables:
        if table.name == "races":
            table.rows = _shown_races(table.rows)
    return {table.name: table for table in tables}


def _shown_races(rows: list[list[str]]) -> list[list[str]]:
    shown, title = [], ""
    for row in rows:
        title = row[0] or title
        if title in _RACES:
            shown.append(row)
    return shown


def _parts_of_the_headline(folder: Path) -> list[SmallTable]:
    results = read_results(folder)
    return [table for table in small_tables(results) if table.name.startswith("answers")]


def _headline(folder: Path) -> str:
    texts = []
    for part in _parts_of_the_headline(folder):
        texts += [f"**{part.heading}**", markdown_table(part.header, part.rows)]
    return "\n\n".join(texts)


def _without_classics(table: SmallTable) -> str:
    rows, problem = [], ""
    for row in table.rows:
        problem = row[0] or problem
        if row[-1]:
            rows.append([problem, *row[1:]])
    return markdown_table(table.header, rows)


def _comparison(reference: Path, second: Path) -> str:
    first, other = read_results(reference), read_results(second)
    pairs = first.answers.merge(other.answers, on=["title", "algorithm", "claim"])
    same = f"Of the {len(pairs)} answers, {(pairs.answer_x == pairs.answer_y).sum()} are the same."
    return textwrap.fill(f"{render('comparison_line.txt', comparison=compare_runs(first, other))} {same}", 120)


def _machine_row(folder: Path) -> list[str]:
    machine = json.loads((folder / "machine.json").read_text(encoding="utf-8"))
    link = f"[{folder.name}](../results/{folder.name}/machine.json)"
    return [link, machine["commit"], f"{machine['cores']} cores of {machine['cpu']}", machine["cpu_target"]]


def rendered(checkout: Path) -> dict[Path, str]:
    """Each page as it should be."""
    folder, second, benchmarks = (checkout / "results" / name for name in ("reference", "second", "benchmarks"))
    tables = _tables_of(read_results(folder))
    comparisons = read_comparisons(benchmarks / "benchmarks.csv")
    raced = "Task|Our method|Rival|Our worst case|Our best case"
    blocks = {
        "answers": _headline(folder),
        "second": _comparison(folder, second),
        "others": _without_classics(tables["others"]),
        "machine": _table("Run|Commit|Machine|Compiled for", map(_machine_row, (folder, second, benchmarks))),
        "times": _table("Task|Slowest input|Fastest input", task_rows(comparisons)),
        "peers": _table(raced, race_rows(comparisons, PEERS)),
    }
    for name in ("degrees", "races"):
        blocks[name] = markdown_table(tables[name].header, tables[name].rows)
    for group in GROUPS.values():
        blocks[group] = _table("Picture|Family|What it is, and why it is hard", input_rows(group))

    def filled(block: re.Match[str]) -> str:
        return f"{block[1]}{blocks[block[2]]}\n{block[3]}"

    pages = {checkout / page: _BLOCK.sub(filled, (checkout / page).read_text(encoding="utf-8")) for page in PAGES}
    return pages | {checkout / "docs/tables.md": guide()}
