"""Configs are checked before anything is timed, and every built-in experiment can be posed and answered."""

import json
import re
from contextlib import suppress
from itertools import product

import numpy as np
import pytest
import yaml
from plans import make_plan
from running import finetsp, refusal

from finetsp import InputError, Move, Tour
from finetsp.algorithms.runtime.errors import UnsuitableError
from finetsp.experiments.planning.config_file import BUILT_IN, SCHEMA, merged_config, read_config
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.plan import PRESETS
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.planning.run import Run
from finetsp.experiments.problems.base import WrongAnswerError
from finetsp.experiments.problems.generating import load_problem, make_instance

GOOD = """experiments:
  mine:
    problem: pyramidal
    families: [uniform]
    sizes: [256, 512]
    algorithms:
      kdtree: {claim: n log n}
"""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("families", "familes", "experiments.mine: unknown key 'familes'; choose from .*families"),
        ("claim: n log n", "budget_factor: 2", "unknown key 'budget_factor'.*CHANGELOG.md"),
        ("pyramidal", "plain_move", "unknown problem 'plain_move'.*CHANGELOG.md"),
        ("claim", "clam", "algorithms.kdtree: unknown key 'clam'"),
        ("pyramidal", "pyramid", "mine.problem: .*choose from pyramidal"),
        ("uniform", "unifrom", "mine.families: .*choose from uniform"),
        ("kdtree", "kd", "algorithms.kd: .*choose from quadratic"),
        ("n log n", "fast", "kdtree: claim: cannot read"),
        ("256", "-1", "mine.sizes"),
        ("mine", "../mine", "not a name"),
        ("kdtree: {", "own: {function: 'absent:solve', ", "no module 'absent'"),
        ("    sizes", "    problem: planar\n    sizes", "line 5: key 'problem' is repeated"),
        ("[uniform]", "[uniform", "not valid YAML"),
        ("experiments:", "files: [absent.tsp]\nexperiments:", "files: no file matches"),
    ],
)
def test_a_typo_is_reported_with_its_key(tmp_path, old, new, cause):
    (tmp_path / "c.yaml").write_text(GOOD.replace(old, new))
    with pytest.raises(InputError, match=cause):
        make_plan("smoke", (), str(tmp_path / "c.yaml"))


def test_no_break_spaces_in_the_layout_are_blanks(tmp_path):
    (tmp_path / "plain.yaml").write_text(GOOD)
    (tmp_path / "pasted.yaml").write_text(GOOD.replace("  ", "\xa0\xa0").replace(": ", ":\xa0", 3), encoding="utf-8")
    assert read_config(tmp_path / "pasted.yaml") == read_config(tmp_path / "plain.yaml")


def test_an_unknown_experiment_is_refused_before_anything_is_written(tmp_path):
    assert "choose from pyramidal, bitonic" in refusal("reproduce", "--only", "pyramid", cwd=tmp_path)
    assert not list(tmp_path.iterdir())


EVERY_EXPERIMENT = list(read_config(BUILT_IN)["experiments"])


@pytest.mark.parametrize("preset", PRESETS)
def test_no_built_in_series_depends_on_a_budget(preset):
    experiments = make_plan(preset, EVERY_EXPERIMENT).experiments
    assert len(experiments) == len(EVERY_EXPERIMENT)
    assert not [(each.name, a.name) for each in experiments for a in each.algorithms if a.subject.has_budget]


def test_lowering_an_experiments_sizes_lowers_those_of_all_its_methods():
    for name, block in read_config(BUILT_IN)["experiments"].items():
        lowered = block | {"sizes": [8, 9, 10]}
        (experiment,) = make_plan("full", [name], experiments={name: lowered}).experiments
        assert {algorithm.subject.sizes for algorithm in experiment.algorithms} == {(8, 9, 10)}


@pytest.mark.parametrize(
    ("options", "sizes", "has_budget"),
    [
        ("claim: n", (256, 323, 406, 512), True),
        ("up_to: 406", (256, 323, 406), False),
        ("up_to: all", (256, 323, 406, 512), False),
        ("up_to: {full: 256}", (256, 323, 406, 512), True),
        ("sizes: [9, 99]", (9, 99), False),
    ],
)
def test_a_methods_sizes_follow_from_three_keys(tmp_path, options, sizes, has_budget):
    config = GOOD.replace("[256, 512]", "{from: 256, to: 512}").replace("claim: n log n", options)
    (tmp_path / "c.yaml").write_text(config)
    subject = make_plan("quick", (), str(tmp_path / "c.yaml")).experiments[0].algorithms[1].subject
    assert (subject.sizes, subject.has_budget) == (sizes, has_budget)


