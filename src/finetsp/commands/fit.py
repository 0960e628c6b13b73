"""The command `fit`."""

import json
import math
from pathlib import Path
from typing import Any

import click

from finetsp.commands.output import Destinations, say_what_was_read

_TIME_UNITS = {"years": 31_557_600, "days": 86_400, "h": 3600, "min": 60, "s": 1, "ms": 1e-3, "µs": 1e-6}


def _size(context: click.Context, option: click.Parameter, text: str | None) -> float | None:
    from finetsp.files.units import parse_size

    size = None if text is None else parse_size(text)
    if text is not None and not (size and 2 <= size < math.inf):
        raise click.BadParameter(f"{text!r} is not a size of at least 2, such as 1000000, 1e6 or 1M")
    return size


def _duration(seconds: float) -> str:
    for unit, length in _TIME_UNITS.items():
        if seconds >= (length if length <= 1 else 2 * length):
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def _cells(row: dict[str, Any], at: float | None, names_its_claim: bool) -> dict[str, str]:
    from finetsp.experiments.tables.words import slope_text
    from finetsp.files.timings.series import SERIES_KEYS

    cells = {
        "series": " ".join(row[key] for key in SERIES_KEYS if row[key] not in ("", "total")) or "all",
        "sizes": str(row["sizes"]),
        "slope": slope_text(row["slope"], row["slope_low"], row["slope_high"]),
    }
    if row["claim"]:
        if names_its_claim:
            cells["claim"] = row["claim"]
        cells["its slope" if names_its_claim else f"slope of {row['claim']}"] = slope_text(row["expected_slope"])
        cells["verdict"] = row["verdict"]
    cells["growth"] = row["growth"] or "-"
    if not row["claim"]:
        cells["not excluded"] = ", ".join(row["also"]) or "-"
    if at is not None:
        written = _duration if row["metric"] == "seconds" else "{:.3g}".format
        value, low, high = (written(row[key]) for key in ("predicted", "predicted_low", "predicted_high"))
        cells[f"at n = {at:,.0f}"] = f"{value} [{low}, {high}]" if not math.isnan(row["predicted"]) else "-"
    return cells | {"note": row["note"]}


def _as_json(row: dict[str, Any]) -> dict[str, Any]:
    """JSON has no NaN and no infinity."""
    return {key: None if isinstance(value, float) and not math.isfinite(value) else value for key, value in row.items()}


@click.command()
@click.argument("file")
@click.option(
    "--claim",
    "claims",
    multiple=True,
    metavar="EXPR",
    help="Judge this claim, such as 'n log^2 n' or '2^n'. Repeat it for several.",
)
@click.option("--at", metavar="N", callback=_size, help="Predict the time at this size.")
@click.option("--size", default="", metavar="NAME", help="The column or parameter that holds the size, or 2^NAME.")
@click.option(
    "--time",
    "times",
    multiple=True,
    metavar="NAME",
    help="The column of times; 1/NAME for a rate, or NAME/COUNT for a total. Repeat it for several.",
)
@click.option(
    "--pattern",
    "patterns",
    multiple=True,
    metavar="TEMPLATE",
    help="Read a log by its lines, such as 'n={n} took {time}'. Other fields split the series, and {} is skipped. "
    "Repeat it for several kinds of line.",
)
@click.option("--plot", metavar="IMAGE", help="Draw the series, as .png, .pdf, .svg or .jpg.")
@click.option("--part", metavar="NAME", help="Read only this sheet or member, by its name or its number from 1.")
@click.option("--require-pass", is_flag=True, help="Exit with status 1 unless every series is tight or holds.")
@click.option("--json", "as_json", is_flag=True, help="Print one object per series, keyed like fits.csv.")
def fit(
    file: str,
    claims: tuple[str, ...],
    at: float | None,
    size: str,
    times: tuple[str, ...],
    patterns: tuple[str, ...],
    plot: str | None,
    part: str | None,
    require_pass: bool,
    as_json: bool,
) -> int:
    """Name how measured times grow, and judge them against a claim.

    FILE is a table of sizes and times, or the results of Google Benchmark, hyperfine, pytest-benchmark, pyperf, asv,
    JMH, go test or cargo bench. Text columns and parameters split a table into series. Any other log can be
    read with --pattern. The status is 1 if a series exceeds a claim.

    \b
    Examples:
      finetsp fit my_times.csv --at 1e6
      finetsp fit my_times.csv --claim "n log n"
      finetsp fit my.log --pattern "## {method}" --pattern "n={n} took {time}"
    """
    from finetsp.experiments.fitting.claims import parse_claim
    from finetsp.experiments.fitting.fit import PASSING
    from finetsp.experiments.tables.words import aligned
    from finetsp.experiments.user_timings.table import POOLED, fit_table
    from finetsp.files.timings.reading import read_timings

    if require_pass and not claims:
        raise click.UsageError("--require-pass needs a --claim to hold the times to")
    parsed = [parse_claim(claim) if claims else None for claim in claims or [""]]
    Destinations(file, None, plot, as_json)
    table, fits = read_timings(file, size, times, patterns, part), []
    for claim in parsed:
        own, timings = fit_table(table, claim, at)
        fits += own
    say_what_was_read()
    if as_json:
        click.echo(json.dumps([_as_json(row) for row in fits], indent=2))
    else:
        rows = [_cells(row, at, len(claims) > 1) for row in fits]
        click.echo(aligned([list(rows[0]), *(list(row.values()) for row in rows)]))
    if plot:
        from finetsp.experiments.figures.drawing import draw_fits

        draw_fits(fits, timings, Path(file).name, Path(plot))
    if require_pass and any(row["verdict"] not in PASSING for row in fits):
        return 1
    return int(bool(claims) and any(row["verdict"] == "exceeds" or row["reason"] == POOLED for row in fits))
