"""The parts of the README and the manual that are written from the reference run's files."""

import csv
import json
import math
import re
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import STOPPED
from finetsp.experiments.figures.answers import sentences
from finetsp.experiments.figures.results import Results, read_results
from finetsp.experiments.figures.words import claim_text, crossover_text, listing, method_text, slope_text, speedup_text
from finetsp.experiments.judging.series import CONTROL_FLAG

PAGES = ("README.md", "docs/results.md")
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _table(header: str, rows: Iterable[Iterable[Any]]) -> str:
    lines = [header.split("|"), ["---"] * len(header.split("|")), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def _verdict(word: str) -> str:
    return "**exceeds**" if word == "exceeds" else word or "-"


def _claims(results: Results) -> str:
    departures, rows = list(dict.fromkeys(filter(None, results.claims.departure))), []
    for row in results.claims.itertuples():
        method = method_text(row) + (f" [{departures.index(row.departure) + 1}]" if row.departure else "")
        verdicts = map(_verdict, (row.time_verdict, row.work_verdict, row.memory_verdict))
        slope = slope_text(row.slope, row.slope_low, row.slope_high)
        rows.append(
            [
                f"`{row.experiment}`",
                method,
                claim_text(row.claim),
                row.hardest_family,
                slope,
                *verdicts,
                speedup_text(row),
                crossover_text(row),
            ]
        )
    header = "Experiment|Method|Claim|Hardest family|Slope of time|Time|Work|Memory|Speed-up there|Ahead from n"
    notes = "\n".join(f"{at}. {text[0].upper()}{text[1:]}." for at, text in enumerate(departures, start=1))
    return f"{_table(header, rows)}\n\nDepartures from the paper:\n\n{notes}"


def _cause(fit: Any, work: Any) -> str:
    """What the run itself measured about a verdict. It never guesses."""
    if math.isnan(fit.slope):
        near = re.search(r"overhead: (\d+)", fit.note)
        return f"Too few usable sizes: {fit.sizes:.0f}" + (
            f", with {near[1]} more too near the overhead" if near else ""
        )
    slopes = f"slope {slope_text(fit.slope, fit.slope_low, fit.slope_high)}"
    slopes += f", upper half {fit.tail_slope:.2f}, claim {fit.expected_slope:.2f}"
    if fit.metric == "work" and fit.verdict == "exceeds":
        return f"The steps themselves: {slopes}"
    if fit.metric == "seconds" and work and work.verdict == "exceeds":
        return f"The steps themselves: work has slope {work.slope:.2f}, upper half {work.tail_slope:.2f}"
    if (
        fit.metric == "seconds"
        and work
        and work.verdict != "inconclusive"
        and fit.per_step_last > 1.2 * fit.per_step_first
    ):
        cost = f"{1e9 * fit.per_step_first:.3g} to {1e9 * fit.per_step_last:.3g} ns"
        return (
            f"Work is `{work.verdict}`, and a step's cost rises from {cost} (n = {fit.n_min:,.0f} to {fit.n_max:,.0f})"
        )
    return f"Unexplained: {slopes}"


def _causes(results: Results) -> Iterator[list[str]]:
    fits = results.fits[(results.fits.role == "claim") & (results.fits.claim != "")]
    work = {
        (f.experiment, f.algorithm, f.family, f.phase, f.claim): f for f in fits[fits.metric == "work"].itertuples()
    }
    for f in fits[fits.verdict.isin(["exceeds", "inconclusive"])].itertuples():
        cause = _cause(f, work.get((f.experiment, f.algorithm, f.family, f.phase, f.claim)))
        yield [f"`{f.experiment}`", method_text(f), claim_text(f.claim), f.family, f.metric, f.verdict, cause]


def _controls(results: Results) -> Iterator[list[str]]:
    for (experiment, metric), rows in results.fits[results.fits.flag == CONTROL_FLAG].groupby(
        ["experiment", "metric"], sort=False
    ):
        yield [
            f"`{experiment}`",
            metric,
            listing(f"{row.family} ({slope_text(row.slope)})" for row in rows.itertuples()),
        ]


def _instructions(results: Results) -> Iterator[list[str]]:
    counted = results.fits[results.fits.metric == "instructions"]
    for f in counted.drop_duplicates(["experiment", "algorithm", "family"]).itertuples():  # Not its second claim.
        cost = f"{f.per_step_first:.3g} to {f.per_step_last:.3g}"
        yield [
            f"`{f.experiment}`",
            f.algorithm,
            f.family,
            claim_text(f.claim),
            slope_text(f.slope, f.slope_low, f.slope_high),
            f.verdict,
            cost,
        ]


def _case(row: dict[str, str]) -> str:
    ratio, note = float(row["ratio"] or "nan"), row["note"].replace(STOPPED, "").strip("; ")
    shown = f"{'over ' * (STOPPED in row['note'])}{f'{ratio:,.0f}' if ratio >= 100 else f'{ratio:.3g}'}x"
    shown = "" if math.isnan(ratio) else f"**{shown}**, " if row["met"] == "no" else f"{shown}, "
    return f"{shown}{float(row['ours']):.3g} {row['unit']} on {row['case']}" + (f" ({note})" if note else "")


def _speeds(folder: Path) -> Iterator[list[str]]:
    groups: dict[str, list[dict[str, str]]] = {}
    for row in csv.DictReader((folder / "benchmarks.csv").read_text(encoding="utf-8").splitlines()):
        groups.setdefault(row["comparison"], []).append(row)
    for comparison, rows in groups.items():
        ranked = sorted(
            [row for row in rows if row["ratio"]] or rows, key=lambda row: float(row["ratio"] or 1 / float(row["ours"]))
        )
        met = [row["met"] for row in rows if row["at_least"]]
        target = (
            f"{listing(row['at_least'] for row in rows if row['at_least'])}: met in {met.count('yes')} of {len(met)}"
        )
        failed = [f"on {row['case']}, {row['note']}" for row in rows if row not in ranked]
        best = _case(ranked[-1]) if len(ranked) > 1 else ""
        yield [comparison, _case(ranked[0]), best, "; ".join([target, *failed] if met else failed)]


def _machine(folder: Path) -> str:
    machine = json.loads((folder / "machine.json").read_text(encoding="utf-8"))
    versions = ", ".join(f"{name} {version}" for name, version in machine["versions"].items())
    return (
        "Commit {commit}, on {cores} cores of an {cpu} ({cpu_target}) with {memory_gib} GiB; ".format(**machine)
        + f"{versions}."
    )


def rendered(checkout: Path) -> dict[Path, str]:
    """Each page as it should be."""
    folder = checkout / "results/reference"
    results = read_results(folder)
    blocks = {
        "answer": "\n".join(
            textwrap.fill(line, 120, initial_indent="- ", subsequent_indent="  ") for line in sentences(results)
        ),
        "machine": _machine(folder),
        "claims": _claims(results),
        "causes": _table("Experiment|Method|Claim|Family|Metric|Verdict|Cause", _causes(results)),
        "controls": _table("Experiment|Metric|Families, with the baseline's slope", _controls(results)),
        "instructions": _table(
            "Experiment|Method|Family|Claim|Slope|Verdict|Instructions per step", _instructions(results)
        ),
        "speeds": _table("Ours / theirs|Worst case|Best case|Target", _speeds(folder)),
    }
    texts = {checkout / page: (checkout / page).read_text(encoding="utf-8") for page in PAGES}
    return {path: _BLOCK.sub(lambda m: f"{m[1]}{blocks[m[2]]}\n{m[3]}", text) for path, text in texts.items()}
