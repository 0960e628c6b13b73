"""solve and improve."""

import json
import subprocess
import sys

import numpy as np
import pytest
from click.testing import CliRunner
from running import finetsp, refusal

from finetsp import cli, read_instance, read_tour
from finetsp.algorithms.solving import descents

HEAD = "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: {}\n"
CROSSED = HEAD.format("EUC_2D") + "NODE_COORD_SECTION\n40 0 0\n10 1.5 2\n0 1.5 0\n7 0 2\n"


@pytest.fixture
def crossed(tmp_path):
    (tmp_path / "crossed.tsp").write_text(CROSSED)
    return tmp_path / "crossed.tsp"


@pytest.mark.parametrize("command", ["", *cli.finetsp.commands])
def test_help_has_an_example_and_loads_no_heavy_library(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "finetsp", *command.split(), "--help"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert "Example" in done.stdout
    assert "numpy" not in done.stderr


def test_solve_prints_and_writes_the_files_own_ids(crossed, tmp_path):
    done = finetsp("solve", crossed, "--json", "--out", tmp_path / "t", "--plot", tmp_path / "t.png")
    result = json.loads(done.stdout)
    assert [result[key] for key in ("n", "method", "objective", "cost", "length")] == [4, "auto", "length", 7, 8]
    assert result["tour"] in ([40, 7, 10, 0], [40, 0, 10, 7])
    assert (tmp_path / "t").read_text().split()[-6:-2] == list(map(str, result["tour"]))
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")


def test_solve_reads_standard_input_and_finds_the_bottleneck():
    assert "cost    2 (longest edge" in finetsp("solve", "-", "--objective", "bottleneck", input=CROSSED).stdout


def test_a_matrix_is_solved_in_its_own_metric(tmp_path):
    (tmp_path / "m").write_text(
        HEAD.format("EXPLICIT") + "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 1 9 9 1 1"
    )
    result = json.loads(finetsp("solve", tmp_path / "m", "--json").stdout)
    assert (result["method"], result["cost"], result["length"]) == ("quadratic", 4, 4)


def test_improve_starts_from_the_file_or_from_a_tour_in_its_ids(crossed, tmp_path):
    first = json.loads(
        finetsp("improve", crossed, "-k", 2, "--start", "file", "--json", "--out", tmp_path / "t").stdout
    )
    assert [first[key] for key in ("n", "k", "method", "start_length", "length", "moves")] == [4, 2, "auto", 10, 8, 1]
    again = json.loads(finetsp("improve", crossed, "--tour", tmp_path / "t", "-k", 3, "--json").stdout)
    assert (again["start_length"], again["moves"], again["tour"]) == (8, 0, first["tour"])


def test_ctrl_c_keeps_and_writes_the_best_tour_so_far(tmp_path, monkeypatch):
    def interrupted(*arguments):
        steps = descent(*arguments)
        yield next(steps)
        yield next(steps)
        raise KeyboardInterrupt

    descent, path = descents.descent, tmp_path / "points.npy"
    monkeypatch.setattr(descents, "descent", interrupted)
    np.save(path, np.random.default_rng(0).random((50, 2)))
    result = json.loads(
        CliRunner().invoke(cli.finetsp, ["improve", str(path), "--json", "--out", str(tmp_path / "t")]).stdout
    )
    assert (result["moves"], result["interrupted"]) == (2, True)
    assert read_instance(path).length(read_tour(tmp_path / "t")) == result["length"] < result["start_length"]


def test_bad_input_gets_one_line_and_loses_nothing(crossed, tmp_path):
    assert "no such file" in refusal("solve", tmp_path / "absent.tsp")
    assert "choose from quadratic" in refusal("solve", crossed, "--method", "fast")
    assert "overwrite the input" in refusal("solve", crossed, "--out", crossed)
    assert "folder does not exist" in refusal("improve", crossed, "--out", tmp_path / "no" / "t")
    assert "--fast" in refusal("solve", crossed, "--fast")
    assert crossed.read_text() == CROSSED


def test_check_shows_a_smallest_move_in_the_files_ids_or_certifies(crossed, tmp_path):
    (tmp_path / "t").write_text("40 10 0 7")
    done = finetsp("check", crossed, "--tour", tmp_path / "t", "--json", "--plot", tmp_path / "t.png", status=1)
    result = json.loads(done.stdout)
    assert [result[key] for key in ("n", "k", "length", "optimal")] == [4, 3, 10, False]
    assert (result["move"]["gain"], sorted(map(sorted, result["move"]["removed"]))) == (2, [[0, 7], [10, 40]])
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")
    finetsp("improve", crossed, "--start", "greedy", "--strategy", "first", "--out", tmp_path / "t")
    assert "is 7-optimal" in finetsp("check", crossed, "--tour", tmp_path / "t", "-k", 7).stdout


def test_places_are_printed_by_name_and_measured_in_kilometres():
    places = "city,lat,lon\nPole,90,0\nGulf,0,0\nBay,0,90\n"
    for command in ("solve", "improve"):
        result = json.loads(finetsp(command, "-", "--json", input=places).stdout)
        assert (sorted(result["names"]), round(result["length"])) == (["Bay", "Gulf", "Pole"], 30023)


def test_slow_defaults_name_the_faster_flags(tmp_path):
    np.save(tmp_path / "p.npy", np.random.default_rng(0).random((10_000, 2)))
    assert "--start greedy --strategy first" in finetsp("improve", tmp_path / "p.npy", "--moves", 1).stderr
