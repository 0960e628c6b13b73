"""The README's examples run, and print what it says. Its figures are the reference run's."""

import doctest
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from browser import opened
from running import finetsp, table

from benchmarks.pages import PAGES, rendered
from benchmarks.shown import PEERS, TASKS
from benchmarks.speed_table import race_rows, read_comparisons

CHECKOUT = Path(__file__).parents[2]
PUBLISHED = ("results/reference", "results/second", "plots/reference")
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
    for page in PAGES:
        assert "<!-- generated" in (CHECKOUT / page).read_text(encoding="utf-8")
    for page, text in rendered(CHECKOUT).items():
        assert page.read_text(encoding="utf-8") == text, "run `python -m benchmarks.publish`"


def test_each_number_of_the_first_table_is_a_cell_of_the_answers():
    answers = table(CHECKOUT / "results/reference/answers.csv")
    labels = json.loads((CHECKOUT / "results/reference/labels.json").read_text())["answers"]
    answers = [row for row, label in zip(answers, labels, strict=True) if label["headline"] not in ("", "details")]
    lines = [line for line in README.splitlines() if " ± " in line and line.startswith("|  | ")]
    assert len(lines) == len(answers) > 0
    for line, row in zip(lines, answers, strict=True):
        _, method, _, _, *slopes, _ = (cell.strip() for cell in line.strip("|").split("|"))
        assert method.endswith(f"({row['algorithm']})")
        cells = [float(row[column]) for column in ("expected_slope", "work_slope", "slope")]
        assert [float(slope.split()[0]) for slope in slopes] == pytest.approx(cells, abs=0.005)


def test_the_manual_shows_every_comparison_with_a_peer_and_names_none_that_was_not_run():
    measured = set(read_comparisons(CHECKOUT / "results/benchmarks/benchmarks.csv"))
    assert {name for name in measured if re.search(r"C\+\+|CGAL|KoptLS|Concorde|python-tsp|R's", name)} == set(PEERS)
    assert set(TASKS) <= measured


def test_a_lost_race_and_a_crashed_peer_stand_beside_the_best_case(tmp_path):
    (tmp_path / "benchmarks.csv").write_text(
        "comparison,case,ours,theirs,unit,ratio,at_least,met,note\n"
        "sweep / CGAL,line,0.5,3,s,6,1,yes,theirs was stopped at this time\n"
        "sweep / CGAL,wall,2,0.5,s,0.25,1,no,\n"
        "sweep / CGAL,grid,1,,s,,1,,the peer crashed\n"
        "sweep / C++ quadratic,fan,6,3,s,0.5,1,,theirs was stopped at this time\n"
    )
    (*_, unknown, _), (*_, worst, best) = race_rows(read_comparisons(tmp_path / "benchmarks.csv"), PEERS)
    assert unknown == "At most 2.0x slower: 6.0 s on fan"
    assert worst == "**4.0x slower**: 2.0 s on wall. On grid, the peer crashed"
    assert best == "Over 6.0x faster: 0.50 s on line"


def test_the_published_run_is_under_15_megabytes():
    files = [path for folder in PUBLISHED for path in (CHECKOUT / folder).rglob("*")]
    assert 0 < sum(path.stat().st_size for path in files if path.is_file()) < 15e6


def test_every_picture_that_a_page_links_to_is_published():
    for page in (CHECKOUT / "README.md", *(CHECKOUT / "docs").glob("*.md"), CHECKOUT / "results/reference/report.html"):
        for link in re.findall(r"(?<=[(\"])(?:\.\./)*plots/reference/[\w/.]+\.png", page.read_text(encoding="utf-8")):
            assert (page.parent / link).is_file(), (page.name, link)


def test_the_published_report_shows_its_answers_without_scrolling(tmp_path):
    assert opened(CHECKOUT / "results/reference/report.html", 1280, tmp_path)["hidden_of_answers"] == 0
