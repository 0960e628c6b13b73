"""Each stated limit, tried under a cap on memory and time."""

import gzip

import numpy as np
import pytest
from running import refusal

CAPS = {"memory_gib": 2, "timeout": 120}
HEAD = "TYPE: TSP\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"


def test_a_file_over_2_gib(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(2**31 + 1)
    assert "over the limit of 2 GiB" in refusal("solve", tmp_path / "big", **CAPS)


def test_content_that_unpacks_to_over_2_gib(tmp_path):
    (tmp_path / "big.gz").write_bytes(gzip.compress(b"1 2\n" * 2**22) * 129)
    assert "unpacked content is over the limit of 2 GiB" in refusal("solve", tmp_path / "big.gz", **CAPS)


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (HEAD.format(10**9) + "1 2 3", [], "DIMENSION 1000000000"),
        (HEAD.format(3) + f"1 2 {2**62}", [], "overflow 64 bits"),
        ("0 0\n1 1e151\n", [], "beyond 1e150"),
        ("0 0\n1 1\n", ["-k", "8"], "from 2 to 7"),
    ],
)
def test_values_past_a_limit(tmp_path, text, flags, cause):
    (tmp_path / "input").write_text(text)
    assert cause in refusal("improve", tmp_path / "input", *flags, **CAPS)


def test_a_method_that_would_not_fit_says_how_much_and_what_needs_less(tmp_path):
    np.save(tmp_path / "points.npy", np.random.default_rng(0).random((20_000, 2)))
    line = refusal("improve", tmp_path / "points.npy", "--method", "trees", **CAPS)
    assert "needs 6.0 GiB" in line
    assert "'auto' needs less" in line
