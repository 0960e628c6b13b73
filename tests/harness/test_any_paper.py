"""Other people's algorithms get the same test as ours."""

import pickle
import random
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from running import finetsp, table

from finetsp import assert_growth, count_steps
from finetsp.experiments.problems.anything import Anything

EXAMPLES = Path(__file__).parents[2] / "examples"

FUNCTIONS = """import time
from finetsp import count_steps

class Box:
    def __init__(self, items):
        self.items = items

def boxes(n, rng):
    return Box(rng.permutation(n).tolist())

def honest(box):
    count_steps(len(box.items))
    return sum(box.items)

def empties(box):
    total = sum(box.items)
    box.items.clear()
    return total

def raises(box):
    return sum(box.items) if len(box.items) < 32 else {}["no such key"]

def hangs(box):
    time.sleep(60 * (len(box.items) == 32))
    return sum(box.items)

def errs(box):
    return sum(box.items[:15])
"""

DETECTOR = """#include <math.h>
#include <stdio.h>
#include <stdlib.h>
double x[999], y[999];
double d(int a, int b) { return hypot(x[a] - x[b], y[a] - y[b]); }
int main(int count, char **words) {
    int n, found = 0, reach = atoi(words[1]);
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 0; i < n; i++) if (scanf("%lf %lf", x + i, y + i) != 2) return 1;
    for (int i = 0; i < n; i++)
        for (int j = i + 2; j < n && j < i + reach; j++)
            found |= d(i, j) + d(i + 1, (j + 1) % n) < d(i, i + 1) + d(j, (j + 1) % n) - 1e-9;
    printf("%d\\n", found);
}
"""

DECIDER = """import math, sys
n, *rest = sys.stdin.read().split()
points, bound = list(zip(map(float, rest[::2]), map(float, rest[1::2]))), float(sys.argv[1]) * (1 + 1e-14)
def near(a, b):
    return math.dist(points[a], points[b]) <= bound
ends = {0} if near(0, 1) else set()
for at in range(2, len(points)):
    ends = (ends if near(at - 1, at) else set()) | ({at - 1} if any(near(end, at) for end in ends) else set())
print("yes" if any(near(end, -1) for end in ends) else "no")
"""


def smoke(folder, config, *flags, status=0):
    (folder / "c.yaml").write_text("presets: {smoke: {timeout_seconds: 3, seeds: 1}}\n" + config)
    return finetsp("reproduce", "--preset", "smoke", "--config", "c.yaml", *flags, cwd=folder, status=status)


def statuses(rows):
    return {(row["algorithm"], int(row["n"])): row["status"] for row in rows if row["status"] != "ok"}


def test_the_hull_example_confirms_the_true_claims_and_rejects_the_false_one(tmp_path):
    said = finetsp("reproduce", "--config", EXAMPLES / "hull.yaml", "--preset", "smoke", cwd=tmp_path).stdout
    answers = {row["algorithm"]: row for row in table(tmp_path / "results/smoke/answers.csv")}
    assert [answers[name]["answer"].split()[0] for name in ("wrapping", "chain", "insertion")] == ["yes", "yes", "no"]
    assert float(answers["wrapping"]["work_slope"]) == pytest.approx(2, abs=0.01)
    assert "fastest" in said.partition("Who won?")[2]
    tables = {path.stem for path in (tmp_path / "results/smoke").glob("*.csv")}
    assert tables == {"answers", "fits", "scaling", "timings", "crossovers"}


def test_a_function_that_raises_hangs_errs_or_changes_its_input_costs_only_its_own_rows(tmp_path):
    (tmp_path / "mine.py").write_text(FUNCTIONS)
    config = "experiments:\n  sums:\n    families: ['mine:boxes']\n    sizes: [8, 16, 32]\n    same_output: true\n"
    config += "    algorithms:\n"
    for name in ("honest", "empties", "raises", "hangs", "errs"):
        config += f"      {name}: {{function: 'mine:{name}', claim: n}}\n"
    done = smoke(tmp_path, config, status=1)
    rows = table(tmp_path / "results/smoke/timings.csv")
    assert statuses(rows) == {
        ("raises", 32): "error",
        ("hangs", 32): "timeout",
        ("errs", 16): "wrong",
        ("errs", 32): "wrong",
    }
    assert {(row["algorithm"], row["work"]) for row in rows if row["work"]} == {
        ("honest", n) for n in ("8", "16", "32")
    }
    assert "raises on boxes at n = 32: KeyError" in done.stderr
    assert "hangs on boxes at n = 32: no answer within 3 s" in done.stdout
    assert "but honest answered 120; its input is kept as sums-boxes-16-0.pickle" in done.stderr
    assert b"Box" in (tmp_path / "results/smoke/wrong/sums-boxes-16-0.pickle").read_bytes()


