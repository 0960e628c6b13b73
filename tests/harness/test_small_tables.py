"""The tables and the headline say what was measured: a row is one method, and its figures can be worked out again."""

import matplotlib
import numpy as np
import pytest
from made_up import made_up_run

from finetsp.experiments.figures.headline import headline_figure
from finetsp.experiments.figures.scaling import Panel, pages_of, scaling_figure
from finetsp.experiments.figures.style import RC, looks
from finetsp.experiments.judging.logarithms import logarithms, per_doubling
from finetsp.experiments.measuring.levels import count_levels
from finetsp.experiments.planning.jobs import LevelsJob
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.tables.storage import read_table


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return made_up_run(tmp_path_factory.mktemp("run"))


@pytest.fixture(scope="module")
def tables(results):
    return {table.heading: table for table in small_tables(results)}


def test_each_slope_is_that_of_the_timings_less_the_overhead(results):
    assert len(results.answers) > 20
    for row in results.answers.itertuples():
        own = results.where(experiment=row.experiment, algorithm=row.algorithm, family=row.family, phase=row.phase)
        seconds = own.timings.groupby("n").seconds.min().loc[row.n_min : row.n_max]
        points = seconds - own.timings.overhead_seconds.max()
        assert row.slope == pytest.approx(np.polyfit(np.log(points.index), np.log(points), 1)[0])


def test_the_headline_has_the_papers_bounds_and_then_ours(tables):
    papers, ours, *_ = tables.values()
    assert [(row[1], row[2]) for row in papers.rows if row[-1]] == [
        ("the paper's (voronoi)", "n log² n"),
        ("the paper's (dp)", "n³"),
        ("the paper's (dp)", "n⁴"),
        ("ours (lifted)", "n^(8/5)"),
        ("after the paper (two_level)", "n^(8/5) log n"),
    ]
    assert [row[1] for row in ours.rows if row[-1]] == ["ours (sweep)", "ours (tandem)", "ours (lifted)"]


def test_each_panel_shows_one_problem_on_its_random_input_and_the_table_the_hardest(results, tables):
    panels = [axes for axes in headline_figure(results).axes if axes.get_legend()]
    assert [axes.get_xlabel().split()[-1] for axes in panels] == [
        *("uniform", "random_weights", "uniform", "uniform"),
        *("uniform", "random_weights"),
    ]
    for axes in panels:
        drawn = [line for line in axes.lines if not line.get_label().startswith("_")]
        assert len(drawn) == 2
        for line in drawn:
            assert f"slope of time {np.polyfit(*np.log(line.get_data()), 1)[0]:.2f};" in line.get_label()
    assert tables["The paper's three bounds"].rows[1][3].startswith("fan, ")


def test_the_tuned_best_moves_are_raced_and_get_no_verdict(results, tables):
    tuned = results.of([f"best_{k}_move" for k in range(3, 7)])
    assert (len(tuned.answers), set(tuned.fits.verdict)) == (0, {""})
    assert set(tuned.crossovers.algorithm) == {"dp", "tandem", "pruned"}
    assert "Best 5-move, tuned" in [row[0] for row in tables["How much time do they save?"].rows]


def test_methods_are_raced_at_the_largest_size_that_they_share(results, tables):
    races = tables["How much time do they save?"]
    rows = {row[0]: dict(zip(races.header, row, strict=True)) for row in races.rows}
    detection = rows["Planar 2-opt detection"]
    assert (detection["n"], detection["Classic"], detection["The paper's"]) == ("8,192", "0.067 (enumerate)", "-")
    assert detection["Ours"].endswith("(lifted)")
    assert "hub" in [row[2] for row in races.rows]


def test_a_shaded_crossover_has_the_name_and_colour_of_its_method(results):
    own = results.of(["pyramidal", "bitonic"])
    own.crossovers.loc[:, ["crossover_low", "crossover_high"]] = 4096, 8192
    figure = scaling_figure(own, [Panel("pyramidal", "total", "fan"), Panel("bitonic", "total", "zigzag")])
    (legend,) = figure.legends
    entries = {text.get_text(): handle for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)}
    colours = [entries[f"where {name} overtakes quadratic"].get_facecolor() for name in ("voronoi", "sweep")]
    assert [band.get_facecolor() for axes in figure.axes for band in axes.patches] == colours
    assert colours[0] != colours[1]


def test_a_long_verdict_stays_within_its_panel(results):
    own = results.of(["bitonic"])
    own.fits["verdict"] = "inconclusive"
    with matplotlib.rc_context(RC):
        upper = scaling_figure(own, [Panel("bitonic", "total", "zigzag")] * 4).axes[0]
        assert upper.get_legend().get_window_extent().x1 <= upper.get_window_extent().x1


def test_a_method_has_one_colour_in_all_figures_and_shares_it_in_none(results):
    seen = {}
    for experiments in results.figures.values():
        chosen = looks(results.of(experiments).fits)
        assert len({look.colour for look in chosen.values()}) == len(chosen)
        for name, look in chosen.items():
            assert seen.setdefault(name, look) == look


def test_each_logarithm_of_theorem_1_is_counted_by_itself(tmp_path):
    count_levels(LevelsJob("trial", ("strip",), (256, 1024, 4096)), tmp_path)
    levels = read_table(tmp_path, "levels")
    assert (levels.diagrams == levels.n / levels.level_size / 2).all()  # As often as that bit of a counter is set.
    assert (levels.builds[levels.n == 4096] >= 4).all()
    (counted,) = logarithms(levels)
    assert per_doubling(counted.diagrams_per_point) == pytest.approx(0.5, abs=0.05)  # Each level holds half the points.
    assert 5 < per_doubling(counted.steps_per_site) < 40


def test_a_figure_has_six_panels_at_most_and_its_pages_show_every_family(results):
    everything = results.of(list(results.fits.experiment.unique()))
    pages = pages_of(everything)
    assert max(map(len, pages)) <= 6
    shown = [panel for page in pages for panel in page]
    assert len(shown) == len(set(shown)) == len(everything.fits[list(Panel._fields)].drop_duplicates())


@pytest.mark.parametrize(
    ("experiment", "label", "curves"), [("bitonic", "÷ n log n", 4), ("plain_best_5_move", "÷ own claim", 4)]
)
def test_the_lower_axis_says_what_its_curves_were_divided_by(results, experiment, label, curves):
    own = results.of(experiment)
    lower = scaling_figure(own, pages_of(own)[0]).axes[1]
    ratios = [line.get_ydata() for line in lower.lines[1:]]
    assert (lower.get_ylabel(), len(ratios)) == (label, curves)
    if label == "÷ own claim":  # Each made-up method takes just what it claims.
        assert np.concatenate(ratios) == pytest.approx(1)
