"""`assert_growth` and `--require-pass` let nothing through that is not shown to pass. The timings are made up."""

import numpy as np
import pytest
from running import finetsp as run

import finetsp
from finetsp.experiments.user_timings import gate


@pytest.fixture(autouse=True)
def made_up_clock(monkeypatch):
    """A function's value is its time."""

    def time_function(function, make_input, sizes):
        return np.array(sizes), np.array([function(make_input(n)) for n in sizes])

    monkeypatch.setattr(gate, "time_function", time_function)
    monkeypatch.setattr(gate, "visit", lambda function, make_input, n: function(make_input(n)))


def test_a_true_claim_passes_without_sizes():
    assert finetsp.assert_growth(lambda n: 1e-8 * n * np.log(n), int, "n log n").verdict == "tight"


@pytest.mark.parametrize(("sizes", "verdict"), [(None, "exceeds"), ([100, 200, 400, 800], "inconclusive")])
def test_a_quadratic_function_fails_n_log_n_also_with_too_few_sizes(sizes, verdict):
    with pytest.raises(AssertionError, match=verdict):
        finetsp.assert_growth(lambda n: 1e-8 * n * n, int, "n log n", sizes)


@pytest.mark.parametrize(("count", "power", "status"), [(8, 1, 0), (8, 2, 1), (4, 2, 1), (4, 1, 1)])
def test_require_pass_fails_whatever_is_not_a_pass(tmp_path, count, power, status):
    rows = [f"{2**size},{1e-7 * 2 ** (size * power)}" for size in range(10, 10 + count)]
    (tmp_path / "t.csv").write_text("\n".join(["n,seconds", *rows]))
    run("fit", tmp_path / "t.csv", "--claim", "n", "--require-pass", status=status)
