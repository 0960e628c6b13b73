"""How a run ends: the claims as text, and whether any measurement failed."""

import shutil
import textwrap
from pathlib import Path

from finetsp.experiments.figures.answers import sentences
from finetsp.experiments.figures.results import read_results
from finetsp.experiments.figures.words import aligned, method_text, slope_text, speedup_text
from finetsp.experiments.tables import read_table

_SHOWN_FAULTS = 10


def faults(folder: Path, statuses: tuple[str, ...] = ("wrong", "error")) -> list[str]:
    """One line for each series that failed, with its first failure."""
    timings, files = read_table(folder, "timings"), read_table(folder, "files")
    failed = timings[timings.status.isin(statuses)].drop_duplicates(["experiment", "algorithm", "family", "status"])
    lines = [
        f"{r.status}: {r.experiment}, {r.algorithm} on {r.family} at n = {r.n:.0f}: {r.note}"
        for r in failed.itertuples()
    ]
    return lines + [
        f"{r.status}: {r.problem}, {r.algorithm} on {r.file}: {r.note}"
        for r in files[files.status.isin(statuses)].itertuples()
    ]


def failures(folder: Path) -> str:
    """The wrong answers and crashes, and where to look. Empty if there are none."""
    lines = faults(folder)
    more = [f"and {len(lines) - _SHOWN_FAULTS} more"] if len(lines) > _SHOWN_FAULTS else []
    replay = f"; instances to replay are in {folder / 'wrong'}" if any(folder.glob("wrong/*")) else ""
    return "\n".join([*lines[:_SHOWN_FAULTS], *more, f"Logs are in {folder / 'logs'}{replay}"]) if lines else ""


def announce(folder: Path) -> None:
    """The table scrolls by, and the answer stays on the screen."""
    results = read_results(folder)
    rows = [["experiment", "method", "claim", "hardest family", "slope of time", "time", "work", "memory", "speed-up"]]
    departures = list(dict.fromkeys(filter(None, results.claims.departure)))
    for row in results.claims.itertuples():
        method = method_text(row) + (f" [{departures.index(row.departure) + 1}]" if row.departure else "")
        verdicts = [verdict or "-" for verdict in (row.time_verdict, row.work_verdict, row.memory_verdict)]
        slope = slope_text(row.slope, row.slope_low, row.slope_high)
        rows.append([row.experiment, method, row.claim, row.hardest_family, slope, *verdicts, speedup_text(row)])
    if rows[1:]:
        notes = (f"[{at}] Departure from the paper: {text}" for at, text in enumerate(departures, start=1))
        print(aligned(rows), *notes, "", sep="\n")
    for sentence in sentences(results):
        print(textwrap.fill(sentence, min(120, shutil.get_terminal_size((120, 0)).columns)), end="\n\n")
    if len(read_table(folder, "files")):
        print(f"Your files: {folder / 'files.csv'}")
    print(f"Report: {folder / 'report.html'}")
