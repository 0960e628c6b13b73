"""Headers, places on the globe and distance matrices, as people have them."""

import json

import numpy as np
import pytest

from finetsp import InputError, Instance, read_instance

NAMES = ("Ash", "Birch", "New Cedar", "Elm")
POINTS = [(3, 40), (10, 7), (25, 33), (41, 12)]
MATRIX = np.array([[0, 6, 10, 12], [6, 0, 8, 13], [10, 8, 0, 5], [12, 13, 5, 0]])
QUARTER = np.pi / 2 * 6371


def lines(template):
    return "".join(template.format(i=i, x=x, y=y, name=NAMES[i]) + "\n" for i, (x, y) in enumerate(POINTS))


def square(labels=None, keep=lambda i, j: True, between=",", blank=""):
    rows = [[str(value) if keep(i, j) else blank for j, value in enumerate(row)] for i, row in enumerate(MATRIX)]
    return "".join(between.join([*([str(labels[i])] if labels else []), *row]) + "\n" for i, row in enumerate(rows))


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "input").write_text(text, encoding="utf-8")
        return read_instance(tmp_path / "input", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "xcoord,ycoord,demand\n" + lines("{x},{y},5"),
        "ID,XCOORD,YCOORD,DEMAND\n" + lines("{i},{x},{y},5"),
        "Northing (m);Easting (m);load\n" + lines("{y};{x};{i}"),
        "pos_y pos_x w\n" + lines("{y} {x} {i}"),
        "# x,y,w\n" + lines("{x},{y},2"),
        '"x","y"\n' + "".join(f'"{i}",{x},{y}\n' for i, (x, y) in enumerate(POINTS, 1)),
        "0,1\n" + lines("{x}.0,{y}.0"),
        ",0,1\n" + lines("{i},{x},{y}"),
        "a,b\n" + lines("{x},{y}"),
        "Four small towns\n" + lines("{i} {x} {y}"),
        lines("{name},{x},{y}"),
        lines("{name} {x} {y}"),
        lines("{x},{y},{name}"),
        lines("{i},{name},{x},{y}"),
        lines("({x}, {y})"),
        "name,x,y\n" + lines("{name},{x},{y}") + "Total,79,92\n",
        f"cities = {dict(zip(NAMES, POINTS, strict=True))}",
        json.dumps([{"name": name, "at": {"x": x, "y": y}} for name, (x, y) in zip(NAMES, POINTS, strict=True)]),
        "| x | y |\n|--|--|\n" + lines("| {x} | {y} |"),
    ],
)
def test_the_coordinates_are_found(read, text):
    instance = read(text)
    assert np.array_equal(instance.points, POINTS)
    assert instance.names == (NAMES if "Ash" in text else None)


def test_unknown_columns_are_listed_and_can_be_chosen(read):
    text = "across,up,demand\n" + lines("{x},{y},5")
    with pytest.raises(InputError, match=r"across, up, demand.*--columns"):
        read(text)
    for columns in (["across", "UP"], [1, 2]):
        assert np.array_equal(read(text, columns=columns).points, POINTS)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("latitude,longitude\n0,0\n0,90\n90,17\n", {}),
        ("city;LNG;Lat\nA;0;0\nB;90;0\nC;17;90\n", {}),
        ("stop_id,stop_lat,stop_lon\n4,0,0\n5,0,90\n6,90,17\n", {}),
        ("0 0\n0 90\n90 17\n", {"globe": True}),
        ("x,y\n0,0\n90,0\n17,90\n", {"globe": True}),
    ],
)
def test_places_are_great_circle_kilometres_apart(read, text, options):
    assert read(text, **options).length(range(3)) == pytest.approx(3 * QUARTER, rel=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        square(),
        "4\n" + square(between=" "),
        "Road distances\n" + square(between="\t"),
        "0,1,2,3\n" + square(),
        ",0,1,2,3\n" + square(range(4)),
        "from/to," + ",".join(NAMES) + "\n" + square(NAMES),
        ",".join(NAMES) + "\n" + square(NAMES),
        ",".join(NAMES) + "\n" + square(),
        square(NAMES),
        ",ASH,BIRCH,NEW CEDAR,ELM\n" + square(NAMES),
        "id,5,7,30,31\n" + square([5, 7, 30, 31]),
        square(keep=int.__ne__),
        square(keep=int.__ne__, blank="-"),
        "," + ",".join(NAMES) + "\n" + square(NAMES, int.__ne__),
        "," + ",".join(NAMES) + "\n" + square(NAMES, int.__gt__),
        square(keep=int.__ge__),
        square(keep=int.__le__),
        square(keep=int.__le__, blank="0"),
        "6 10 12\n8 13\n5\n",
        "0 6 10 12\n0 8 13\n0 5\n0\n",
        "," + ",".join(NAMES) + ",remark\n" + square(NAMES).replace("13\n", "13,by ferry\n"),
        "from,to,km\n" + "".join(f"{NAMES[i]},{NAMES[j]},{MATRIX[i, j]}\n" for i in range(4) for j in range(i + 1, 4)),
        str(MATRIX),
    ],
)
def test_matrices(read, text):
    instance = read(text)
    assert np.array_equal(instance.weights.matrix, MATRIX)
    assert instance.names == (NAMES if "Ash" in text else None)


