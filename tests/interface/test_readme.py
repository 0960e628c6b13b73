"""The README's examples run, and print what it says. Its figures are the reference run's."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from browser import opened
from running import finetsp, table

from benchmarks.pages import rendered

CHECKOUT = Path(__file__).parents[2]
README = (CHECKOUT / "README.md").read_text(encoding="utf-8")


def test_the_python_examples(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    source = "\n".join(re.findall(r"```pycon\n(.*?)```", README, re.DOTALL))
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, {}, "README", None, 0))
    assert results.attempted > 0
    assert results.failed == 0


def test_the_shell_examples(tmp_path):
    shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    shutil.copytree(CHECKOUT / "results/reference", tmp_path / "results/reference")
    examples = re.findall(r"^\$ finetsp (.*)\n((?:[^$`].*\n)*)", README, re.MULTILINE)
    assert examples
    for command, shown in examples:
        assert shown in finetsp(*shlex.split(command, comments=True), cwd=tmp_path).stdout


def test_the_generated_parts_are_those_of_the_reference_run():
    for page, text in rendered(CHECKOUT).items():
        assert "<!-- generated" in text
        assert page.read_text(encoding="utf-8") == text, "run `python -m benchmarks.publish`"


def test_each_number_of_the_first_table_is_a_cell_of_the_answers():
    answers = [row for row in table(CHECKOUT / "results/headline/answers.csv") if row["scope"] == "whole"]
    lines = [line for line in README.splitlines() if line.startswith("| ") and ", n = " in line]
    assert len(lines) == len(answers) > 0
    for line, row in zip(lines, answers, strict=True):
        problem, method, _, given, *slopes, answer = (cell.strip() for cell in line.strip("|").split("|"))
        assert (problem, answer.partition(" [")[0]) == (row["title"], row["answer"])
        assert method.endswith(f"({row['algorithm']})")
        assert given == f"{row['family']}, n = {int(row['n_min']):,} to {int(row['n_max']):,}"
        cells = [float(row[column]) for column in ("slope", "expected_slope", "baseline_slope")]
        assert list(map(float, slopes)) == pytest.approx(cells, abs=0.005)


def test_the_manual_shows_every_comparison_that_misses_a_target():
    manual = (CHECKOUT / "docs/results.md").read_text(encoding="utf-8")
    rows = table(CHECKOUT / "results/reference/benchmarks.csv")
    missed = {row["comparison"] for row in rows if row["met"] == "no"}
    assert [comparison for comparison in missed if f"| {comparison} |" not in manual] == []


def test_the_published_report_shows_its_answers_without_scrolling(tmp_path):
    assert opened(CHECKOUT / "results/reference/report.html", 1280, tmp_path)["hidden_of_answers"] == 0
