"""However pandas or a spreadsheet saves a table, it gives the same result."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from finetsp import InputError, read_instance
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
SIZES = [100 * 2**power for power in range(6)]
LONG = pd.DataFrame(
    [(name, n, 1e-3 * n**power) for name, power in (("fast", 1), ("slow", 2)) for n in SIZES],
    columns=["method", "n", "seconds"],
)
WIDE = LONG.pivot_table("seconds", "n", "method")
FRAMES = {
    "long": LONG,
    "by method and size": LONG.set_index(["method", "n"]),
    "by size and method": LONG.set_index(["n", "method"]).sort_index(),
    "wide": WIDE,
    "two rows of titles": pd.concat({"mean": WIDE, "std": WIDE / 9}, axis=1).swaplevel(axis=1).sort_index(axis=1),
}
ORIENTS = ("columns", "index", "split", "table", "records")
PLACES = pd.DataFrame({"lat": [52.5, 48.85, 51.5, 41.9, 48.2, 52.37], "lon": [13.4, 2.35, -0.12, 12.5, 16.37, 4.9]})


def save(frame, way, path):
    if way == "workbook":
        frame.to_excel(path)
    elif way == "workbook as text":
        frame.to_excel(path)
        pd.read_excel(path, header=None).to_csv(path, header=False, index=False)
    elif way == "csv":
        frame.to_csv(path)
    elif way in ("records", "table"):
        flat = frame.set_axis([" ".join(np.atleast_1d(title)) for title in frame.columns], axis=1)
        (flat if way == "table" else flat.reset_index()).to_json(path, orient=way)
    else:
        frame.to_json(path, orient=way)


@pytest.mark.parametrize("way", ["workbook", "workbook as text", "csv", *ORIENTS])
@pytest.mark.parametrize("shape", FRAMES)
def test_timings(tmp_path, shape, way):
    save(FRAMES[shape], way, tmp_path / "t.xlsx")
    table = read_timings(tmp_path / "t.xlsx")
    series = [rows.sort_values("n") for _, rows in table.groupby(["algorithm", "family"])]
    assert [rows.n.tolist() for rows in series] == [SIZES, SIZES]
    assert pd.concat(series).seconds.tolist() == pytest.approx(LONG.seconds.tolist())


@pytest.mark.parametrize("way", ["workbook", "csv", *ORIENTS])
@pytest.mark.parametrize("index", [range(6), list("abcdef")])
def test_places(tmp_path, way, index):
    save(PLACES.set_axis(index), way, tmp_path / "t.xlsx")
    assert read_instance(tmp_path / "t.xlsx").length(range(6)) == pytest.approx(4929, abs=1)


@pytest.mark.parametrize("orient", ["columns", "index", "split", "values"])
def test_points_and_matrices_without_titles(tmp_path, orient):
    pd.DataFrame([[0, 0], [3, 0], [3, 4], [0, 4]]).to_json(tmp_path / "t", orient=orient)
    assert read_instance(tmp_path / "t").length(range(4)) == 14


def test_formulas_without_values_are_named(tmp_path):
    with pytest.raises(InputError, match=r"formulas such as that in C2 have no stored values"):
        read_timings(FORMS / "formulas.xlsx")
    book = openpyxl.Workbook()
    for row in [("n", "seconds", "ratio"), *((n, n, "=B2/A2") for n in SIZES)]:
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert read_timings(tmp_path / "t.xlsx").seconds.tolist() == SIZES


def test_a_workbook_has_limits(tmp_path, monkeypatch):
    assert len(read_timings(FORMS / "far-row.xlsx")) == 8  # Its far row is empty.
    monkeypatch.setattr("finetsp.files.containers.workbook._MOST_ROWS", 3)
    with pytest.raises(InputError, match="limit of 3 rows"):
        read_timings(FORMS / "far-row.xlsx")
    monkeypatch.undo()
    monkeypatch.setattr("finetsp.files.containers.workbook._MOST_MERGED", 3)
    with pytest.raises(InputError, match="limit of 3 merged cells"):
        read_timings(FORMS / "merged-cells.xlsx")
    monkeypatch.setattr("finetsp.files.containers.workbook._MOST_CELLS", 3)
    with pytest.raises(InputError, match="or of 3 cells"):
        read_timings(FORMS / "hidden-sheet.xlsx")
