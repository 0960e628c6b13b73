"""The tables and the headline say what was measured: a row is one method, and its figures can be worked out again."""

import math
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import matplotlib
import numpy as np
import pandas as pd
import pytest
from made_up import series
from plans import make_plan

from finetsp.experiments.figures.headline import headline_figure
from finetsp.experiments.figures.scaling import Panel, scaling_figure
from finetsp.experiments.figures.style import RC, looks
from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.logarithms import logarithms, per_doubling
from finetsp.experiments.judging.results import read_results
from finetsp.experiments.judging.summary import judge_experiment
from finetsp.experiments.measuring.levels import count_levels
from finetsp.experiments.planning.jobs import LevelsJob, ReportJob
from finetsp.experiments.reporting.images import embedded
from finetsp.experiments.reporting.sections import sections
from finetsp.experiments.reporting.small_tables.bounds import rival_text
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.templating import render
from finetsp.experiments.tables.storage import make_table, read_table, read_tables, write_table

PUBLISHED = Path(__file__).parents[2] / "results/reference"
SERIES = ["experiment", "algorithm", "family", "phase"]


def seconds_by_size(timings):
    """As the manual says: the least over the rounds, and then the median over the seeds."""
    least = timings[timings.status == "ok"].groupby([*SERIES, "n", "seed"]).seconds.min()
    return least.groupby([*SERIES, "n"]).median()


def plain_slope(seconds):
    return np.polyfit(np.log(seconds.index.to_numpy(float)), np.log(seconds.to_numpy()), 1)[0]


@pytest.fixture(scope="module")
def published():
    """As a user's script reads them."""
    answers, timings, races = (pd.read_csv(PUBLISHED / f"{name}.csv") for name in ("answers", "timings", "races"))
    return answers, seconds_by_size(timings), timings.groupby(SERIES).overhead_seconds.max(), races


@pytest.fixture(scope="module")
def points():
    """What was fitted, by series and size."""
    scaling = pd.read_csv(PUBLISHED / "scaling.csv").query("metric == 'seconds'")
    return scaling.groupby([*SERIES, "n"]).value.first()


def test_every_slope_is_that_of_the_timings_within_what_the_overhead_explains(published, points):
    """With five rounds or more, a series may be fitted to paced medians, and not to the least times."""
    rounds = pd.read_csv(PUBLISHED / "timings.csv", usecols=[*SERIES, "round"]).groupby(SERIES)["round"].nunique()
    answers, seconds, overheads, _ = published
    assert answers.slope.notna().all()
    for row in answers.itertuples():
        own = row.algorithm, row.n_min, row.n_max, row.slope
        for algorithm, n_min, n_max, slope in (
            own,
            (row.baseline, row.baseline_n_min, row.baseline_n_max, row.baseline_slope),
        ):
            key = row.experiment, algorithm, row.family, row.phase
            fitted = seconds[key].loc[n_min:n_max]
            allowed = 1e-6 if rounds[key] < 5 else 0.1
            assert slope == pytest.approx(plain_slope(points[key]), abs=1e-6), key
            assert slope == pytest.approx(plain_slope(fitted - overheads[key]), abs=allowed), key
            assert fitted.min() >= 4 * overheads[key], key  # The manual's rule for the sizes that are fitted.


def test_a_script_that_ignores_the_overhead_finds_each_methods_slope_within_the_margin(published):
    answers, seconds, _, _ = published
    for row in answers.itertuples():
        key = row.experiment, row.algorithm, row.family, row.phase
        assert 0 <= row.slope - plain_slope(seconds[key].loc[row.n_min : row.n_max]) < 0.15, key


def test_each_speed_up_is_its_own_rows_methods(published, points):
    answers, seconds, _, _ = published
    for row in answers.itertuples():
        theirs, own = (
            seconds[row.speedup_experiment, name, row.speedup_family, row.phase, row.speedup_n]
            for name in (row.baseline, row.algorithm)
        )
        assert row.speedup == pytest.approx(theirs / own)
        if not math.isnan(row.speedup_slope):
            keys = [(row.experiment, name, row.family, row.phase) for name in (row.baseline, row.algorithm)]
            theirs, own = (points[key] for key in keys)
            lead = (theirs / own).dropna().loc[max(row.n_min, row.baseline_n_min) :]
            assert row.speedup_slope == pytest.approx(plain_slope(lead), abs=1e-6)


def test_each_time_of_a_race_is_one_of_the_timings(published):
    _, seconds, _, races = published
    assert set(races.origin) == {"classic", "paper", "ours"}
    for row in races.itertuples():
        assert row.seconds == pytest.approx(seconds[row.experiment, row.algorithm, row.family, "total", row.n])


