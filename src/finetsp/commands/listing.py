"""The command `list`."""

import json
import textwrap
from typing import Any

import click

from finetsp.commands.output import say

_WIDTH = 120


def _experiments(config: str | None) -> list[dict[str, Any]]:
    from finetsp.experiments.planning.plan import read_experiments
    from finetsp.experiments.planning.registry import ENTRIES, PROGRAM

    listed = []
    for name, by_preset in read_experiments(config).items():
        first = next(iter(by_preset.values()))
        is_posed = first.problem != PROGRAM
        has_families = is_posed or bool(first.families[0].function)
        presets = {preset: [family.name for family in each.families] for preset, each in by_preset.items()}
        families = [*ENTRIES[first.problem].families, *first.other_families]
        families += [family for own in presets.values() for family in own]
        listed.append(
            {
                "experiment": name,
                "title": first.title,
                "problem": first.problem if is_posed else None,
                "k": first.k,
                "methods": [algorithm.name for algorithm in first.algorithms],
                "families": list(dict.fromkeys(families)) if has_families else [],
                "families_by_preset": presets if has_families else {},
                "on_request_in": [preset for preset, each in by_preset.items() if each.on_request],
            }
        )
    return listed


def _as_text(experiment: dict[str, Any]) -> str:
    problem = experiment["problem"] or "none: all its methods are yours"
    rows = {"problem": problem + (f", k = {experiment['k']}" if experiment["k"] else "")}
    rows["methods"] = ", ".join(experiment["methods"])
    rows["families"] = ", ".join(experiment["families"])
    rows |= {f"in {preset}": ", ".join(names) for preset, names in experiment["families_by_preset"].items()}
    if experiment["on_request_in"]:
        rows["runs"] = f"only when --only names it, in {', '.join(experiment['on_request_in'])}"
    lines = [f"{experiment['experiment']}: {experiment['title']}"]
    for label, text in rows.items():
        lines += textwrap.wrap(text, _WIDTH, initial_indent=f"  {label:<10}", subsequent_indent=" " * 12)
    return "\n".join(lines)


@click.command("list")
@click.option("--config", metavar="FILE", help="Your own experiments, in place of the built-in ones.")
@click.option("--json", "as_json", is_flag=True, help="Print one object per experiment.")
def list_experiments(config: str | None, as_json: bool) -> None:
    """Show the experiments, with their problems, methods and families of inputs.

    \b
    Example:
      finetsp list
    """
    experiments = _experiments(config)
    say(json.dumps(experiments, indent=2) if as_json else "\n\n".join(map(_as_text, experiments)))
