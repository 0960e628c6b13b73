"""Whether one run reproduced another: the same answers and counts on the same instances, and no contrary verdict."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finetsp.experiments.fitting.fit import PASSING
from finetsp.experiments.judging.answers import own_claims
from finetsp.experiments.judging.findings import hardest
from finetsp.experiments.judging.results import Results

_CALL = ["experiment", "algorithm", "family", "phase", "n", "seed"]
_CLAIM = ["experiment", "algorithm", "phase", "claim"]
_ANSWER_TOLERANCE = 1e-9  # Relative, as between the methods of one run.
_WORK_TOLERANCE = 1e-11  # Work per move is a mean, stored with 12 digits.


@dataclass(frozen=True)
class Comparison:
    """An instance counts once for each method that ran on it."""

    shared: int
    same_answer: int
    same_work: int
    other_instances: int  # Of one family, size and seed, but with other checksums. They are not among the shared.
    without_checksum: int  # Of the shared: a run of an early format cannot tell whether they were the same.
    changed_answers: list[dict[str, Any]]
    changed_work: list[dict[str, Any]]
    contradictions: list[dict[str, Any]]
    further_rejections: list[dict[str, Any]]  # Only on families or sizes that the passing run did not measure.
    speed: dict[str, float]  # By experiment/method: the other run's time over this one's.

    @property
    def agrees(self) -> bool:
        return self.shared > 0 and not self.changed_answers and not self.contradictions


def _calls(timings: pd.DataFrame) -> pd.DataFrame:
    """A row for each distinct result of a call, with the call's least time."""
    answered = timings[timings.status.isin(["ok", "wrong"])]
    answered = answered.assign(seconds=answered.groupby(_CALL).seconds.transform("min"))
    return answered.drop_duplicates([*_CALL, "answer", "work"])[[*_CALL, "answer", "work", "instance", "seconds"]]


def _same_answer(pairs: pd.DataFrame) -> pd.Series:
    own, other = (pd.to_numeric(pairs[column], errors="coerce") for column in ("answer", "answer_other"))
    is_rounded = (own % 1 != 0) | (other % 1 != 0)  # Integer weights give exact answers.
    return (pairs.answer == pairs.answer_other) | (is_rounded & np.isclose(own, other, _ANSWER_TOLERANCE, 0.0))


def _changes(pairs: pd.DataFrame, column: str) -> list[dict[str, Any]]:
    rows = pairs.drop_duplicates(_CALL).astype({"n": int, "seed": int})
    rows = rows[[*_CALL, column, f"{column}_other"]].rename(columns={column: "first", f"{column}_other": "second"})
    return list(rows.astype(object).where(rows.notna(), None).to_dict("records"))


def _speeds(pairs: pd.DataFrame) -> dict[str, float]:
    """The geometric mean over the shared instances."""
    timed = pairs[(pairs.seconds > 0) & (pairs.seconds_other > 0)]
    logs = np.log(timed.seconds_other / timed.seconds).groupby(timed.experiment + "/" + timed.algorithm, sort=False)
    return {name: float(np.exp(mean)) for name, mean in logs.mean().items()}


def _goes_further(rejected: pd.DataFrame, passed: pd.DataFrame) -> bool:
    """Whether every rejection rests on a family or on sizes that the passing run lacks."""
    reached = passed.groupby("family").n_max.max()
    return not (rejected.n_max <= rejected.family.map(reached)).any()


def _rejections(run: Results, other: Results, which: str) -> list[dict[str, Any]]:
    """The claims that `run` rejects and `other` passes."""
    key, found = [*_CLAIM, "metric"], []
    theirs = dict(iter(own_claims(other.fits).groupby(key)))
    for claim, rejected in own_claims(run.fits[run.fits.verdict == "exceeds"]).groupby(key, sort=False):
        if claim in theirs and hardest(theirs[claim])["verdict"] in PASSING:
            row = dict(zip(key, claim, strict=True)) | {"rejected_by": which}
            found.append(row | {"goes_further": _goes_further(rejected, theirs[claim])})
    return found


def _contrary_answers(run: Results, other: Results, which: str, known: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Those of answers.csv that no claim's verdict accounts for."""
    pairs = run.answers.merge(other.answers, on=["title", "algorithm", "claim", "k"], suffixes=("", "_other"))
    contrary = pairs[pairs.answer.isin(["no", "wrong"]) & pairs.answer_other.str.startswith("yes")]
    explained = {(row["experiment"], row["algorithm"]) for row in known}
    found = []
    for answer in contrary.itertuples():
        if (answer.experiment, answer.algorithm) not in explained:
            row = {key: getattr(answer, key) for key in _CLAIM}
            found.append(row | {"metric": "answer", "rejected_by": which, "goes_further": False})
    return found


def compare_runs(first: Results, second: Results) -> Comparison:
    pairs = _calls(first.timings).merge(_calls(second.timings), on=_CALL, suffixes=("", "_other"))
    has_checksums = (pairs.instance != "") & (pairs.instance_other != "")
    is_other = has_checksums & (pairs.instance != pairs.instance_other)
    shared = pairs[~is_other]
    same_work = np.isclose(shared.work, shared.work_other, _WORK_TOLERANCE, 0.0, equal_nan=True)
    changed_answers, changed_work = (
        _changes(shared[~_same_answer(shared)], "answer"),
        _changes(shared[~same_work], "work"),
    )
    rejections = []
    for run, other, which in ((first, second, "first"), (second, first, "second")):
        by_verdict = _rejections(run, other, which)
        rejections += by_verdict + _contrary_answers(run, other, which, by_verdict)
    contradictions: list[dict[str, Any]] = []
    further: list[dict[str, Any]] = []
    for rejection in rejections:
        (further if rejection.pop("goes_further") else contradictions).append(rejection)
    total = len(shared.drop_duplicates(_CALL))
    return Comparison(
        shared=total,
        same_answer=total - len(changed_answers),
        same_work=total - len(changed_work),
        other_instances=len(pairs[is_other].drop_duplicates(_CALL)),
        without_checksum=len(pairs[~has_checksums].drop_duplicates(_CALL)),
        changed_answers=changed_answers,
        changed_work=changed_work,
        contradictions=contradictions,
        further_rejections=further,
        speed=_speeds(shared),
    )
