"""The tables of slopes and of degrees, to be taken into a page, a paper or a spreadsheet."""

import csv
import io
import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.lines import DETAILS, Line, lines_of
from finetsp.experiments.judging.results import Results, read_results
from finetsp.experiments.planning.jobs import MACHINE_FILE
from finetsp.experiments.reporting.latex import latex_claim, latex_row, latex_table, latex_text
from finetsp.experiments.reporting.small_tables.bounds import (
    ANSWER,
    STEPS,
    TIME,
    answer_text,
    input_text,
    notes_of,
    time_slope,
)
from finetsp.experiments.reporting.small_tables.degrees import degrees_table
from finetsp.experiments.tables.storage import read_table, read_tables
from finetsp.experiments.tables.words import claim_text, outsiders_text, slope_text, without_ours
from finetsp.files.writing import text_cell

_FORMATS = ("markdown", "latex", "csv")
_HEADER = ("Problem", "Method", "Input", "Bound", "Bound's slope", STEPS, TIME, ANSWER)
_LATEX_WIDTHS = (62, 66, 42, 31, 25, 46, 48)
_LATEX_ROWS = 16  # A page cannot break within a tabular, so a new one starts with the first problem after so many.


class _Row(NamedTuple):
    line: Line
    problem: str
    answer: str


def _is_partial(folder: Path) -> bool:
    return not (folder / "fits.csv").exists()


def _machine(folder: Path) -> str:
    try:
        described = next(folder.glob(f"raw/*/*/{MACHINE_FILE}"), None) if _is_partial(folder) else None
        machine = json.loads((described or folder / "machine.json").read_text(encoding="utf-8"))
        versions = ", ".join(f"{name} {version}" for name, version in machine["versions"].items())
        hardware = "{cpu} ({cpu_target}), {cores} cores, {memory_gib} GiB, {system}".format(**machine)
        commit = f"; commit {machine['commit']}" if machine.get("commit") else ""
    except (OSError, ValueError, KeyError, TypeError):
        return "The machine is not known: machine.json is missing or damaged."
    others = " Some series were measured with another set-up." if "also_measured_with" in machine else ""
    return " ".join(f"Measured on {hardware}; {versions}{commit}.{others}".split())


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def _slopes(line: Line) -> list[str]:
    return [slope_text(line.fit.expected_slope), slope_text(line.work_slope), time_slope(line.fit)]


def _as_markdown(rows: Sequence[_Row], comments: Sequence[str]) -> str:
    def plain(text: str) -> str:
        return re.sub(r"([\\|*`<\[]|(?<![A-Za-z0-9])_)", r"\\\1", text)

    cells = []
    for line, problem, answer in rows:
        texts = [problem, outsiders_text(line.fit), input_text(line.fit), claim_text(line.fit.claim) or "-"]
        cells.append([*map(plain, texts), *_slopes(line), answer])
    return "\n\n".join([markdown_table(_HEADER, cells), *map(plain, comments)]) + "\n"


def _as_latex(rows: Sequence[_Row], comments: Sequence[str]) -> str:
    bodies: list[list[str]] = [[]]
    for line, problem, answer in rows:
        fit = line.fit
        given = latex_text(fit.family)
        if not math.isnan(fit.slope):
            given += rf",\newline $n$ = {fit.n_min:,.0f}--{fit.n_max:,.0f}"
        bound = latex_claim(parse_claim(fit.claim).text) if fit.claim else "--"
        slopes = ["--" if slope == "-" else "$" + slope.replace("±", r"\pm") + "$" for slope in _slopes(line)]
        if problem and len(bodies[-1]) >= _LATEX_ROWS:
            bodies.append([])
        if problem:
            bodies[-1].append(r"\hline \multicolumn{7}{@{}p{344pt}@{}}{\emph{" + latex_text(problem) + r"}} \\")
        bodies[-1].append(latex_row([latex_text(outsiders_text(fit)), given, bound, *slopes, latex_text(answer)]))
    tables = [text for body in bodies for text in latex_table(_LATEX_WIDTHS, _HEADER[1:], body)]
    return "\n".join([*(f"% {comment}" for comment in comments), *tables, ""])


def _as_csv(rows: Sequence[_Row], comments: Sequence[str]) -> str:
    figures = ("n_min", "n_max", "expected_slope", "slope", "slope_low", "slope_high")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["problem", "method", "family", "bound", *figures, "work_slope", "answer"])
    for line, _, answer in rows:
        texts = [line.answer.title, outsiders_text(line.fit), line.fit.family, line.fit.claim]
        numbers = [*(line.fit[name] for name in figures), line.work_slope]
        writer.writerow([*map(text_cell, texts), *("" if math.isnan(x) else f"{x:.12g}" for x in numbers), answer])
    return text.getvalue()


def _chosen(results: Results, headline: bool, theorem: str | None, experiment: str | None) -> pd.DataFrame:
    answers = results.answers
    if headline:
        return answers[~answers.headline.isin(["", DETAILS])]
    if theorem:
        require_known("theorem", theorem, sorted(set(answers.theorem) - {""}))
        return answers[answers.theorem == theorem].sort_values("k", kind="stable")
    if experiment:
        require_known("experiment", experiment, list(results.fits.experiment.unique()))
        own = results.of(experiment)
        return own.answers if len(own.answers) else answer_table((), own.fits, own.crossovers)
    return answers


def exported_slopes(
    folder: Path, form: str, headline: bool = False, theorem: str | None = None, experiment: str | None = None
) -> str:
    require_known("format", form, _FORMATS)
    results = read_results(folder)
    lines = lines_of(_chosen(results, headline, theorem, experiment), results.fits)
    if not lines:
        lacking = "headline" if headline else "claims"
        raise InputError(f"{folder}: these results have no {lacking}, and so no slopes to show; see crossovers.csv")
    rows, before = [], ""
    for line in lines:
        problem = line.answer.title
        answer = "" if line.is_classic else answer_text(line.answer)
        rows.append(_Row(line, "" if problem == before else problem, answer))
        before = problem
    as_text = {"markdown": _as_markdown, "latex": _as_latex, "csv": _as_csv}[form]
    return as_text(rows, [_machine(folder), *notes_of(lines)])


def exported_degrees(folder: Path, form: str) -> str:
    require_known("format", form, _FORMATS)
    degrees = (
        read_tables(sorted(folder.glob("tables/*")), "degrees")
        if _is_partial(folder)
        else read_table(folder, "degrees")
    )
    if degrees.empty:
        raise InputError(f"{folder}: no degrees here; to count them, run `finetsp reproduce --only plain_best_5_move`")
    if form == "csv":
        return str(degrees.to_csv(index=False, float_format="%.0f", lineterminator="\n"))
    table = degrees_table(degrees)
    rows, comments = [[without_ours(cell) for cell in row] for row in table.rows], [table.introduction, *table.notes]
    if form == "markdown":
        return "\n\n".join([markdown_table(table.header, rows), *comments]) + "\n"
    widths = [100, *[240 // (len(table.header) - 1) - 4] * (len(table.header) - 1)]
    body = [r"\hline", *(latex_row([latex_text(cell) for cell in row]) for row in rows)]
    return "\n".join([*(f"% {comment}" for comment in comments), *latex_table(widths, table.header, body), ""])