def test_columns_in_another_order_than_the_rows(read):
    assert read(",c,a,b\na,7,0,5\nb,4,5,0\nc,0,7,4\n").weights.matrix.tolist() == [[0, 5, 7], [5, 0, 4], [7, 4, 0]]


@pytest.mark.parametrize(("matrix", "length"), [(MATRIX, 31), ([[0, 5, 7], [5, 0, 4], [7, 4, 0]], 16)])
def test_small_and_binary_matrices(read, tmp_path, matrix, length):
    np.save(tmp_path / "m.npy", matrix)
    for instance in (read_instance(tmp_path / "m.npy"), read("\n".join(",".join(map(str, row)) for row in matrix))):
        assert instance.length(range(len(matrix))) == length


def test_rounding_is_no_asymmetry():
    assert Instance.from_matrix([[0, 0.1 + 0.2], [0.3, 0]]).length([0, 1]) == pytest.approx(0.6)
    with pytest.raises(InputError, match="asymmetric"):
        Instance.from_matrix([[0, 0.3, 1e20], [0.3 + 1e-9, 0, 1], [1e20, 1, 0]])


def test_unrounded_tsplib_and_flat_display_data(read):
    text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXACT_2D\nNODE_COORD_SECTION\n1 0.1 0.1\n2 0.4 0.5\n"
    assert read(text).length([0, 1]) == pytest.approx(1)
    text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nNODE_COORD_TYPE: THREED_COORDS\n"
    assert read(text + "EDGE_WEIGHT_SECTION\n7\nDISPLAY_DATA_SECTION\n1 0 1\n2 2 3\n").layout.tolist() == [
        [0, 1],
        [2, 3],
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (square().replace("0,6", "0,7"), r"asymmetric: weight \(1, 2\) is 7"),
        ("0,5,7\n6,0,4\n7,4,0\n", "asymmetric"),
        (square().replace("0,6", "0,"), r"weight \(1, 2\) is missing"),
        (",A,B,C,D\n" + square("ABCE"), "differ in the name"),
        ("about 0,50,30,40\n50,0,40,30\n30,40,0,50\n40,30,50,0\n", "'about 0' is not a number"),
        ("lat,lon\n100,0\n0,0\n", "latitude 100"),
        ("lat,height\n10,0\n0,0\n", "no coordinates are known"),
        ("id,demand\n1,5\n2,7\n", "no coordinates are known"),
        ("from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n", "two columns"),
        ("Ash,abc,3\n" + lines("{name},{x},{y}"), "line 1: 'abc' is not a number"),
    ],
)
def test_what_cannot_be_told_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_thousands_mark_does_not_make_a_pair(read):
    assert read('"1,234.5",7\n"2,000.25",8\n').points.tolist() == [[1234.5, 7], [2000.25, 8]]
