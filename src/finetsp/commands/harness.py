"""The commands that measure and judge: reproduce, plot and fit."""

import json
import math
import subprocess
import sys
from pathlib import Path

import click


class _Reproduce(click.Command):
    """Lets `--only` take several names, and sets aside what follows `--` for Snakemake."""

    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        context.meta["snakemake"] = args[end + 1 :]
        own: list[str] = []
        for argument in args[:end]:
            follows_name = own[-2:-1] == ["--only"] or any(last.startswith("--only=") for last in own[-1:])
            own += ["--only", argument] if follows_name and not argument.startswith("-") else [argument]
        return super().parse_args(context, own)


@click.command(cls=_Reproduce, options_metavar="[OPTIONS] [-- SNAKEMAKE_FLAGS]")
@click.option("--preset", default="quick", metavar="smoke|quick|full", show_default=True, help="How long to measure.")
@click.option("--only", multiple=True, metavar="EXPERIMENT ...", help="Run and report only these experiments.")
@click.option("--config", metavar="FILE", help="Your own experiments and files, in place of the built-in ones.")
@click.option("--out", default=".", metavar="DIR", help="Write DIR/results/PRESET and DIR/plots/PRESET.")
@click.pass_context
def reproduce(context: click.Context, preset: str, only: tuple[str, ...], config: str | None, out: str) -> int:
    """Time every method, judge each claim, and draw the plots and the report.

    Finished measurements are kept, so the same command resumes a run that was stopped.

    \b
    Example:
      finetsp reproduce --preset smoke --only pyramidal planar_2opt
    """
    from finetsp.algorithms.runtime.sources import PACKAGE
    from finetsp.experiments.figures.outcome import announce
    from finetsp.experiments.measuring.processes import die_with_parent, lock_folder
    from finetsp.experiments.planning.plan import make_plan
    from finetsp.experiments.planning.workflow import check_files
    from finetsp.files.text import naming

    check_files(make_plan(preset, only, config))
    with naming(out):
        Path(out, ".snakemake").mkdir(parents=True, exist_ok=True)
    lock_folder(Path(out)).release()  # Snakemake's process takes it for the run.
    settings = {"preset": preset, "only": only, "config_file": config and str(Path(config).absolute())}
    flags = context.meta["snakemake"]
    command = [
        sys.executable,
        "-P",
        "-m",
        "snakemake",
        "-s",
        str(PACKAGE / "Snakefile"),
        "-d",
        str(Path(out).absolute()),
    ]
    command += ["--workflow-profile", str(PACKAGE / "profiles" / "default")]
    command += [
        "--config",
        "announce=False",
        *(f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in settings.items() if value),
    ]
    command += [
        str(PACKAGE / "profiles/slurm") if flag == "profiles/slurm" and not Path(flag).exists() else flag
        for flag in flags
    ]
    with subprocess.Popen(command, stdout=sys.stderr, preexec_fn=die_with_parent) as process:
        try:
            status = process.wait()
        except KeyboardInterrupt:
            process.wait()  # It got the signal too, and is cleaning up.
            raise
    results = Path(out, "results", preset)
    if (results / "report.html").exists() and not {"-n", "--dry-run", "--dryrun"} & set(flags):
        newest = max((path.stat().st_mtime for path in results.glob("raw/*/*.json")), default=0)
        if status == 0 or (results / "report.html").stat().st_mtime >= newest:
            announce(results)
    return status if status in (0, 2) else 1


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
        click.echo(target / f"{name}.png")


@click.command()
@click.argument("file")
@click.option("--claim", required=True, metavar="EXPR", help="Such as 'n^2', 'n log^2 n' or 'comb(n, 4)'.")
@click.option("--strict", is_flag=True, help="Exit with status 1 if a series exceeds the claim.")
@click.option("--json", "as_json", is_flag=True, help="Print one object per series, keyed like fits.csv.")
def fit(file: str, claim: str, strict: bool, as_json: bool) -> int:
    """Judge a table with columns n and seconds against a claim.

    Columns named experiment, algorithm, family or phase split it into series.

    \b
    Example:
      finetsp fit my_times.csv --claim "n log n"
    """
    from finetsp.experiments.figures.outcome import aligned, slope_text
    from finetsp.experiments.judging.user_table import SERIES_KEYS, fit_table, read_timings
    from finetsp.experiments.planning.claims import parse_claim

    parsed = parse_claim(claim)
    fits = fit_table(read_timings(file), parsed)
    if as_json:
        plain = [{k: None if isinstance(v, float) and math.isnan(v) else v for k, v in row.items()} for row in fits]
        click.echo(json.dumps(plain, indent=2))
    else:
        rows = [["series", "sizes", "slope", f"slope of {parsed.text}", "verdict", "note"]]
        for row in fits:
            name = " ".join(row[key] for key in SERIES_KEYS if row[key] not in ("", "total")) or "all"
            slope = slope_text(row["slope"], row["slope_low"], row["slope_high"])
            expected = slope_text(row["expected_slope"], math.nan, math.nan)
            rows.append([name, str(row["sizes"]), slope, expected, row["verdict"], row["note"]])
        click.echo(aligned(rows))
    return int(strict and any(row["verdict"] == "exceeds" for row in fits))
