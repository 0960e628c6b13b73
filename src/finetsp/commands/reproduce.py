"""`finetsp reproduce`: the Snakefile, run for a person who is watching."""

import os
import sys
from contextlib import chdir
from pathlib import Path
from typing import Any

import click

from finetsp.algorithms.runtime.errors import InputError
from finetsp.commands.output import say

_ONLY_NOTE = "The tables hold only these experiments. A run without --only brings all back, and times nothing twice."


class _Reproduce(click.Command):
    """Lets `--only` and `--family` take several names, and sets aside what follows `--` for Snakemake."""

    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        context.meta["snakemake"] = args[end + 1 :]
        own: list[str] = []
        for argument in args[:end]:
            for flag in ("--only", "--family"):
                follows_a_name = own[-2:-1] == [flag] or (own and own[-1].startswith(f"{flag}="))
                if follows_a_name and not argument.startswith("-"):
                    own.append(flag)
            own.append(argument)
        return super().parse_args(context, own)


def _require_platform() -> None:
    if sys.platform == "win32":
        raise InputError("reproduce needs Linux or another Unix, such as WSL; the other commands do not")
    if sys.platform != "linux":
        click.echo("finetsp: outside Linux, memory_gib is not enforced, and a command's memory is not known", err=True)


@click.command(cls=_Reproduce, options_metavar="[OPTIONS] [-- SNAKEMAKE_FLAGS]")
@click.option("--preset", default="quick", metavar="smoke|quick|full", show_default=True, help="How long to measure.")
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
    preset: str,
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
    from finetsp.commands.snakemake_run import ASKING, run_snakemake, take_settings
    from finetsp.experiments.planning.folder import claim_folder
    from finetsp.experiments.planning.jobs import stale_note
    from finetsp.experiments.planning.plan import check_files, make_plan
    from finetsp.experiments.planning.workflow import Workflow
    from finetsp.experiments.reporting.failures import failures
    from finetsp.experiments.reporting.terminal import announce
    from finetsp.files.text import naming

    folder = Path(out).absolute()
    settings: dict[str, Any] = {"preset": preset, "only": only, "config_file": config, "headline": headline}
    settings["families"] = families
    flags = take_settings(context.meta["snakemake"], settings, folder)
    plan = make_plan(**settings, start=folder.resolve())
    check_files(plan)
    if settings["config_file"]:
        settings["config_file"] = os.path.abspath(settings["config_file"])
    results = Path(out, "results", plan.preset)
    with naming(out), claim_folder(folder, plan.preset), chdir(folder):  # Snakemake takes the lock again for the run.
        workflow = Workflow(plan)

    status, done = run_snakemake(folder, results.absolute(), settings, flags, workflow.pending)
    has_report = ("report" in done or "report" not in workflow.pending) and (results / "report.html").exists()
    if has_report and not ASKING & set(flags):
        stale = stale_note(results)
        if stale:
            click.echo(stale, err=True)
            return 1
        was_forced = any(key.startswith("measure/") and key not in workflow.pending for key in done)
        if workflow.reuse_note and not was_forced:
            click.echo(workflow.reuse_note, err=True)
        if plan.families_note:
            click.echo(plan.families_note, err=True)
        if settings["only"]:
            click.echo(_ONLY_NOTE, err=True)
        announce(results)
        faults = failures(results)
        if faults:
            say(faults, err=True)
            return 1
    return status if status in (0, 2) else 1
