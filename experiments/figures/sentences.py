"""Plain sentences about an experiment, made from its tables."""

import math
from typing import Any

import pandas as pd

from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.words import MEANINGS, claim_text, listing, method_text, slope_text, speedup_text
from finetsp.experiments.judging.series import CONTROL_FLAG, MAX_DRIFT


def _on_claim(row: Any, fits: pd.DataFrame) -> str:
    own = fits[(fits.algorithm == row.algorithm) & (fits.phase == row.phase) & (fits.role == "claim")]
    own = own[own.claim == row.claim]
    text = f"Against {claim_text(row.claim)}, the time of {method_text(row)} {MEANINGS[row.time_verdict]}"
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
        text += f" ({fit.note})" if fit.verdict == "inconclusive" or "beyond" in fit.note else ""
    for fit in own[(own.metric == "work") & (own.family == row.work_family)].itertuples():
        text += f". Its work {MEANINGS[fit.verdict]}"
        if not math.isnan(fit.slope):
            text += f", with slope {slope_text(fit.slope, fit.slope_low, fit.slope_high)} on {fit.family}"
        if "log" in fit.claim and not math.isnan(fit.log_power):
            text += f" and a fitted power of log n of {fit.log_power:.1f} (tight means within about one such factor)"
        if fit.verdict == "tight" and row.time_verdict == "exceeds":
            text += ". So the algorithm takes the claimed number of steps, and a step gets dearer as n grows"
    if row.instructions_verdict:
        text += f". Its count of instructions {MEANINGS[row.instructions_verdict]}"
    if row.memory_verdict and row.phase != "move":
        text += f". Its memory, against {claim_text(row.memory_claim)}, {MEANINGS[row.memory_verdict]}"
    return text + "." + (f" Departure from the paper: {row.departure}." if row.departure else "")


def _on_speed(rows: pd.DataFrame) -> str:
    rows = rows.dropna(subset="speedup").sort_values("speedup")
    worst, best = rows.iloc[0], rows.iloc[-1]
    text = f"The speed-up of {worst.algorithm} over {worst.baseline} is {speedup_text(worst)} on {worst.family}"
    if len(rows) > 1:
        text += f", at worst, and {speedup_text(best)} on {best.family}, at best"
    if not math.isnan(worst.speedup_slope + worst.expected_speedup_slope):
        slope = slope_text(worst.speedup_slope, worst.speedup_slope_low, worst.speedup_slope_high)
        text += f". On {worst.family} it grows with slope {slope}, and {worst.expected_speedup_slope:.2f} is expected"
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
            f"is not rejected by {metric} on {listing(rows.family)}. A pass there is weak evidence."
        )
    for (algorithm, metric), rows in fits[fits.flag.str.endswith("drift")].groupby(["algorithm", "metric"]):
        lines.append(
            f"The {metric} per step of {algorithm} drift more than {MAX_DRIFT[metric]:g}x on {listing(rows.family)} "
            f"(up to {rows.drift.max():.1f}x): {'a cache effect, ' if metric == 'seconds' else ''}"
            "a changing mix of cheap and costly steps, or an uncounted loop."
        )
    for (algorithm, status), rows in timings[~timings.status.isin(["ok", "skipped"])].groupby(["algorithm", "status"]):
        lines.append(f"{algorithm} has status {status} on {listing(rows.family)}: {rows.note.iloc[0]}.")
    return lines
