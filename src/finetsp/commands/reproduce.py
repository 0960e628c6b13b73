"""`finetsp reproduce`: the Snakefile, run for a person who is watching."""

import os
import sys
from contextlib import chdir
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
    from finetsp.experiments.planning.folder import lock_folder
    from finetsp.experiments.planning.receipts import first_fault
    from finetsp.experiments.planning.run import Run
    from finetsp.experiments.reporting.failures import failures
    from finetsp.experiments.reporting.terminal import announce
    from finetsp.files.text import naming

    folder = out.absolute()
    with naming(out):
        lock_folder(folder).lock.release()  # Snakemake takes it again for the run.
    with chdir(folder):
        run = Run(plan)
        pending, reuse_note = run.pending(), run.reuse_note()
    results, log = out / run.results, folder / run.results / "logs" / "snakemake.log"
    ending = run_snakemake(folder, log, settings, flags, pending)
    with chdir(folder):
        is_complete = run.is_complete()
    if not is_complete and ending.status:
        show_fault(ending, folder, log)
        return 2 if ending.status == 2 else 1
    if not is_complete and not flags:
        say(f"finetsp: {first_fault(results, [results / 'report.html'])}", err=True)
        return 1
    if not is_complete:
        click.echo("finetsp: Snakemake did a part of the run, so there are no answers yet", err=True)
        return 0
    was_forced = any(key in run.timing and key not in pending for key in ending.done)
    for note in ("" if was_forced else reuse_note, plan.families_note, _ONLY_NOTE if settings.get("only") else ""):
        if note:
            say(note, err=True)
    announce(results)
    if faults := failures(results):
        say(faults, err=True)
        return 1
    if ending.status:
        show_fault(ending, folder, log)
    return 1 if ending.status else 0