EXPERIMENT = """  k{k}:
    problem: plain_move
    theorem: 6
    k: {k}
    families: [random_weights]
    sizes: [256]
    race_at: 1024
    algorithms:
      enumerate: {{claim: n^{k}}}
      dp: {{claim: n^{paper}}}
      second: {{function: "os:getcwd", claim: n^{second}}}
"""
ANSWER = """  - theorem: 6
    title: Best k-move
    formula: {formula}
    claim: n^{power}
    experiments: [k{k}]
    algorithms: [{name}]
    headline: exponents
"""
POWERS = {4: (3, 2), 5: (4, 2), 6: (5, 3)}  # By k: of the paper's method, and of a second one.


@pytest.fixture(scope="module")
def two_methods(tmp_path_factory):
    folder = tmp_path_factory.mktemp("two")
    config = "experiments:\n" + "".join(EXPERIMENT.format(k=k, paper=a, second=b) for k, (a, b) in POWERS.items())
    config += "answers:\n"
    for k, (paper, second) in POWERS.items():
        config += ANSWER.format(k=k, formula="f(k)", power=paper, name="dp")
        config += ANSWER.format(k=k, formula="g(k)", power=second, name="second")
    (folder / "c.yaml").write_text(config)
    plan = make_plan("smoke", (), str(folder / "c.yaml"))
    for experiment in plan.experiments:
        powers = zip(("enumerate", "dp", "second"), (experiment.k, *POWERS[experiment.k]), strict=True)
        rows = [row for name, power in powers for row in series(name, "random_weights", power, power)]
        (folder / experiment.name).mkdir()
        write_table(folder / experiment.name, "timings", make_table("timings", rows).assign(experiment=experiment.name))
        judge_experiment(experiment, folder / experiment.name)
    parts = [folder / experiment.name for experiment in plan.experiments]
    tables = {name: read_tables(parts, name) for name in ("timings", "fits", "crossovers", "claims", "races")}
    tables["answers"] = answer_table(plan.questions, tables["fits"], tables["crossovers"], tables["claims"])
    for name, table in tables.items():
        write_table(folder, name, table)
    return folder, read_results(folder)


def test_a_second_method_in_a_panel_has_its_own_label_line_and_colour(two_methods):
    (axes,) = headline_figure(two_methods[1]).axes
    marks = {line.get_label(): line for line in axes.lines if not line.get_label().startswith("_")}
    stairs = {line.get_color(): line.get_xydata().tolist() for line in axes.lines if "steps" in line.get_drawstyle()}
    for label, powers in (("the paper's (dp), f(k): yes", [3, 4, 5]), ("second, g(k): yes", [2, 2, 3])):
        assert marks[label].get_ydata() == pytest.approx(powers)
        assert stairs[marks[label].get_color()] == [[k, power] for k, power in zip(POWERS, powers, strict=True)]


def test_the_headline_names_the_values_of_k_with_another_answer(two_methods):
    answers = two_methods[1].answers.copy()
    answers.loc[(answers.algorithm == "dp") & (answers.k == max(POWERS)), "answer"] = "open"
    (axes,) = headline_figure(replace(two_methods[1], answers=answers)).axes
    labels = [text.get_text() for text in axes.get_legend().get_texts()]
    assert f"the paper's (dp), f(k): yes,\nbut for k = {max(POWERS)}: open" in labels


def test_each_line_of_the_figure_is_a_row_of_the_table():
    results = read_results(PUBLISHED)
    rows = {(row[1], row[6].partition(" ")[0]) for row in small_tables(results)[0].rows}
    lines = [line for axes in headline_figure(results).axes if axes.get_xscale() == "log" for line in axes.lines]
    drawn = [line for line in lines if not line.get_label().startswith("_")]
    assert len(drawn) >= 6
    for line in drawn:
        assert (line.get_label(), f"{np.polyfit(*np.log(line.get_data()), 1)[0]:.2f}") in rows


def test_the_tuned_programs_for_the_best_move_stand_apart_without_an_answer():
    tables = {table.name: table for table in small_tables(read_results(PUBLISHED))}
    assert "Within the bound?" not in tables["tuned"].header
    assert {row[0] for row in tables["tuned"].rows} == {"Best 4-move", "Best 5-move", "Best 6-move", ""}
    assert "Best 6-move" not in {row[0] for name in ("answers", "others") for row in tables[name].rows}
    assert [row[1] for row in tables["answers"].rows].count("ours (tandem)") == 1  # The plain program.


def test_a_shaded_crossover_has_the_name_and_colour_of_its_method():
    results = read_results(PUBLISHED).of(["pyramidal", "bitonic"])
    is_sweeps = results.crossovers.algorithm == "sweep"  # It is ahead at every size, so it is given a crossover.
    results.crossovers.loc[is_sweeps, ["crossover_low", "crossover_high", "crossover_n"]] = 4096, 8192, 8192
    figure = scaling_figure(results, [Panel("pyramidal", "total", "fan"), Panel("bitonic", "total", "strip")])
    (legend,) = figure.legends
    entries = {text.get_text(): handle for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)}
    colours = [entries[f"where {name} overtakes quadratic"].get_facecolor() for name in ("voronoi", "sweep")]
    assert [band.get_facecolor() for axes in figure.axes for band in axes.patches] == colours
    assert colours[0] != colours[1]


