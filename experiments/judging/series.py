"""fits.csv: every series of an experiment, in every metric, against its claim and as a control."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from finetsp.experiments.judging.fit import MARGIN, judge
from finetsp.experiments.planning.claims import parse_claim
from finetsp.experiments.planning.plan import Algorithm, Experiment

MAX_DRIFT = 4.0
DRIFT_FLAG = "seconds per step drift"
CONTROL_FLAG = "control not rejected"


def medians(rows: pd.DataFrame, metric: str) -> pd.Series:
    """The median at each size. A size with any failed row is left out: its survivors are the fast ones."""
    usable = rows[~rows.n.isin(rows.n[rows.status != "ok"]) & (rows[metric] > 0)]
    return usable.groupby("n")[metric].median()


def claim_key(metric: str, phase: str) -> str:
    return "memory_claim" if metric == "peak_bytes" else "setup_claim" if phase == "setup" else "claim"


def _paper_claim(experiment: Experiment, key: str) -> str | None:
    """The claim of the baseline's first rival. Methods that state none are held to it."""
    return next((rival.claims[key] for rival in experiment.algorithms[1:] if key in rival.claims), None)


def _fit(rows: pd.DataFrame, metric: str, claim: str | None) -> dict[str, Any]:
    values, overhead = medians(rows, metric), rows[f"overhead_{metric}"].fillna(0).max()
    fit = judge(
        values.index.to_numpy(float),
        values.to_numpy(float),
        parse_claim(claim) if claim else None,
        metric,
        overhead,
    )
    if (rows.status == "wrong").any():
        fit.verdict, fit.note = "inconclusive", "the method gave wrong answers"
    elif (rows.status.isin(["timeout", "error"])).any():
        fit.note = "; ".join(filter(None, [fit.note, "some sizes failed or timed out"]))
    return fit.columns() | {"metric": metric, "claim": claim}


def _drift(rows: pd.DataFrame, fit: dict[str, Any]) -> float:
    """How far seconds per step vary over the fitted sizes. A counter that misses a loop shows here."""
    per_step = (medians(rows, "seconds") / medians(rows, "work")).dropna()
    per_step = per_step[per_step.index >= fit["n_min"]]
    return float(per_step.max() / per_step.min()) if len(per_step) > 1 else math.nan


def _series_fits(
    experiment: Experiment, algorithm: Algorithm, phase: str, rows: pd.DataFrame
) -> Iterator[dict[str, Any]]:
    is_baseline = algorithm is experiment.algorithms[0]
    for metric in MARGIN:
        if (metric == "work" and algorithm.method.function) or (metric == "peak_bytes" and phase == "move"):
            continue
        key = claim_key(metric, phase)
        own, paper = algorithm.claims.get(key), _paper_claim(experiment, key)
        fit = _fit(rows, metric, own or (None if is_baseline else paper)) | {"role": "claim"}
        if metric == "seconds":
            fit["drift"] = drift = _drift(rows, fit)
            fit["flag"] = DRIFT_FLAG if drift > MAX_DRIFT else ""
        if fit["claim"] or not (is_baseline and key == "setup_claim"):
            yield fit
        if is_baseline and paper and key == "claim":
            control = _fit(rows, metric, paper) | {"role": "control"}
            must_exceed = own is not None and parse_claim(own).outgrows(parse_claim(paper))
            yield control | {"flag": CONTROL_FLAG if must_exceed and control["verdict"] != "exceeds" else ""}


def fit_experiment(experiment: Experiment, timings: pd.DataFrame) -> list[dict[str, Any]]:
    shared = {"experiment": experiment.name, "title": experiment.title, "theorem": experiment.theorem}
    shared["baseline"] = experiment.algorithms[0].method.name
    algorithms = {algorithm.method.name: algorithm for algorithm in experiment.algorithms}
    return [
        shared | fit | {"algorithm": name, "family": family, "phase": phase, "departure": algorithms[name].departure}
        for (name, family, phase), rows in timings.groupby(["algorithm", "family", "phase"], sort=False)
        for fit in _series_fits(experiment, algorithms[name], phase, rows)
    ]
