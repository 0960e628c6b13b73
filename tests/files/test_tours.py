"""Tour files."""

from dataclasses import replace

import numpy as np
import pytest

from finetsp import InputError, Instance, read_tour, write_tour

ORDER = [0, 2, 4, 1, 3]
HEAD = "NAME: t\nTYPE: TOUR\nDIMENSION: 5\nTOUR_SECTION\n"
TEXTS = [
    HEAD + "1\n3\n5\n2\n4\n-1\nEOF\n",
    HEAD + "1 3 5\r\n2 4",
    HEAD + "1 3 5 2 4 1 -1",
    "5\n0 2 4 1 3\n",
    "1,3,5,2,4",
    "[0, 2, 4, 1, 3, 0]",
    "1 3 5 2 4 1\n",
    "5 5\n0 2 30\n2 4 36\n4 1 36\n1 3 34\n3 0 40\n",
    "0 -> 2 -> 4 -> 1 -> 3 -> 0",
    "Objective: 7293 miles\nRoute for vehicle 0:\n 0 → 2 → 4 → 1 → 3 → 0\nRoute distance: 7293miles\n",
]


def five(ids=range(1, 6)):
    return replace(Instance.from_points(np.eye(5, 2)), ids=np.array(ids))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", TEXTS)
def test_every_format_gives_the_same_tour(tmp_path, text, encoding):
    (tmp_path / "t").write_bytes(text.encode(encoding))
    assert read_tour(tmp_path / "t").tolist() == read_tour(tmp_path / "t", five()).tolist() == ORDER


@pytest.mark.parametrize("ids", [None, [0, 1, 2, 3, 4], [50, 40, 7, 9, 1], [5, 3, 1, 2, 4]])
def test_a_written_tour_is_read_back_in_the_files_own_ids(tmp_path, ids):
    instance = ids and five(ids)
    write_tour(tmp_path / "t", ORDER, instance)
    assert (tmp_path / "t").read_text().split()[-7:-2] == [str((ids or range(1, 6))[vertex]) for vertex in ORDER]
    assert read_tour(tmp_path / "t", instance).tolist() == ORDER


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ("1 3 5 2", "vertex 4 is missing"),
        ("1 3 3 2 4", "vertex 3 is repeated"),
        ("1 3 9 2 4", "vertex 9 .*out of range"),
    ],
)
def test_a_tour_that_is_no_permutation_names_the_vertex(tmp_path, listed, cause):
    (tmp_path / "t").write_text(HEAD + listed)
    with pytest.raises(InputError, match=cause):
        read_tour(tmp_path / "t", five())


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "t").write_text("old")
    with pytest.raises(InputError, match="vertex 1 is repeated"):
        write_tour(tmp_path / "t", [1, 1])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_damaged_tours_give_a_permutation_or_an_input_error(tmp_path, damage):
    refused = 0
    for seed in range(3000):
        (tmp_path / "t").write_bytes(damage(TEXTS[seed % len(TEXTS)].encode(), seed))
        try:
            order = read_tour(tmp_path / "t", five() if seed % 2 else None)
        except InputError:
            refused += 1
        else:
            assert sorted(order) == list(range(5 if seed % 2 else len(order))), seed
    assert 0 < refused < 3000
