"""The page on the inputs: each family of the headline, with its picture and why it is hard."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib

from finetsp import generate
from finetsp.experiments.figures.families import has_a_given_tour, thumbnail
from finetsp.experiments.figures.style import RC, save_small
from finetsp.experiments.planning.config_file import merged_config
from finetsp.experiments.planning.plan import plan_of
from finetsp.experiments.planning.plugins import summary_of
from finetsp.experiments.planning.registry import PROBLEMS

GROUPS = {
    "pyramidal": "tours",
    "bitonic": "tours",
    "plain_best_move": "moves",
    "best_move": "moves",
    "planar_count": "counting",
    "planar": "detection",
}
_POINTS, _VERTICES = 256, 24
_DPI = 150


class Input(NamedTuple):
    problem: str
    k: int | None
    family: str

    @property
    def picture(self) -> str:
        return f"{GROUPS[self.problem]}_{self.family}.png"


@cache
def pictured_inputs(preset: str) -> tuple[Input, ...]:
    """One for each picture."""
    plan = plan_of(merged_config({"preset": preset}))
    inputs: dict[str, Input] = {}
    for experiment in [each for each in plan.experiments if each.problem in GROUPS]:
        subject = experiment.algorithms[0].subject
        for family in experiment.families:
            found = Input(subject.problem, subject.k, family.name)
            inputs.setdefault(found.picture, found)
    return tuple(inputs.values())


def input_rows(group: str) -> Iterator[list[str]]:
    quick = {each.picture for each in pictured_inputs("quick")}
    for each in pictured_inputs("full"):
        if GROUPS[each.problem] == group:
            name = f"**`{each.family}`**" if each.picture in quick else f"`{each.family}`"
            why = summary_of(PROBLEMS[each.problem].families[each.family])
            yield [f"![{each.family}](../plots/reference/inputs/{each.picture})", name, why]


def draw_inputs(folder: Path) -> None:
    folder.mkdir()
    for each in pictured_inputs("full"):
        group = GROUPS[each.problem]
        sample = generate(each.problem, each.family, _VERTICES if group == "moves" else _POINTS, k=each.k)
        with matplotlib.rc_context(RC):
            save_small(thumbnail(sample, has_a_given_tour(each.problem)), folder / each.picture, _DPI)
