"""The answer to one claim. A pass counts only if the baseline failed the same test."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.earning import CAPPED, FAILED
from finetsp.experiments.fitting.fit import LARGE_END, PASSING, UNBACKED, VERDICTS, WRONG_ANSWERS

ANSWERS = ("wrong", "no", "open", "yes in steps", "yes")  # From worst to best.
NO_CONTROL = "control not rejected"  # Beside a fit's own reasons: why the clock does not support a claim.
_METRIC_NAMES = {"seconds": "the time", "work": "the count of steps", "instructions": "the count of instructions"}


@dataclass(frozen=True)
class Evidence:
    """What one metric says of a claim, over all families."""

    metric: str
    fit: dict[str, Any]  # The one that decides. Empty if the metric was not measured.
    could_fail: bool  # Whether the baseline failed the same test, or is not bound to.

    @property
    def verdict(self) -> str:
        return str(self.fit.get("verdict", ""))

    @property
    def supports(self) -> bool:
        return self.verdict in PASSING and self.could_fail

    @property
    def reason(self) -> str:
        """Why it does not support the claim. It is empty if it does, or if the method's answers were wrong."""
        if self.supports or not self.fit or self.fit["reason"] == WRONG_ANSWERS:
            return ""
        if self.verdict in PASSING:
            return NO_CONTROL
        return str(self.fit["reason"])


@dataclass(frozen=True)
class Finding:
    answer: str
    time: Evidence
    steps: Evidence
    notes: tuple[str, ...]


def hardest(fits: pd.DataFrame) -> dict[str, Any]:
    """The fit with the worst verdict; among equals, the one that most outgrows its claim.

    A family that gave no slope does not decide for those that gave one, unless it was wrong, failed or was capped.
    """
    if fits.empty:
        return {}
    wrong = fits.reason == WRONG_ANSWERS
    if wrong.any():
        return dict(fits[wrong].iloc[0])
    is_whole = ~fits.reason.isin([FAILED, CAPPED])
    if fits.slope.notna().any():
        fits = fits[fits.slope.notna() | ~is_whole]
    ranked = fits.assign(
        rank=fits.verdict.map(VERDICTS.index), is_whole=is_whole, room=fits.expected_slope - fits.slope
    )
    return dict(ranked.sort_values(["rank", "is_whole", "room"]).iloc[0])


def _could_fail(series: pd.DataFrame, fits: pd.DataFrame, metric: str) -> bool:
    first = series.iloc[0]
    claim = parse_claim(first.claim)
    if first.phase == "setup" or not first.baseline_claim:  # The baseline has no bound to compare with.
        return True
    if not parse_claim(first.baseline_claim).outgrows(claim):
        return True
    same_test = fits.experiment.isin(series.experiment) & (fits.phase == first.phase) & (fits.metric == metric)
    is_control = (fits.role == "control") & (fits.algorithm == first.baseline)
    failed = fits[same_test & is_control & (fits.verdict == "exceeds")]
    return any(not claim.outgrows(parse_claim(other)) for other in failed.claim)


def _evidence(series: pd.DataFrame, fits: pd.DataFrame, metric: str) -> Evidence:
    return Evidence(metric, hardest(series[series.metric == metric]), _could_fail(series, fits, metric))


def _answer(time: Evidence, steps: Evidence) -> str:
    if time.fit.get("reason") == WRONG_ANSWERS:
        return "wrong"
    if steps.verdict == "exceeds":
        return "no"
    if time.verdict == "exceeds" and not steps.fit:
        return "no"
    if time.reason in (FAILED, CAPPED):
        return "open"
    if time.supports:
        return "yes"
    if steps.supports:
        return "yes in steps"
    return "open"


def _shortfall(evidence: Evidence) -> str:
    """Why this metric does not support the claim."""
    name, fit = _METRIC_NAMES[evidence.metric], evidence.fit
    if evidence.verdict in PASSING:
        return f"{name} keeps to the bound, but the baseline does not fail the same test"
    if evidence.verdict == "exceeds":
        return f"{name} on {fit['family']} grows faster than claimed"
    return f"{name} on {fit['family']} cannot be judged ({fit['note']})"


def _step_cost(fit: dict[str, Any]) -> str:
    change = fit["per_step_last"] / fit["per_step_first"]
    sizes = f"at n = {fit['n_max']:,.0f} as at {fit['n_min']:,.0f}"
    return f"on {fit['family']}, one step takes {change:.2f} times as long {sizes}"


def _under_valgrind(series: pd.DataFrame, family: str) -> list[str]:
    """What a step executes and misses, on that family if it was counted."""
    counted = series[(series.metric == "instructions") & series.misses_per_step_last.notna()]
    if counted.empty:
        return []
    fit = counted[counted.family == family].iloc[0] if family in set(counted.family) else counted.iloc[0]
    return [
        f"as n grows from {fit.n_min:,.0f} to {fit.n_max:,.0f} on {fit.family}, the machine instructions per step go "
        f"from {fit.per_step_first:.3g} to {fit.per_step_last:.3g}, and the simulated cache misses per step from "
        f"{fit.misses_per_step_first:.2g} to {fit.misses_per_step_last:.2g}"
    ]


def _without_slope(series: pd.DataFrame, evidence: Evidence) -> list[str]:
    own = series[series.metric == evidence.metric]
    if own.slope.isna().all() or own.slope.notna().all():
        return []
    families = ", ".join(own.family[own.slope.isna()])
    return [f"too few sizes for a slope of {_METRIC_NAMES[evidence.metric]} on {families}"]


def _unbacked(series: pd.DataFrame) -> list[str]:
    timed = series[series.metric == "seconds"]
    families = timed.family[timed.reason == LARGE_END]
    if families.empty:
        return []
    names = ", ".join(families.unique())
    return [f"the time keeps to the bound over the whole range of sizes, but on {names} {UNBACKED}"]


def finding(series: pd.DataFrame, fits: pd.DataFrame) -> Finding:
    """`series` holds the fits of one method, phase and claim. `fits` holds their controls too."""
    time = _evidence(series, fits, "seconds")
    steps = _evidence(series, fits, "work")
    if not steps.fit:  # A user's method may count no steps, but Valgrind may have counted its instructions.
        steps = _evidence(series, fits, "instructions")
    answer, notes = _answer(time, steps), []
    if answer == "wrong":
        return Finding(answer, time, steps, (f"its results on {time.fit['family']} were wrong",))
    if not time.supports:
        notes.append(_shortfall(time))
    else:
        notes += _unbacked(series)
    if answer == "yes in steps" and time.fit["per_step_first"] > 0:
        notes.append(_step_cost(time.fit))
    if answer == "yes in steps":
        notes += _under_valgrind(series, time.fit["family"])
    if steps.fit and not steps.supports:
        notes.append(_shortfall(steps))
    notes += _without_slope(series, time) + _without_slope(series, steps)
    return Finding(answer, time, steps, tuple(notes))