def test_a_long_verdict_stays_within_its_panel():
    results = read_results(PUBLISHED).of(["bitonic"])
    results.fits["verdict"] = "inconclusive"
    with matplotlib.rc_context(RC):
        figure = scaling_figure(results, [Panel("bitonic", "total", "strip")] * 4)
        upper = figure.axes[0]
        assert upper.get_legend().get_window_extent().x1 <= upper.get_window_extent().x1


def test_a_second_method_has_its_own_rows_and_sentence(two_methods):
    folder, results = two_methods
    slopes, races = small_tables(results)
    assert [row[:3] + row[4:] for row in slopes.rows[:3]] == [
        ["Best 4-move", "classic (enumerate)", "n⁴", "4.00", "4.00", "4.00 ± 0.00", ""],
        ["", "the paper's (dp)", "n³", "3.00", "3.00", "3.00 ± 0.00", "yes"],
        ["", "second", "n²", "2.00", "-", "2.00 ± 0.00", "yes"],
    ]
    assert races.rows[0][1:] == ["1,024", "random_weights", "1,100 (enumerate)", "1.1 (dp)", "0.0010 (second)"]
    for name in results.figures:
        headline_figure(results).savefig(folder / f"{name}.png", dpi=10)
    with matplotlib.rc_context(RC):
        job = ReportJob({f"k{k}/random_weights": "" for k in POWERS})
        (section,) = sections(results, job, folder, folder, embedded)
    text = " ".join(render("section.html", section=section).split())
    first, second = (text.index(f"Best 4-move in {bound}?") for bound in ("n³", "n²"))
    assert first < text.index("Method: the paper&#39;s (dp).") < second < text.index("Method: second.")


@pytest.mark.parametrize(
    ("power", "said"), [(4, "and it fails, so the timings do show"), (3, "and it passes, so at these sizes")]
)
def test_a_rival_held_to_the_same_bound_is_shown_and_is_not_the_control(tmp_path, power, said):
    (tmp_path / "c.yaml").write_text(
        "experiments:\n  trial: {problem: best_move, k: 5, families: [euclidean], sizes: [256],\n"
        "    algorithms: {dp: {claim: n^4, control_claim: n^3}, tandem: {claim: n^3}}}\n"
    )
    powers = {"enumerate": (3, 5), "dp": (power, 4), "tandem": (3, 3)}
    rows = [row for name, (time, work) in powers.items() for row in series(name, "euclidean", time, work)]
    write_table(tmp_path, "timings", make_table("timings", rows))
    judge_experiment(make_plan("smoke", (), str(tmp_path / "c.yaml")).experiments[0], tmp_path)
    results = read_results(tmp_path)
    assert results.answers.set_index("algorithm").answer["tandem"] == "yes in steps"
    assert any(f"dp against n³. Its slope is {power}.00 {said}" in note for note in small_tables(results)[0].notes)


def test_a_rival_without_a_slope_is_not_called_close():
    answer = SimpleNamespace(algorithm="tandem", claim="n^3", rival="dp", rival_slope=math.nan)
    answer.rival_verdict = "inconclusive"
    assert rival_text(answer) == "we also meant to test dp against n³, but it has too few sizes for a slope"


def test_a_method_has_one_colour_in_all_figures_and_shares_it_in_none():
    results, seen = read_results(PUBLISHED), {}
    for experiments in results.figures.values():
        fits = results.of(experiments).fits
        chosen, origins = looks(fits), dict(zip(fits.algorithm, fits.origin, strict=True))
        assert len({look.colour for look in chosen.values()}) == len(chosen)
        for name, look in chosen.items():
            assert seen.setdefault((name, origins[name]), look) == look


def test_a_stand_in_for_theorem_8_is_not_called_the_papers():
    methods = [row[1] for table in small_tables(read_results(PUBLISHED)) for row in table.rows]
    assert {method for method in methods if "lifted" in method} == {
        "the paper's ranges, our proof (lifted)",
        "ours (lifted)",
    }


def test_each_logarithm_of_theorem_1_is_counted_by_itself(tmp_path):
    count_levels(LevelsJob("trial", ("strip",), (256, 1024, 4096)), tmp_path)
    levels = read_table(tmp_path, "levels")
    assert (levels.diagrams == levels.n / levels.level_size / 2).all()  # As often as that bit of a counter is set.
    assert (levels.builds[levels.n == 4096] >= 4).all()
    (counted,) = logarithms(levels)
    assert per_doubling(counted.diagrams_per_point) == pytest.approx(0.5, abs=0.05)  # Each level holds half the points.
    assert 5 < per_doubling(counted.steps_per_site) < 40
