"""fits.csv: every series of an experiment, in every metric, against its claim and as a control."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.earning import heed_cap, heed_failures, sizes_below_the_cap
from finetsp.experiments.fitting.fit import BORDERLINE, MARGIN, TOO_NOISY, WRONG_ANSWERS, Fit, judge
from finetsp.experiments.judging.rounds import AGREEING, disagreement, least_values, steady_seconds
from finetsp.experiments.planning.experiment import Algorithm, Experiment

MAX_DRIFT = {"seconds": 4.0, "instructions": 2.0}
CONTROL_FLAG = "control not rejected"
WRONG_NOTE = "the method gave wrong answers"


def size_values(rows: pd.DataFrame, metric: str) -> pd.Series:
    """At each size, the median over seeds of each instance's value over the rounds.

    Without rounds it is the median of all values. A size with any failed row is left out: its survivors are the
    fast ones.
    """
    usable = rows[~rows.n.isin(rows.n[rows.status != "ok"]) & (rows[metric] > 0)]
    if usable["round"].isna().any():
        return usable.groupby("n")[metric].median()
    if metric == "seconds":
        return steady_seconds(usable)
    return least_values(usable, metric)


def overhead_of(rows: pd.DataFrame, metric: str) -> float:
    return float(rows[f"overhead_{metric}"].fillna(0).max()) if len(rows) else 0.0


def claim_key(metric: str, phase: str) -> str:
    return "memory_claim" if metric == "peak_bytes" else "setup_claim" if phase == "setup" else "claim"


def _checked_up_to(rows: pd.DataFrame) -> float:
    """NaN if every answer was checked, and 0 if none was."""
    if not rows.unchecked.any():
        return math.nan
    return float(max(rows.n[(rows.status == "ok") & (rows.n < rows.n[rows.unchecked].min())], default=0))


def name_noise(fit: Fit, rows: pd.DataFrame) -> None:
    """A bend widens an interval as noise does. Only rounds that disagree show noise."""
    if fit.reason != BORDERLINE:
        return
    ratio = disagreement(rows[(rows.status == "ok") & (rows.n >= fit.n_min)])
    if ratio > AGREEING:
        fit.reason = TOO_NOISY
        fit.add_note(f"the two fastest rounds of one size differ by {ratio - 1:.0%}")


def _fit(rows: pd.DataFrame, metric: str, claim: str | None, role: str = "claim") -> dict[str, Any]:
    values, parsed = size_values(rows, metric), parse_claim(claim) if claim else None
    n, y = values.index.to_numpy(float), values.to_numpy(float)
    kept = sizes_below_the_cap(n, y) if metric == "seconds" else len(n)
    fit = judge(n[:kept], y[:kept], parsed, metric, overhead_of(rows, metric))
    if metric == "seconds":
        name_noise(fit, rows)
    if claim is None:
        fit.verdict = ""
    heed_cap(fit, n, y, kept)
    failed = set(rows.n[rows.status.isin(["timeout", "error"])])
    heed_failures(fit, failed, max(set(rows.n[rows.status == "ok"]) - failed, default=0))
    if (rows.status == "wrong").any():
        fit.verdict, fit.reason, fit.note = "inconclusive", WRONG_ANSWERS, WRONG_NOTE
    return fit.columns() | {"metric": metric, "claim": claim, "role": role, "checked_n": _checked_up_to(rows)}


def _per_step(rows: pd.DataFrame, metric: str, n_min: float) -> dict[str, Any]:
    """What a counted step costs over the fitted sizes. A counter that misses a loop shows as drift."""
    cost = ((size_values(rows, metric) - overhead_of(rows, metric)) / size_values(rows, "work")).dropna()
    cost = cost[cost.index >= n_min]
    if len(cost) < 2:
        return {"drift": math.nan}
    drift = float(cost.max() / cost.min())
    flag = f"{metric} per step drift" if drift > MAX_DRIFT[metric] else ""
    columns = {"drift": drift, "flag": flag, "per_step_first": cost.iloc[0], "per_step_last": cost.iloc[-1]}
    if metric == "instructions":
        misses = (size_values(rows, "cache_misses") / size_values(rows, "work")).reindex(cost.index).fillna(0)
        columns |= {"misses_per_step_first": misses.iloc[0], "misses_per_step_last": misses.iloc[-1]}
    return columns


def _series_fits(
    experiment: Experiment, algorithm: Algorithm, phase: str, rows: pd.DataFrame
) -> Iterator[dict[str, Any]]:
    is_baseline = algorithm is experiment.algorithms[0]
    for metric in MARGIN:
        uncounted = {
            "work": not algorithm.subject.method.built_in and rows.work.isna().all(),
            "peak_bytes": phase == "move",
        }
        if uncounted.get(metric, metric == "instructions" and rows.instructions.isna().all()):
            continue
        key = claim_key(metric, phase)
        # Methods that state no claim are held to the first rival's.
        own = algorithm.claims.get(key)
        paper = next((rival.claims[key] for rival in experiment.claimants if key in rival.claims), None)
        fit = _fit(rows, metric, own or (None if is_baseline else paper))
        if fit["claim"] or not (is_baseline and key == "setup_claim"):
            yield fit | (_per_step(rows, metric, fit["n_min"]) if metric in MAX_DRIFT else {})
        if key == "claim" and "second_claim" in algorithm.claims:
            second = _fit(rows, metric, algorithm.claims["second_claim"])
            yield second | (_per_step(rows, metric, second["n_min"]) if metric in MAX_DRIFT else {})
        if key == "claim" and is_baseline:
            yield from _controls(experiment, rows, metric)


def _controls(experiment: Experiment, rows: pd.DataFrame, metric: str) -> Iterator[dict[str, Any]]:
    """The baseline, held to each claim of its rivals. It must fail those that its own bound outgrows."""
    claims = [rival.claims.get(key) for key in ("claim", "second_claim") for rival in experiment.algorithms[1:]]
    for claim in dict.fromkeys(filter(None, claims)):
        control = _fit(rows, metric, claim, "control")
        must_exceed = experiment.baseline_claim and parse_claim(experiment.baseline_claim).outgrows(parse_claim(claim))
        yield control | {"flag": CONTROL_FLAG if must_exceed and control["verdict"] != "exceeds" else ""}


def fit_experiment(experiment: Experiment, timings: pd.DataFrame) -> list[dict[str, Any]]:
    shared: dict[str, Any] = {"experiment": experiment.name, "title": experiment.title, "theorem": experiment.theorem}
    shared |= {"k": experiment.k, "problem": experiment.problem, "figure": experiment.figure}
    shared |= {"baseline": experiment.algorithms[0].name, "baseline_claim": experiment.baseline_claim}
    algorithms = {algorithm.name: algorithm for algorithm in experiment.algorithms}
    fits = []
    for (name, family, phase), rows in timings.groupby(["algorithm", "family", "phase"], sort=False):
        algorithm = algorithms[name]
        series = {"algorithm": name, "family": family, "phase": phase}
        series |= {"departure": algorithm.departure, "origin": algorithm.origin, "label": algorithm.label}
        series["has_claim"] = algorithm in experiment.claimants and bool(algorithm.claims)
        fits += [shared | fit | series for fit in _series_fits(experiment, algorithm, phase, rows)]
    return fits
