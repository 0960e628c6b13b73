"""`finetsp reproduce`: the Snakefile, run for a person who is watching."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from finetsp.algorithms.runtime.errors import InputError
from finetsp.commands.options import SeveralNames
from finetsp.commands.output import say

if TYPE_CHECKING:
    from finetsp.experiments.planning.plan import Plan

_ONLY_NOTE = "The tables hold only these experiments. A run without --only brings all back, and times nothing twice."


class _Reproduce(SeveralNames):
    """Sets aside what follows `--` for Snakemake."""

    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        context.meta["snakemake"] = args[end + 1 :]
        return super().parse_args(context, args[:end])


def _require_platform() -> None:
    if sys.platform == "win32":
        raise InputError("reproduce needs Linux or another Unix, such as WSL; the other commands do not")
    if sys.platform != "linux":
        click.echo("finetsp: outside Linux, memory_gib is not enforced, and a command's memory is not known", err=True)


@click.command(cls=_Reproduce, options_metavar="[OPTIONS] [-- SNAKEMAKE_FLAGS]")
@click.option("--preset", metavar="smoke|quick|full", help="How long to measure.  [default: quick]")
@click.option("--headline", is_flag=True, help="Only the three headline answers. A later whole run reuses them.")
@click.option("--only", multiple=True, metavar="EXPERIMENT ...", help="Run and report only these experiments.")
@click.option(
    "--family",
    "families",
    multiple=True,
    metavar="NAME ...",
    help="With --only: these inputs, whatever the preset lists.",
)
@click.option("--config", metavar="FILE", help="Your own experiments and files, in place of the built-in ones.")
@click.option("--out", default=".", metavar="DIR", help="Write DIR/results/PRESET and DIR/plots/PRESET.")
@click.pass_context
def reproduce(
    context: click.Context,
    preset: str | None,
    headline: bool,
    only: tuple[str, ...],
    families: tuple[str, ...],
    config: str | None,
    out: str,
) -> int:
    """Time every method, judge each claim, and draw the plots and the report.

    Finished measurements are kept, so the same command resumes a run that was stopped.

    \b
    Example:
      finetsp reproduce --preset smoke --only pyramidal planar_2opt
    """
    from finetsp.algorithms.runtime.switches import clear_switches

    _require_platform()
    clear_switches()  # Planning loads Numba, and timings are those of the default code.
    from finetsp.commands.snakemake_run import ASKING, ask_snakemake, split_flags
    from finetsp.experiments.planning.config_file import check_schema, merged_config
    from finetsp.experiments.planning.plan import plan_of

    folder = Path(out).absolute()
    flags, given = split_flags(context.meta["snakemake"], folder)
    own = {
        "preset": preset,
        "only": list(only),
        "families": list(families),
        "headline": headline,
        "config_file": config,
    }
    settings = {key: value for key, value in own.items() if value} | given
    merged = merged_config(settings)
    check_schema(merged.values)
    plan = plan_of(merged, start=folder.resolve())
    settings["preset"] = plan.preset
    if merged.file:
        settings["config_file"] = os.path.abspath(merged.file)
    if ASKING & set(flags):
        return ask_snakemake(folder, settings, flags)
    return _run(plan, Path(out), settings, flags)


def _run(plan: "Plan", out: Path, settings: dict[str, Any], flags: list[str]) -> int:
    from finetsp.commands.snakemake_run import run_snakemake, show_fault
    from finetsp.experiments.planning.checksums import first_change
    from finetsp.experiments.planning.folder import is_complete, lock_folder
    from finetsp.experiments.reporting.failures import failures
    from finetsp.experiments.reporting.terminal import announce
    from finetsp.files.text import naming

    folder, results = out.absolute(), out / "results" / plan.preset
    with naming(out):
        lock_folder(folder).lock.release()  # Snakemake takes it again for the run.
    log = results / "logs" / "snakemake.log"
    status, said = run_snakemake(folder, log, settings, flags)
    has_answers = not (status or flags) or (status != 2 and is_complete(results) and not first_change(results))
    faults = failures(results) if has_answers else ""
    if has_answers and (faults or not status):
        for note in filter(None, [plan.families_note, _ONLY_NOTE if settings.get("only") else ""]):
            say(note, err=True)
        announce(results)
    elif not status:
        say("finetsp: Snakemake did a part of the run, so there are no answers yet", err=True)
    if faults:
        say(faults, err=True)
        return 1
    if status:
        show_fault(said, folder, log)
    return status if status in (0, 2) else 1
