"""Whether one run reproduced another."""

import json
from pathlib import Path

import pytest
from made_up import SIZES, judged, series
from running import finetsp, refusal

BASELINE = series("quadratic", "uniform", 2, 2)
CALLS = 2 * len(SIZES)


@pytest.fixture
def against(tmp_path):
    """Compare a plain run with one whose rival has these rows."""
    judged(tmp_path / "first", BASELINE, series("kdtree", "uniform", 1, 1))

    def compare(*rows, status):
        judged(tmp_path / "second", BASELINE, *rows)
        arguments = "compare", tmp_path / "first", tmp_path / "second"
        printed = finetsp(*arguments, status=status).stdout
        return json.loads(finetsp(*arguments, "--json", status=status).stdout), printed

    return compare


def changed(**cells):
    rows = series("kdtree", "uniform", 1, 1)
    rows[3] |= cells
    return rows


def test_a_slower_machine_reproduces_the_run(against):
    found, printed = against(series("kdtree", "uniform", 1, 1, factor=3), status=0)
    assert [found[key] for key in ("shared", "same_answer", "same_work", "contradictions")] == [CALLS] * 3 + [[]]
    assert found["speed"] == pytest.approx({"trial/quadratic": 1, "trial/kdtree": 3})
    assert f"All {CALLS} shared instances have the same answer and the same work." in printed


def test_a_changed_answer_fails(against):
    found, printed = against(changed(answer=7), status=1)
    assert (found["same_answer"], found["same_work"]) == (CALLS - 1, CALLS)
    assert "Answer differs: trial, kdtree on uniform at n = 2048, seed 0: 2048.5 against 7" in printed


def test_a_changed_count_is_told(against):
    found, printed = against(changed(work=2049), status=0)
    assert (found["same_answer"], found["same_work"]) == (CALLS, CALLS - 1)
    assert "Work differs: trial, kdtree on uniform at n = 2048" in printed


def test_another_instance_is_no_wrong_answer(against):
    found, printed = against(changed(answer=7, instance="sum-other"), status=0)
    assert (found["shared"], found["same_answer"], found["other_instances"]) == (CALLS - 1, CALLS - 1, 1)
    assert "another instance" in printed


def test_a_contradicted_claim_fails(against):
    found, printed = against(series("kdtree", "uniform", 1.5, 1), status=1)
    assert [(row["metric"], row["rejected_by"]) for row in found["contradictions"]] == [("seconds", "second")]
    assert "Contradiction: trial, kdtree" in printed


def test_a_rejection_on_a_family_that_the_other_run_lacks_contradicts_nothing(against):
    further = series("quadratic", "fan", 2, 2), series("kdtree", "fan", 2, 2)
    found, _ = against(series("kdtree", "uniform", 1, 1), *further, status=0)
    assert (len(found["contradictions"]), len(found["further_rejections"])) == (0, 2)


def test_a_folder_without_results_is_refused(tmp_path):
    assert "no timings.csv here" in refusal("compare", tmp_path, tmp_path)


def test_runs_that_share_no_instance_do_not_reproduce_each_other():
    first, second = (Path(__file__).with_name(f"format_{version}") for version in (3, 5))
    assert "share no instance" in finetsp("compare", first, second, status=1).stdout
