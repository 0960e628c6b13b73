"""Judging any table of sizes and times."""

from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.fitting.claims import Claim
from finetsp.experiments.fitting.earning import FAILED, heed_failures, withhold_pass
from finetsp.experiments.fitting.fit import WRONG_ANSWERS, Fit
from finetsp.experiments.judging.series import WRONG_NOTE, name_noise, overhead_of, size_values
from finetsp.experiments.user_timings.series import fit_series
from finetsp.files.timings.series import SERIES_KEYS

_FAILED = ["timeout", "skipped", "error", "wrong"]
POOLED, ZEROS = "pooled", "zeros"  # Reasons.
UNKNOWN = "value"  # The metric of a column that does not say what it measures.
SAME_SERIES = 3.0  # Repeats of one measurement are within this factor.
_TICKS = 4  # A size at which the clock reads 0 is under its tick, if no time up to that size is over so many ticks.


def _last_size_with_a_zero(rows: pd.DataFrame) -> float:
    return float(rows.n[rows.seconds == 0].max()) if (rows.seconds == 0).any() else 0.0


def _are_zeros_under_the_tick(rows: pd.DataFrame) -> bool:
    small = rows.seconds[rows.n <= _last_size_with_a_zero(rows)]
    return not (small > _TICKS * rows.seconds[rows.seconds > 0].min()).any()


def _spread_if_pooled(rows: pd.DataFrame) -> float:
    """How far apart the times of one size lie, or 0 if they may be repeats of one measurement.

    Of five repeats or more, the slowest may be a first run, and is not counted.
    """
    spreads = []
    for _, seconds in rows[(rows.seconds > 0) & ~rows.are_repeats].groupby("n").seconds:
        times = sorted(seconds)
        if len(times) > 1:
            spreads.append(times[-2 if len(times) >= 5 else -1] / times[0])
    are_wide = [spread > SAME_SERIES for spread in spreads]
    if spreads and (2 * sum(are_wide) > len(spreads) or all(are_wide[-2:])):
        return float(max(spreads))
    return 0.0


def _explain(fit: Fit, given: pd.DataFrame, rows: pd.DataFrame) -> None:
    """Say what was left out, and take back a verdict that the rest cannot bear."""
    if (given.n == 0).any():
        fit.add_note("n = 0 is left out")
    heed_failures(fit, set(given.n[given.status.isin(["timeout", "error"])]), max(rows.n, default=0))
    if given.has_failed.any():
        withhold_pass(fit, FAILED, "the tool reports a failure, and names no size for it")
    spread = _spread_if_pooled(rows)
    if spread:
        pooled = f"several series seem to be pooled: times of one size differ up to {spread:,.0f}-fold"
        withhold_pass(fit, POOLED, f"{pooled}; add a text column that tells them apart")
        fit.growth, fit.also = "", []
    if (given.status == "missing").any():
        fit.add_note(f"missing times: {(given.status == 'missing').sum()}")
    if not _are_zeros_under_the_tick(rows):
        fit.verdict, fit.reason = "inconclusive", ZEROS
        fit.add_note("some times are zero among large ones; remove those rows for a verdict")
    elif _last_size_with_a_zero(rows):
        fit.add_note(f"sizes up to {_last_size_with_a_zero(rows):,.0f} are under the clock's tick")
    if (given.status == "wrong").any():
        fit.verdict, fit.reason = "inconclusive", WRONG_ANSWERS
        fit.add_note(WRONG_NOTE)
    if spread:  # It comes last, since it puts every other reason in doubt.
        fit.reason = POOLED


def _columns(fit: Fit, at: float | None) -> dict[str, Any]:
    columns = fit.columns() | {"growth": fit.growth, "also": fit.also}
    if at is not None:
        values = fit.predict(at) if fit._trend else (float("nan"),) * 3
        columns |= dict(zip(("predicted", "predicted_low", "predicted_high"), values, strict=True))
    return columns


def fit_table(
    table: pd.DataFrame, claim: Claim | None, at: float | None = None
) -> tuple[list[dict[str, Any]], pd.DataFrame]:
    """A fit per series, and the rows that they rest on, with the overhead that was subtracted."""
    if table.groupby(list(SERIES_KEYS)).n.nunique().max() < 2:
        raise InputError("no series has two sizes; if another column holds the size, say --size NAME")
    fits, used = [], []
    for key, given in table.groupby(list(SERIES_KEYS), sort=False):
        has_failed = given.n.isin(given.n[given.status.isin(_FAILED)])
        rows = given[(given.n > 0) & (given.status == "ok") & ~has_failed]
        usable = rows[rows.seconds > 0]
        if _are_zeros_under_the_tick(rows):
            usable = usable[usable.n > _last_size_with_a_zero(rows)]
        values = size_values(usable, "seconds")
        n, y = values.index.to_numpy(float), values.to_numpy(float)
        metric = "seconds" if given.is_time.all() else UNKNOWN
        unit = "s" if metric == "seconds" else ""
        fit, overhead = fit_series(n, y, claim, "seconds", overhead_of(usable, "seconds"), unit)
        name_noise(fit, usable)
        _explain(fit, given, rows)
        identity = dict(zip(SERIES_KEYS, key, strict=True))
        judged = {"metric": metric, "role": "claim", "claim": claim.text if claim else ""}
        fits.append(identity | judged | _columns(fit, at))
        used.append(usable.assign(overhead_seconds=overhead))
    return fits, pd.concat(used)
