"""Exact degrees: they are those of the bounds, and they come from the loops that ran."""

import importlib.util
from functools import partial
from pathlib import Path

import pytest
from plans import make_plan

from finetsp.algorithms.kopt import dp, plain
from finetsp.experiments.measuring.degrees import NoPolynomialError, count_degrees, exact_degree, steps_of
from finetsp.experiments.reporting.small_tables.degrees import degrees_table
from finetsp.experiments.tables.storage import read_table


def test_the_degrees_are_those_of_the_bounds_and_a_miss_would_show(tmp_path):
    count_degrees(make_plan("smoke", ["plain_best_5_move"]).experiments[0].degrees, tmp_path)
    table = read_table(tmp_path, "degrees")
    assert table.groupby("algorithm").degree.agg(list).to_dict() == {
        "enumerate": list(range(3, 10)),
        "dp": [2 * k // 3 + 1 for k in range(3, 10)],
        "tandem": [3, 3, 3, 4, 4, 5, 5],
    }
    assert (table.degree == table.claimed_degree).all()
    assert set(table.k[table.scope == "whole"]) == {3, 4, 5, 6}
    table.loc[0, "degree"] = 4
    assert degrees_table(table).rows[0][1:3] == ["4, not 3", "4"]


def test_a_planted_loop_raises_the_degree(tmp_path, monkeypatch):
    source, line = Path(plain.__file__).read_text(), "            cost = price(search.pricing, edge)\n"
    assert source.count(line) == 1
    (tmp_path / "planted.py").write_text(source.replace(line, f"            for _ in range(search.n):\n    {line}"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    spec = importlib.util.spec_from_file_location("planted", tmp_path / "planted.py")
    planted = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(planted)
    programs = [partial(module.plain_move, whole=True, free_edges=dp.free_edges) for module in (plain, planted)]
    assert [exact_degree(partial(steps_of, program, 4), 4).degree for program in programs] == [3, 4]


@pytest.mark.parametrize("count", [lambda n: 2**n, lambda n: n * n // 2, lambda n: n * n.bit_length() + n % 3])
def test_a_count_that_is_no_polynomial_is_an_error(count):
    with pytest.raises(NoPolynomialError, match="no polynomial"):
        exact_degree(count, 5)
