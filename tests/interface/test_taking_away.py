"""What users take with them: instances, routes, figures and tables."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from running import finetsp as run
from running import refusal, table

import finetsp
from finetsp.experiments.measuring.instances import generate, instance_path
from finetsp.experiments.planning.jobs import Limits, Named, Subject, TimingJob
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.generating import k_of, load_problem
from finetsp.files.instances.writing import write_instance

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT / "results" / "reference"
PLACES = (
    'name,lat,lon\n=Oslo,59.91,10.75\n"Tromsø, N",69.65,18.96\nBergen,60.39,5.32\nBodø,67.28,14.4\nRøros,62.57,11.38\n'
)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_generate_gives_what_the_workflow_times_and_each_file_reads_back(problem, tmp_path):
    k = k_of(problem, None)
    for family in PROBLEMS[problem].families:
        subject = Subject(problem, k, Named(PROBLEMS[problem].referee), "cpu", (24,))
        job = TimingJob("trial", Named(family), (24,), (subject,), Limits(2, 1, 1, 60, 2), True, ())
        generate(job, tmp_path / family)
        stored = instance_path(tmp_path / family, load_problem(problem, k), 24, 1)
        with np.load(stored) as timed:
            expected = timed[timed.files[0]]
        made = finetsp.generate(problem, family, 24, seed=1)
        assert (made.dtype, made.tobytes()) == (expected.dtype, expected.tobytes())
        if problem == "disk_union":  # Centres and queries, which are no tour's input.
            continue
        for path in (tmp_path / "a.csv", tmp_path / "a.npy", stored):
            if path.suffix != ".npz":
                write_instance(path, made, are_disks=False)
            instance = finetsp.read_instance(path)
            if made.shape[1] == 2:
                assert np.array_equal(instance.points, made), (family, path.suffix)
            else:
                order = np.random.default_rng(0).permutation(len(made))
                assert instance.length(order) == finetsp.Instance.from_matrix(made).length(order)


@pytest.mark.parametrize(
    ("problem", "family"), [("pyramidal", "uniform"), ("planar", "grid"), ("best_move", "random_weights")]
)
def test_tsplib_has_whole_weights_that_fit_lkh_and_hardly_differ_from_the_true_ones(problem, family, tmp_path):
    made = finetsp.generate(problem, family, 100)
    write_instance(tmp_path / "a.tsp", made, are_disks=False)
    scale = float((tmp_path / "a.tsp").read_text().splitlines()[1].split()[-1])
    exact = finetsp.Instance.from_points(made) if made.shape[1] == 2 else finetsp.Instance.from_matrix(made)
    stored, order = finetsp.read_instance(tmp_path / "a.tsp"), finetsp.greedy_tour(exact)
    assert stored.metric in ("EUC_2D", "EXPLICIT")
    assert stored.length(order) / scale == pytest.approx(exact.length(order), rel=1e-4)
    assert 100 * stored.edge_weights(np.arange(100)).max() < 2**31


def test_a_small_tour_is_drawn_with_its_names_and_its_start(tmp_path):
    (tmp_path / "places.csv").write_text(PLACES, encoding="utf-8")
    axes = finetsp.plot_tour(finetsp.read_instance(tmp_path / "places.csv"), [2, 0, 4, 3, 1], ax=Figure().subplots())
    assert "3 Bodø" in [text.get_text() for text in axes.texts]
    (start,) = [line for line in axes.lines if line.get_label() == "start"]
    assert start.get_xydata().tolist() == [[5.32, 60.39]]
    run("improve", "places.csv", "--plot", "tour.svg", cwd=tmp_path)
    assert "Bergen" in (tmp_path / "tour.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("generate planar many_scales 2000 --out a.tsp", "write .csv or .npy"),
        ("generate planar grazzing 100", "grazing"),
        ("generate planer uniform 100", "planar"),
        ("generate planar uniform 100 --out a.xyz", ".npy"),
        ("generate planar uniform 100000000000", "memory"),
        (f"plot {REFERENCE} --experiment bitonik --family uniform --out a.pdf", "bitonic"),
        (f"plot {REFERENCE} --experiment bitonic --family uniforn --out a.pdf", "uniform"),
        (f"plot {REFERENCE} --experiment bitonic --family uniform --method sweap --out a.pdf", "sweep"),
    ],
)
def test_a_wrong_name_or_size_gets_one_line_with_the_choices_and_writes_nothing(words, cause, tmp_path):
    assert cause in refusal(*words.split(), cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_route_reads_back_with_the_same_length_and_names(tmp_path):
    (tmp_path / "places.csv").write_text(PLACES, encoding="utf-8")
    assert " km" in run("improve", "places.csv", "--route", "route.geojson", cwd=tmp_path).stdout
    found = json.loads(run("improve", "places.csv", "--route", "route.csv", "--json", cwd=tmp_path).stdout)
    rows = table(tmp_path / "route.csv")
    assert sum(float(row["leg_km"]) for row in rows) == pytest.approx(found["length"])
    assert "'=Oslo" in {row["name"] for row in rows}
    again = finetsp.read_instance(tmp_path / "route.csv")
    assert again.length(range(5)) == pytest.approx(found["length"], rel=1e-12)
    *stops, line = json.loads((tmp_path / "route.geojson").read_text())["features"]
    assert line["properties"]["length_km"] == found["length"]
    assert {stop["properties"]["name"]: stop["geometry"]["coordinates"] for stop in stops}["=Oslo"] == [10.75, 59.91]


def test_a_figure_for_a_column_has_readable_text_and_lines_that_differ_in_grey():
    axes = finetsp.plot_scaling(
        REFERENCE, "plain_best_5_move", "random_weights", ax=Figure(figsize=(3.3, 3)).subplots()
    )
    assert min(text.get_fontsize() for text in axes.figure.findobj(Text) if text.get_text()) >= 7
    markers = [line.get_marker() for line in axes.lines if line.get_marker() not in ("None", "")]
    assert len(set(markers)) == 3


def test_a_picture_of_a_move_numbers_the_vertices():
    points = finetsp.Instance.from_points([[0, 0], [1, 1], [1, 0], [0, 1]])
    axes = finetsp.plot_tour(points, range(4), finetsp.best_move(points, range(4), 2), ax=Figure().subplots())
    assert {text.get_text() for text in axes.texts} == set("0123")
    assert {"removed", "added"} <= set(axes.get_legend_handles_labels()[1])


def test_the_table_keeps_a_users_text_as_text_in_latex(tmp_path):
    shutil.copytree(REFERENCE, tmp_path / "run")
    for path in [*(tmp_path / "run").glob("*.csv"), *(tmp_path / "run").glob("*.json")]:
        path.write_text(path.read_text().replace("sweep", "my_50%&"))
    latex = run("table", tmp_path / "run", "--format", "latex").stdout
    assert r"my\_50\%\&" in latex.replace(r"\allowbreak{}", "")
    assert r"\log" in latex
    assert json.loads((REFERENCE / "machine.json").read_text())["cpu"] in latex.split("\\begin")[0]


def test_the_notebook_runs(tmp_path):
    cells = json.loads((ROOT / "examples" / "moves.ipynb").read_text())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    code += "\nimport matplotlib.pyplot\nprint(len(matplotlib.pyplot.gcf().axes))"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert int(said.split()[-1]) >= 2
