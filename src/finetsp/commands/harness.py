"""The commands that work on a run's tables: plot and compare."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from finetsp.commands.output import say

_SHOWN_CHANGES = 10


@click.command()
@click.argument("results_dir")
@click.option("--out", metavar="DIR", help="Where to draw. For results/NAME the default is plots/NAME.")
def plot(results_dir: str, out: str | None) -> None:
    """Draw the plots again from a run's CSV files. Nothing is timed.

    \b
    Example:
      finetsp plot results/reference
    """
    from finetsp.experiments.figures.drawing import draw_all

    folder = Path(results_dir).absolute()
    beside = folder.parent.with_name("plots") / folder.name if folder.parent.name == "results" else folder / "plots"
    target = Path(out) if out else beside
    for name in draw_all(Path(results_dir), target):
        say(target / f"{name}.png")


@click.command()
@click.argument("results_dir")
@click.argument("other_dir")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def compare(results_dir: str, other_dir: str, as_json: bool) -> int:
    """Tell whether one run reproduced another.

    The status is 1 if an answer differs, or if one run rejects a claim that the other passes.

    \b
    Example:
      finetsp compare results/quick results/reference
    """
    from finetsp.experiments.judging.comparison import compare_runs
    from finetsp.experiments.judging.results import read_results
    from finetsp.experiments.reporting.templating import render

    comparison = compare_runs(read_results(Path(results_dir)), read_results(Path(other_dir)))
    if as_json:
        click.echo(json.dumps(asdict(comparison), indent=2))
    else:
        say(render("comparison.txt", comparison=comparison, most=_SHOWN_CHANGES).removesuffix("\n"))
    return 0 if comparison.agrees else 1
