"""The measurements that failed, in a line each."""

from pathlib import Path

from finetsp.experiments.tables.storage import read_table

_SHOWN_FAULTS = 10


def faults(folder: Path, statuses: tuple[str, ...] = ("wrong", "error")) -> list[str]:
    """One line for each series that failed, with its smallest failure."""
    timings, files = read_table(folder, "timings"), read_table(folder, "files")
    failed = timings[timings.status.isin(statuses)].sort_values("n", kind="stable")
    failed = failed.drop_duplicates(["experiment", "algorithm", "family", "status"])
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
