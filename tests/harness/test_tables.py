"""A results folder explains itself, and its tables can be taken into a paper."""

import io
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up import judged, made_up_run, series
from matplotlib.figure import Figure
from running import finetsp, refusal, table

from finetsp import plot_scaling
from finetsp.experiments.judging.results import read_results
from finetsp.experiments.reporting.export import exported_degrees, exported_slopes
from finetsp.experiments.reporting.guide import guide
from finetsp.experiments.reporting.terminal import last_screen

CHECKOUT = Path(__file__).parents[2]
REFERENCE = CHECKOUT / "results/reference"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    made_up_run(folder)
    return folder


def test_the_guide_explains_every_column_that_is_written(run):
    sections = dict(re.findall(r"## (\w+\.csv)\n(.*?)(?=\n## |\Z)", guide(), re.DOTALL))
    for path in run.glob("*.csv"):
        explained = re.findall(r"^\| `(\w+)`", sections[path.name], re.MULTILINE)
        assert [*explained, "format_version"] == list(table(path)[0])
    assert len(table(run / "answers.csv")[0]) == len(table(run / "fits.csv")[0]) == 26


def test_the_guides_code_gives_the_stored_slopes(run, monkeypatch, capsys):
    monkeypatch.chdir(run)
    exec(re.search(r"```python\n(.*?)```", guide(), re.DOTALL)[1])
    printed = {tuple(line.split()[:-1]): float(line.split()[-1]) for line in capsys.readouterr().out.splitlines()}
    for fit in pd.read_csv("fits.csv").dropna(subset="slope").itertuples():
        assert printed[fit.experiment, fit.algorithm, fit.family, fit.phase, fit.metric] == pytest.approx(fit.slope)


def test_every_query_of_the_changelog_finds_rows(run, monkeypatch):
    section = (CHECKOUT / "CHANGELOG.md").read_text().partition("### Results")[2].partition("\n### ")[0]
    monkeypatch.chdir(run)
    names = {}
    exec(re.search(r"```python\n(.*?)```", section, re.DOTALL)[1], names)
    queries = [code for row in re.findall(r"^\|.*", section, re.MULTILINE) for code in row.split("`")[1::2]]
    queries = [code for code in queries if "(" in code or "==" in code]
    assert len(queries) == 13
    for query in queries:
        assert len(eval(query, names)), query


def test_a_table_is_for_one_theorem_or_one_experiment_and_gives_its_sizes(run):
    def rows(*flags):
        return [line.split(" | ") for line in finetsp("table", run, *flags).stdout.splitlines()[2:] if "|" in line]

    titles = [row[0].strip("| ") for row in rows("--theorem", 6)]
    assert list(filter(None, titles)) == [f"Best {k}-move, plain" for k in (3, 4, 5)]
    assert [row[1:3] for row in rows("--experiment", "bitonic")] == [
        ["classic (quadratic)", "zigzag, n = 1,024 to 8,192"],
        ["finetsp's (sweep)", "zigzag, n = 1,024 to 65,536"],
    ]
    assert "choose from" in refusal("table", run, "--theorem", 9)
    assert "--only plain_best_5_move" in refusal("table", run, "--degrees")


def test_after_a_single_figure_the_table_shows_what_is_there(run, tmp_path):
    shutil.copytree(run / "tables/pyramidal", tmp_path / "tables/pyramidal")
    assert re.search(r"\(voronoi\).* yes \|", finetsp("table", tmp_path).stdout)


def test_the_csv_files_alone_give_the_same_figures(run, tmp_path):
    shutil.copytree(run, tmp_path / "copy", ignore=shutil.ignore_patterns("labels.json"))
    whole, bare = (pd.read_csv(io.StringIO(exported_slopes(folder, "csv"))) for folder in (run, tmp_path / "copy"))
    assert bare.drop(columns="method").equals(whole.drop(columns="method"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs LaTeX")
@pytest.mark.parametrize("theorem", [None, "1", "6", "8", "degrees"])
def test_a_latex_table_fits_the_page(theorem, tmp_path):
    latex = (
        exported_degrees(REFERENCE, "latex")
        if theorem == "degrees"
        else exported_slopes(REFERENCE, "latex", theorem=theorem)
    )
    (tmp_path / "t.tex").write_text(f"\\documentclass{{article}}\n\\begin{{document}}\n{latex}\\end{{document}}\n")
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, text=True)
    assert "Overfull" not in log
    assert theorem is None or "(1 page" in log


def test_steps_are_drawn_as_times_are(run):
    axes = plot_scaling(run, "bitonic", "uniform", "quadratic", Figure().subplots(), steps=True)
    sizes, steps = axes.lines[0].get_data()
    assert np.array_equal(steps, np.asarray(sizes) ** 2)
    assert axes.get_ylabel() == "counted steps"
    assert axes.get_legend().get_texts()[0].get_text() == "classic (quadratic): slope of steps 2.00"


def test_a_method_with_one_wrong_result_is_called_wrong_and_cannot_win(tmp_path):
    own = series("kdtree", "uniform", 1, 1)
    own[2]["status"] = "wrong"
    assert judged(tmp_path, series("quadratic", "uniform", 2, 2), own).answer == "wrong"
    labels = tmp_path / "labels.json"
    labels.write_text(labels.read_text().replace('"origin": "ours"', '"origin": "user"'))
    assert "user" in set(read_results(tmp_path).fits.origin)
    ending = [line.split() for line in last_screen(tmp_path).partition("Who won?")[2].splitlines()]
    assert ["quadratic", "1.1", "fastest"] in ending
    assert ["kdtree", "0.000033", "wrong"] in ending
