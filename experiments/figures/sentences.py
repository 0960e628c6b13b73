"""Plain sentences about an experiment, made from its tables."""

import math
from typing import Any

import pandas as pd

from finetsp.experiments.figures.outcome import method_text, slope_text, speedup_text
from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.style import claim_text
from finetsp.experiments.judging.series import CONTROL_FLAG, DRIFT_FLAG, MAX_DRIFT

_MEANINGS = {
    "exceeds": "grows faster than claimed",
    "inconclusive": "cannot be judged from these data",
    "tight": "grows as claimed",
    "holds": "stays within the claim",
}


def crossover_text(row: Any) -> str:
    if math.isnan(row.crossover_n):
        return "-" if math.isnan(row.speedup) else "none in sight"
    return (
        f"about {float(f'{row.crossover_n:.2g}'):,.0f} (extrapolated)"
        if row.extrapolated
        else f"{row.crossover_n:,.0f}"
    )


def _listing(names: Any) -> str:
    return ", ".join(dict.fromkeys(names))


def _on_claim(row: Any, fits: pd.DataFrame) -> str:
    own = fits[(fits.algorithm == row.algorithm) & (fits.phase == row.phase) & (fits.role == "claim")]
    text = f"Against {claim_text(row.claim)}, the time of {method_text(row)} {_MEANINGS[row.time_verdict]}"
    for fit in own[(own.metric == "seconds") & (own.family == row.hardest_family)].itertuples():
        if math.isnan(fit.slope):
            text += f" ({fit.note} on {fit.family})"
            continue
        text += (
            f": on {fit.family}, the hardest family, its slope is "
            f"{slope_text(fit.slope, fit.slope_low, fit.slope_high)} "
            f"from n = {fit.n_min:,.0f} to {fit.n_max:,.0f}, where the claim's is {fit.expected_slope:.2f}"
        )
        if not math.isnan(fit.holdout_error):
            text += f". Fitted without the largest size, it predicts that size to {abs(fit.holdout_error):.0%}"
    for fit in own[(own.metric == "work") & (own.family == row.work_family)].itertuples():
        text += f". Its work {_MEANINGS[fit.verdict]}"
        if not math.isnan(fit.slope):
            text += f", with slope {slope_text(fit.slope, fit.slope_low, fit.slope_high)} on {fit.family}"
        if "log" in fit.claim and not math.isnan(fit.log_power):
            text += f" and a fitted power of log n of {fit.log_power:.1f}"
    if row.memory_verdict and row.phase != "move":
        text += f". Its memory, against {claim_text(row.memory_claim)}, {_MEANINGS[row.memory_verdict]}"
    return text + "." + (f" Departure from the paper: {row.departure}." if row.departure else "")


def _on_speed(rows: pd.DataFrame) -> str:
    rows = rows.dropna(subset="speedup").sort_values("speedup")
    worst, best = rows.iloc[0], rows.iloc[-1]
    text = f"The speed-up of {worst.algorithm} over {worst.baseline} is {speedup_text(worst)} on {worst.family}"
    if len(rows) > 1:
        text += f", at worst, and {speedup_text(best)} on {best.family}, at best"
    payoffs = rows.payoff_moves.dropna()
    return text + (
        f". Its set-up pays off within {payoffs.max():,.0f} moves where it is ahead." if len(payoffs) else "."
    )


def findings(results: Results) -> list[str]:
    compared = results.crossovers.dropna(subset="speedup").groupby("algorithm", sort=False)
    return [_on_claim(row, results.fits) for row in results.claims.itertuples()] + [
        _on_speed(rows) for _, rows in compared
    ]


def cautions(results: Results) -> list[str]:
    fits, timings, lines = results.fits, results.timings, []
    for (algorithm, metric), rows in fits[fits.flag == CONTROL_FLAG].groupby(["algorithm", "metric"]):
        lines.append(
            f"A limit of this preset or of these families: the negative control, "
            f"{algorithm} held to {claim_text(rows.claim.iloc[0])}, "
            f"is not rejected by {metric} on {_listing(rows.family)}. A pass there is weak evidence."
        )
    for algorithm, rows in fits[fits.flag == DRIFT_FLAG].groupby("algorithm"):
        lines.append(
            f"Seconds per step of {algorithm} drift more than {MAX_DRIFT:g}x on {_listing(rows.family)} (up to "
            f"{rows.drift.max():.1f}x): a cache effect, cheap and costly steps in a changing mix, or an uncounted loop."
        )
    for (algorithm, status), rows in timings[~timings.status.isin(["ok", "skipped"])].groupby(["algorithm", "status"]):
        lines.append(f"{algorithm} has status {status} on {_listing(rows.family)}: {rows.note.iloc[0]}.")
    return lines