@pytest.mark.skipif(not shutil.which("cc"), reason="it needs a C compiler")
def test_a_detector_in_c_is_raced_and_a_wrong_one_is_called_wrong(tmp_path):
    subprocess.run(["cc", "-xc", "-o", tmp_path / "detect", "-", "-lm"], input=DETECTOR, text=True, check=True)
    config = """experiments:
  race:
    {problem: planar, k: 2, families: [uniform, planted], sizes: [64, 128],
     algorithms: {right: {command: [./detect, 999], claim: n^2}, blind: {command: [./detect, 0], claim: n}}}
"""
    done = smoke(tmp_path, config, status=1)
    results = tmp_path / "results/smoke"
    assert statuses(table(results / "timings.csv")) == {("blind", 64): "wrong", ("blind", 128): "wrong"}
    assert {row["algorithm"] for row in table(results / "answers.csv") if row["answer"] == "wrong"} == {"blind"}
    assert "answered no, but enumerate answered yes; its input is kept as race-planted-64-0.txt" in done.stderr
    assert (results / "wrong/race-planted-64-0.txt").read_text() == finetsp("generate", "planar", "planted", 64).stdout


def test_a_command_decides_a_bottleneck_and_searches_for_a_triangle(tmp_path):
    (tmp_path / "decide.py").write_text(DECIDER)
    config = f"""experiments:
  decide:
    {{problem: bottleneck_decision, families: [uniform], sizes: [16],
     algorithms: {{right: {{command: [{sys.executable}, -S, decide.py, "{{bound}}"]}},
                  agrees: {{command: [sh, -c, "echo 1", "{{bound}}"]}}}}}}
  search:
    {{problem: triangle_reduction, families: [triangle_free_3_optimal], sizes: [16],
     algorithms: {{none: {{command: [echo, 0]}}, some: {{command: [echo, 1]}}}}}}
"""
    smoke(tmp_path, config, "--", "--until", "judge")
    rows = [row for path in tmp_path.glob("results/smoke/tables/*/timings.csv") for row in table(path)]
    assert statuses(rows) == {("agrees", 16): "wrong", ("some", 16): "wrong"}


@pytest.mark.parametrize(
    ("one", "other", "are_equal"),
    [
        ({"b": 1, "a": {3, 11}}, {"a": {11, 3}, "b": 1.0}, True),
        (np.arange(2000), list(range(2000)), True),
        (np.arange(2000), np.where(np.arange(2000) == 1000, 0, np.arange(2000)), False),
        (10**5000, 10**5000 + 1, False),
        ([1, 2], [2, 1], False),
        (["1"], [1], False),
        (random.Random(1), pickle.loads(pickle.dumps(random.Random(1))), True),
    ],
    ids=range(7),
)
def test_results_are_compared_by_their_values(one, other, are_equal):
    first, second = (Anything(0).answer("", "total", (), result) for result in (one, other))
    assert first.agrees_with(second) == are_equal


def test_assert_growth_judges_the_steps_where_there_are_any():
    def linear_in_steps_only(n):
        sum(range(min(n * n, 100_000)))
        count_steps(100 * n)

    assert assert_growth(linear_in_steps_only, int, "n").slope == pytest.approx(1)
    with pytest.raises(AssertionError, match="the count of steps does not pass as n log n: the verdict is exceeds"):
        assert_growth(lambda n: count_steps(n * n), int, "n log n")
    assert count_steps(-1) is None  # Outside a measurement, it does nothing.
