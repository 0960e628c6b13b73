"""The table of slopes, to be taken into a page, a paper or a spreadsheet."""

import csv
import io
import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.lines import DETAILS, Line, lines_of
from finetsp.experiments.judging.results import read_results
from finetsp.experiments.reporting.latex import latex_claim, latex_text
from finetsp.experiments.reporting.small_tables.bounds import answer_text, notes_of, time_slope
from finetsp.experiments.tables.words import claim_text, outsiders_text, slope_text
from finetsp.files.writing import text_cell

_HEADER = ("Problem", "Method", "Input", "Bound", "Bound's slope", "Steps", "Time", "Within the bound?")
_LATEX_HEADER = (
    r" & & & \multicolumn{3}{c}{Slope} & Within the \\",
    r"Method & Input & Bound & Bound's & Steps & Time & bound? \\",
)


class _Row(NamedTuple):
    line: Line
    problem: str
    answer: str


def _machine(folder: Path) -> str:
    try:
        machine = json.loads((folder / "machine.json").read_text(encoding="utf-8"))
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
        texts = [problem, outsiders_text(line.fit), line.fit.family, claim_text(line.fit.claim) or "-"]
        cells.append([*map(plain, texts), *_slopes(line), answer])
    return "\n\n".join([markdown_table(_HEADER, cells), *map(plain, comments)]) + "\n"


def _as_latex(rows: Sequence[_Row], comments: Sequence[str]) -> str:
    body = []
    for line, problem, answer in rows:
        texts = [r"\raggedright " + latex_text(outsiders_text(line.fit)), latex_text(line.fit.family)]
        bound = latex_claim(parse_claim(line.fit.claim).text) if line.fit.claim else "--"
        slopes = ["--" if slope == "-" else "$" + slope.replace("±", r"\pm") + "$" for slope in _slopes(line)]
        if problem:
            body += [r"\hline", r"\multicolumn{7}{l}{\emph{" + latex_text(problem) + r"}} \\"]
        body.append(" & ".join([*texts, bound, *slopes, answer]) + r" \\")
    head = [r"\begin{tabular}{p{9.5em}llrrrl}", r"\hline", *_LATEX_HEADER]
    return "\n".join([*(f"% {comment}" for comment in comments), *head, *body, r"\hline", r"\end{tabular}", ""])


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


_FORMATS = {"markdown": _as_markdown, "latex": _as_latex, "csv": _as_csv}


def exported(folder: Path, form: str, headline: bool) -> str:
    require_known("format", form, _FORMATS)
    results = read_results(folder)
    answers = results.answers
    if headline:
        answers = answers[~answers.headline.isin(["", DETAILS])]
    lines = lines_of(answers, results.fits)
    if not lines:
        raise InputError(f"{folder}: this run has no {'headline' if headline else 'claims'}, and so no slopes to show")
    rows, before = [], ""
    for line in lines:
        problem = line.answer.title
        rows.append(
            _Row(line, "" if problem == before else problem, "" if line.is_classic else answer_text(line.answer))
        )
        before = problem
    return _FORMATS[form](rows, [_machine(folder), *notes_of(lines)])
