"""The commands that work on a run's tables: plot, table and compare."""

import json
import re
from dataclasses import asdict
from pathlib import Path

import click

from finetsp.commands.options import SeveralNames
from finetsp.commands.output import IMAGE_TYPES, check_destinations, say

_SHOWN_CHANGES = 10


@click.command(cls=SeveralNames)
@click.argument("results_dir")
@click.option("--experiment", metavar="E", help="Draw only this experiment, on one family.")
@click.option("--family", metavar="F", help="That family.")
@click.option("--method", "methods", multiple=True, metavar="M ...", help="Draw only these methods.")
@click.option("--steps", is_flag=True, help="Draw the counted steps in place of the time.")
@click.option("--width", type=click.FloatRange(2, 40), metavar="INCHES", help="Of that one figure.  [default: 5]")
@click.option("--title", metavar="TEXT", help="Of that one figure.")
@click.option("--out", metavar="DIR | IMAGE", help="Where to draw. For results/NAME the default is plots/NAME.")
def plot(
    results_dir: str,
    experiment: str | None,
    family: str | None,
    methods: tuple[str, ...],
    steps: bool,
    width: float | None,
    title: str | None,
    out: str | None,
) -> None:
    """Draw the plots again from a run's CSV files, or one figure for a paper. Nothing is timed.

    \b
    Examples:
      finetsp plot results/reference
      finetsp plot results/reference --experiment bitonic --family uniform --width 3.3 --out bitonic.pdf
    """
    from finetsp.experiments.figures.drawing import draw_all, draw_one
    from finetsp.files.text import naming

    folder = Path(results_dir).absolute()
    beside = folder.parent.with_name("plots") / folder.name if folder.parent.name == "results" else folder / "plots"
    target = Path(out) if out else beside
    if not (experiment or family or methods or width or title):
        if target.suffix.lower() in IMAGE_TYPES and not target.is_dir():
            raise click.UsageError("one image needs --experiment and --family; without them, --out names a folder")
        for name in draw_all(Path(results_dir), target, steps):
            say(target / f"{name}.png")
        return
    if not experiment:
        raise click.UsageError("--family, --method, --width and --title are for one --experiment")
    if target.is_dir() or not target.suffix or not out:
        with naming(target):
            target.mkdir(parents=True, exist_ok=True)
        target /= re.sub(r"[^\w.-]", "_", f"{experiment}-{family}{'.steps' if steps else ''}.pdf")
    check_destinations([], str(target))
    draw_one(Path(results_dir), experiment, family or "", methods, width or 5.0, title, target, steps)
    say(target)


@click.command()
@click.argument("results_dir")
@click.option("--format", "form", default="markdown", metavar="markdown|latex|csv", help="Default: markdown.")
@click.option("--headline", is_flag=True, help="Only the rows of the headline.")
@click.option("--theorem", metavar="T", help="Only the rows of this theorem.")
@click.option("--experiment", metavar="E", help="Only the rows of this experiment.")
@click.option("--degrees", is_flag=True, help="The exact exponents of the best k-move, in place of the slopes.")
def table(
    results_dir: str, form: str, headline: bool, theorem: str | None, experiment: str | None, degrees: bool
) -> None:
    """Print a run's table of slopes, for a page, a paper or a spreadsheet.

    \b
    Example:
      finetsp table results/reference --theorem 6 --format latex > slopes.tex
    """
    from finetsp.experiments.reporting.export import exported_degrees, exported_slopes

    if sum(map(bool, (headline, theorem, experiment))) > 1:
        raise click.UsageError("give only one of --headline, --theorem and --experiment")
    if degrees:
        text = exported_degrees(Path(results_dir), form)
    else:
        text = exported_slopes(Path(results_dir), form, headline, theorem, experiment)
    say(text.removesuffix("\n"))


@click.command()
@click.argument("results_dir")
@click.argument("other_dir")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def compare(results_dir: str, other_dir: str, as_json: bool) -> int:
    """Tell whether one run reproduced another.

    The status is 1 if they share no instance, if an answer differs, or if one rejects a claim that the other passes.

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
