"""Files that are easily misread without a word. Each stands for a kind."""

import json
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from running import finetsp

from finetsp import InputError, best_move, read_instance, read_tour
from finetsp.experiments.user_timings.table import fit_table
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
HUGE = np.loadtxt(FORMS / "huge-integers.txt", np.int64)


def shortest(instance):
    """Of the pyramidal tours, which `solve` finds for a matrix."""
    tours = [[0, *rest] for rest in permutations(range(1, instance.n))]
    return min(instance.length(tour) for tour in tours if np.count_nonzero(np.diff(np.sign(np.diff(tour)))) <= 1)


@pytest.mark.parametrize(
    ("name", "n", "cost"),
    [
        ("first-of-two-matrices-dropped.csv", 5, 70),
        ("numbered-triangle.txt", 5, 281.5),
        ("matrix-in-braces.txt", 4, 19),
    ],
)
def test_matrices(name, n, cost):
    instance = read_instance(FORMS / name, part=1)
    assert (instance.n, shortest(instance)) == (n, cost)


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("1\n2 6\n3 10 8\n4 12 13 5\n", 31),
        ("1 6 10 12\n2 8 13\n3 5\n4\n", 31),
        ("0\n1 0\n2 1 0\n3 2 1 0\n", 6),
        ("int d[4][4] = {{0,6,10,12},{6,0,8,13},{10,8,0,5},{12,13,5,0}};", 31),
        ("[(np.int64(0), np.float64(0.0)), (3, 0), (3, 4), (0, 4)]", 14),
    ],
)
def test_four_nodes(tmp_path, text, length):
    (tmp_path / "t").write_text(text)
    assert read_instance(tmp_path / "t").length(range(4)) == length


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("drill-repeat.drl", "line 15: .*'M02X10.0Y0.0'"),
        ("drill-tool.drl", "line 12: .*'X9.0Y9.0T2'"),
        ("formulas-stored-as-zero.xlsx", "formulas such as that in C2 have no stored values"),
        ("several-instances.txt", "line 3: expected 1 columns"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(FORMS / name)


@pytest.mark.parametrize(
    "text",
    [
        (FORMS / "huge-integers.txt").read_text(),
        "".join(",".join(map(str, row)) + "\n" for row in HUGE),
        json.dumps(HUGE.tolist()),
        "".join(f"{i} {j} {HUGE[i, j]}\n" for i in range(5) for j in range(i + 1, 5)),
    ],
)
def test_huge_integers_stay_exact_up_to_the_limit(tmp_path, text):
    (tmp_path / "t").write_text(text)
    assert best_move(read_instance(tmp_path / "t"), range(5), 2).gain == 1
    (tmp_path / "t").write_text(text.replace(str(2**53), str(2**62)))
    with pytest.raises(InputError, match="overflow 64 bits"):
        read_instance(tmp_path / "t")


def test_huge_floats_stay_floats_and_a_rounded_integer_is_named(tmp_path):
    (tmp_path / "t").write_text((FORMS / "huge-integers.txt").read_text().replace(str(2**53), "1e30"))
    assert read_instance(tmp_path / "t").length(range(5)) == pytest.approx(5e30)
    (tmp_path / "t").write_text(f"0 0\n{2**53 + 1} 1\n")
    with pytest.raises(InputError, match=f"'{2**53 + 1}' has more digits"):
        read_instance(tmp_path / "t")


@pytest.mark.parametrize(
    ("name", "n"), [("points-and-multiline.geojson", 4), ("huge-hyperlink.xlsx", 7), ("huge-merge.xlsx", 7)]
)
def test_what_stands_beside_points_does_not_stop_them(name, n):
    assert read_instance(FORMS / name).n == n


@pytest.mark.parametrize("spell", [str, str.upper])
def test_a_name_in_another_spelling_gets_a_suggestion(tmp_path, spell):
    (tmp_path / "t").write_text(spell((FORMS / "tour-names-unmatched.txt").read_text()))
    with pytest.raises(InputError, match=f"named '{spell('Alvik')}'; did you mean 'Ålvik'"):
        read_tour(tmp_path / "t", read_instance(FORMS / "tour-names-unmatched.instance.csv"))


@pytest.mark.parametrize(
    ("name", "sizes", "slopes"),
    [
        ("unusual-names.csv", 6, [1, 2]),
        ("count-fitted-as-time.csv", 6, [1, 2, 3]),
        ("gbench-plain-and-k-sizes.txt", 6, [1]),
        ("go-verbose.txt", 5, [2]),
        ("asv-numpy.json", 6, [1]),
        ("jmh-minutes.txt", 6, [2]),
    ],
)
def test_timings(name, sizes, slopes):
    fits, _ = fit_table(read_timings(FORMS / name), None)
    assert [(fit["sizes"], round(fit["slope"], 2)) for fit in fits] == [(sizes, slope) for slope in slopes]


def test_units_and_sizes():
    assert read_timings(FORMS / "jmh-minutes.txt").seconds[0] == 60
    assert read_timings(FORMS / "gbench-plain-and-k-sizes.txt").n.max() == 8192
    with pytest.raises(InputError, match="no wall-clock time"):
        read_timings(FORMS / "hyperfine-2-cpu.csv")


def test_hyperfines_csv_cannot_show_failures(caplog):
    caplog.set_level("INFO")
    read_timings(FORMS / "hyperfine-timeout.csv")
    assert "which has no exit statuses" in caplog.text


def test_a_column_of_unknown_meaning_is_not_called_seconds():
    done = finetsp("fit", FORMS / "count-fitted-as-time.csv", "--at", "2400")
    assert "'Edges' (unit unknown)" in done.stderr
    assert " 9.6e+03 [" in done.stdout


@pytest.mark.parametrize(
    ("header", "series"),
    [("n,load_time,save_time,mean_rss", ["load_time", "save_time"]), ("n,a_mean,b_mean,mem", ["a_mean", "b_mean"])],
)
def test_columns_that_name_a_time_come_before_the_others(tmp_path, header, series):
    (tmp_path / "t").write_text(header + "\n1,1,2,3\n2,4,5,6\n")
    assert read_timings(tmp_path / "t").algorithm.unique().tolist() == series
