"""One answer per result: the rule, the worst family, and the headline."""

import pytest
from made_up import SIZES, judged, series
from plans import make_plan
from running import refusal

from finetsp import InputError
from finetsp.experiments.planning.run import Run
from finetsp.experiments.reporting.small_tables.bounds import answer_text
from finetsp.experiments.tables.storage import read_table


@pytest.mark.parametrize(
    ("own", "baseline", "expected", "note"),
    [
        ((1, 1), (2, 2), "yes", ""),
        ((0.5, 0.5), (2, 2), "yes", ""),
        ((1.4, 1), (2, 2), "yes in steps", "one step takes 6.96 times as long at n = 32,768 as at 256"),
        ((1, 1), (1, 2), "yes in steps", "the time keeps to the bound, but the baseline does not fail"),
        ((1, 1.5), (2, 2), "no", "steps on uniform grows faster than claimed"),
        ((1, 1), (1, 1), "open", "steps keeps to the bound, but the baseline does not fail"),
        ((1.4, 1), (2, 1), "open", "time on uniform grows faster than claimed"),
    ],
)
def test_a_pass_counts_only_if_the_baseline_failed_the_same_test(tmp_path, own, baseline, expected, note):
    answer = judged(tmp_path, series("quadratic", "uniform", *baseline), series("kdtree", "uniform", *own))
    assert answer.answer == expected
    assert note in answer.note
    assert (answer.slope, answer.baseline_slope) == pytest.approx((own[0], baseline[0]))


def test_yes_in_steps_says_why_the_clock_is_no_evidence(tmp_path):
    def reason(baseline_power, rows):
        answer = judged(tmp_path, series("quadratic", "uniform", baseline_power, 2), rows)
        assert answer.answer == "yes in steps"
        return answer.reason

    uneven = series("kdtree", "uniform", 1, 1)
    for row in uneven[1::3]:
        row["seconds"] *= 9
    slower = [row | {"round": 1, "seconds": 1.5 * row["seconds"]} for row in uneven]
    assert reason(2, uneven + slower) == "too noisy"
    assert reason(2, uneven + [row | {"round": 1} for row in uneven]) == "borderline slope"
    assert reason(2, series("kdtree", "uniform", 1.4, 1)) == "grew too fast"
    assert reason(1, series("kdtree", "uniform", 1, 1)) == "control not rejected"


def test_a_reason_names_the_input_that_it_is_about_if_the_row_shows_another(tmp_path):
    baselines = [series("quadratic", family, 2, 2) for family in ("uniform", "fan")]
    answer = judged(tmp_path, *baselines, series("kdtree", "uniform", 1.4, 1), series("kdtree", "fan", 1, 1.05))
    assert (answer.family, answer.reason) == ("fan", "grew too fast on uniform")
    assert answer_text(answer) == "steps yes; time grew faster on uniform"
    assert "on uniform, one step takes 6.96 times as long" in answer.note


def test_a_family_without_a_slope_is_named_and_does_not_decide(tmp_path):
    short = [series(name, "fan", 2, 2, sizes=SIZES[:3]) for name in ("quadratic", "kdtree")]
    answer = judged(tmp_path, series("quadratic", "uniform", 2, 2), series("kdtree", "uniform", 1, 1), *short)
    assert answer.answer == "yes"
    assert "too few sizes for a slope of the time on fan" in answer.note


def test_the_family_is_chosen_by_the_steps_and_not_by_the_clock(tmp_path):
    baselines = [series("quadratic", family, 2, 2) for family in ("uniform", "fan")]
    answer = judged(tmp_path, *baselines, series("kdtree", "uniform", 1.1, 1), series("kdtree", "fan", 1, 1.05))
    assert (answer.family, answer.slope, answer.work_slope) == ("fan", pytest.approx(1), pytest.approx(1.05, abs=1e-3))
    assert (answer.slope_low, answer.slope_high, answer.baseline_work_slope) == pytest.approx((1, 1, 2))


def test_the_slope_is_that_of_the_fastest_growing_family_and_the_speed_up_the_worst(tmp_path):
    baselines = [series("quadratic", family, 2, 2) for family in ("uniform", "fan")]
    own = series("kdtree", "uniform", 1.1, None), series("kdtree", "fan", 1, None, 3000)
    answer = judged(tmp_path, *baselines, *own)
    assert (answer.family, answer.slope) == ("uniform", pytest.approx(1.1))
    assert (answer.speedup_family, answer.speedup) == ("fan", pytest.approx(32768 / 3000))
    crossover = read_table(tmp_path, "crossovers").set_index("family").loc["fan"]
    assert (crossover.crossover_low, crossover.crossover_high) == (2048, 4096)


def test_the_headline_is_part_of_the_whole_run():
    headline, whole = make_plan("quick", headline=True), make_plan("quick")
    assert {question.theorem for question in headline.questions} == {"1", "6", "8"}
    shown = {name for question in headline.questions for name in question.algorithms} | {"quadratic", "enumerate"}
    assert {algorithm.name for each in headline.experiments for algorithm in each.algorithms} == shown
    assert len(headline.experiments) < len(whole.experiments)
    assert set(Run(headline).timed_files()) < set(Run(whole).timed_files())


def test_the_headline_is_not_mixed_with_chosen_experiments(tmp_path):
    assert "not for both" in refusal("reproduce", "--headline", "--only", "pyramidal", cwd=tmp_path)


def test_an_answer_must_print_the_claim_that_was_judged(tmp_path):
    judged(tmp_path, series("quadratic", "uniform", 2, 2), series("kdtree", "uniform", 1, 1))
    with open(tmp_path / "c.yaml", "a") as config:
        config.write("answers: [{title: T, claim: n log n, experiments: [trial], algorithms: [kdtree]}]\n")
    with pytest.raises(InputError, match="kdtree has no claim that grows like n log n"):
        make_plan("smoke", (), str(tmp_path / "c.yaml"))


def test_a_size_at_which_one_seed_timed_out_is_not_fitted_on_the_others_and_earns_no_pass(tmp_path):
    own = series("kdtree", "uniform", 1, 1)
    timed_out = own[-1] | {"seed": 1, "status": "timeout", "seconds": None, "work": None}
    answer = judged(tmp_path, series("quadratic", "uniform", 2, 2), own, [timed_out])
    assert (answer.n_max, answer.answer, answer.reason) == (SIZES[-2], "open", "larger sizes failed")


def test_a_family_on_which_a_method_always_fails_takes_its_yes_away(tmp_path):
    baselines = [series("quadratic", family, 2, 2) for family in ("uniform", "fan")]
    failed = [row | {"status": "error", "seconds": None, "work": None} for row in series("kdtree", "fan", 1, 1)]
    answer = judged(tmp_path, *baselines, series("kdtree", "uniform", 1, 1), failed)
    assert (answer.answer, answer.reason) == ("open", "larger sizes failed on fan")


def test_times_that_are_capped_earn_no_yes(tmp_path):
    capped = [row | {"seconds": min(row["seconds"], 1e-3)} for row in series("kdtree", "uniform", 2, None)]
    answer = judged(tmp_path, series("quadratic", "uniform", 2, 2), capped)
    assert (answer.answer, answer.reason) == ("open", "times are capped")