@pytest.mark.parametrize(
    "experiment", make_plan("smoke", EVERY_EXPERIMENT).experiments, ids=lambda experiment: experiment.name
)
def test_instances_are_pure_and_all_methods_agree_on_them(experiment):
    problem = load_problem(experiment.problem, experiment.k)
    for family in experiment.families:
        arrays, again = (make_instance(experiment.problem, experiment.k, family, experiment.sizes[0], 1) for _ in "12")
        assert all(np.array_equal(arrays[key], again[key]) for key in arrays)
        arguments, answers = problem.arguments(arrays), []
        for name, phase in product(PROBLEMS[experiment.problem].methods, PROBLEMS[experiment.problem].phases):
            trial = problem.trial(name, problem.method(name), phase, arguments)
            with suppress(UnsuitableError):
                answers.append(problem.answer(name, phase, arguments, trial.run(*trial.prepare())).value)
        assert len(answers) >= len(experiment.algorithms)
        assert len(set(answers)) == 1 or answers == pytest.approx([answers[0]] * len(answers), rel=1e-9)


@pytest.mark.parametrize(
    ("name", "k", "phase", "result", "fault"),
    [
        ("pyramidal", None, "total", Tour(np.array([0, 2, 1, 3, 4, 5]), 1.0), "not pyramidal"),
        ("pyramidal", None, "total", Tour(np.arange(6), 0.0), "costs"),
        ("pyramidal", None, "total", float("nan"), "not a Tour"),
        ("best_move", 2, "total", Move(-1, ((0, 1), (2, 3)), ((0, 2), (1, 3))), "claims -1"),
        ("bottleneck_decision", None, "total", (True, True), "yes below"),
        ("triangle_reduction", None, "total", (0, 1, 2), "not negative"),
        ("local_search", 2, "move", [], "stopped before"),
    ],
)
def test_each_result_is_checked_on_its_own(name, k, phase, result, fault):
    problem = load_problem(name, k)
    arguments = problem.arguments(make_instance(name, k, Named(next(iter(PROBLEMS[name].families))), 6, 0))
    with pytest.raises(WrongAnswerError, match=fault):
        problem.answer("mine", phase, arguments, result)


def test_no_job_asks_a_cluster_for_hours():
    assert max(timing.minutes for timing in Run(make_plan("full")).timings()) <= 120


def test_the_manual_names_every_key_of_the_schema():
    def keys(part):
        if isinstance(part, dict):
            yield from part.get("properties", ())
            for inner in part.values():
                yield from keys(inner)

    quoted = " ".join(re.findall(r"`([^`\n]+)`", SCHEMA.with_name("README.md").read_text()))
    assert set(keys(yaml.safe_load(SCHEMA.read_text()))) - set(re.findall(r"\w+", quoted)) == set()


def test_counting_instructions_without_valgrind_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "c.yaml").write_text(GOOD + "    instructions: true\n")
    with pytest.raises(InputError, match="apt install valgrind"):
        make_plan("smoke", (), str(tmp_path / "c.yaml"))


@pytest.mark.parametrize("cell", [(0, 3), (3, 0), (0, 2), (1, 5), (0, 11), (4, 4)])
def test_a_wrong_weight_in_the_reduction_to_3_opt_is_noticed_without_a_search(cell, monkeypatch):
    monkeypatch.setattr("finetsp.experiments.problems.triangles._LARGEST_SEARCHED", 0)
    problem = load_problem("triangle_reduction", None)
    arguments = problem.arguments(problem.build(np.random.default_rng(0).random((6, 2))))
    result = problem.method("triangle_to_3opt")(arguments[0])
    assert problem.answer("triangle_to_3opt", "total", arguments, result) is None
    result[0].weights.matrix[cell] += 1
    with pytest.raises(WrongAnswerError, match="an edge"):
        problem.answer("triangle_to_3opt", "total", arguments, result)


def test_any_family_of_the_problem_can_be_run_whatever_the_preset_lists():
    assert "the families clustered, shuffled, grid" in make_plan("quick", ["pyramidal"]).families_note
    plan = make_plan("full", ["pyramidal"], families=["focus", "line"])
    assert [family.name for family in plan.experiments[0].families] == ["focus", "line"]
    assert (plan.families_note, plan.experiments[0].counted) == ("", ())
    with pytest.raises(InputError, match="unknown family of pyramidal 'wall'"):
        make_plan("quick", ["pyramidal"], families=["wall"])
    assert "--family needs --only" in refusal("reproduce", "--family", "uniform", "line")


def test_list_shows_each_experiment_with_its_methods_and_families():
    listed = {row["experiment"]: row for row in json.loads(finetsp("list", "--json").stdout)}
    assert listed.keys() == set(EVERY_EXPERIMENT)
    assert listed["bitonic"]["methods"] == ["quadratic", "sweep"]
    assert listed["bitonic"]["families"] == list(PROBLEMS["bitonic"].families)
    assert listed["bitonic"]["families_by_preset"]["smoke"] == ["zigzag"]


def test_names_on_the_command_line_are_split_at_commas():
    config = merged_config({"only": "bitonic,pyramidal", "families": "uniform"})
    assert (config.names("only"), config.names("families")) == (["bitonic", "pyramidal"], ["uniform"])
