"""The tables of slopes: each program's counted steps and its time, beside its bound."""

import math
from collections.abc import Sequence
from typing import Any

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.earning import CAPPED, FAILED
from finetsp.experiments.fitting.fit import BORDERLINE, MARGIN, TOO_FAST, TOO_FEW, TOO_NOISY
from finetsp.experiments.judging.findings import NO_CONTROL
from finetsp.experiments.judging.lines import Line
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import (
    checked_text,
    claim_text,
    method_text,
    sentence_text,
    sizes_text,
    slope_text,
)

_HOW = "We run each method on larger and larger inputs, count its steps, and time it with pyperf."
_HOW_WITHOUT_STEPS = "We run each method on larger and larger inputs, and time it with pyperf."
_READING = (
    "The table shows the slopes on a log-log plot, where a cost of n² has slope 2, with 95% confidence intervals for "
    "the time. A bound's own slope is taken over the same sizes, and logarithms put it above its power. "
    "No slope can count logarithms. "
    f'"Yes" means that the whole interval of the time lies at most {MARGIN["seconds"]} above the bound\'s slope'
)
_CONTROL = ", and that the baseline fails the same test if its own bound is higher"
_PLAIN = (
    "The slopes of the best move come from plain programs, because in the tuned ones vector instructions hide one "
    "factor of n at these sizes."
)
_IN_A_CELL = {
    NO_CONTROL: "the baseline passes too",
    TOO_NOISY: "time too noisy",
    BORDERLINE: "time borderline",
    TOO_FAST: "time grew faster",
    TOO_FEW: "too few sizes timed",
    FAILED: "larger sizes failed or timed out",
    CAPPED: "times are capped",
}
_ADVICE = {
    NO_CONTROL: "Let it reach larger sizes: raise `to` under `sizes`, and `budget_seconds`",
    TOO_NOISY: "Widen the range of `sizes`, or raise `rounds`; `instructions: true` gives a count without noise",
    BORDERLINE: "Widen the range of `sizes`; `instructions: true` tells the algorithm from the caches",
    TOO_FAST: "Larger sizes may settle it; `instructions: true` tells the algorithm from the caches",
    TOO_FEW: "Five sizes must each take 4 times the start-up: raise `to` under `sizes`, and `budget_seconds`",
}
INPUT, STEPS, TIME, ANSWER = "Input", "Slope of steps", "Slope of time", "Within the bound?"


def advice_text(answer: Any) -> str:
    """What to change, if the answer is open."""
    reason = answer.reason.partition(" on ")[0]
    return _ADVICE.get(reason, "") if answer.answer == "open" else ""


def answer_text(answer: Any) -> str:
    """The answer in a few words, which say why if the clock does not confirm it."""
    if answer.answer in ("yes", "no", "wrong"):
        return str(answer.answer)
    word = "steps yes" if answer.answer == "yes in steps" else "open"
    reason, on, other_input = answer.reason.partition(" on ")
    return f"{word}; {_IN_A_CELL[reason]}{on}{other_input}" if reason in _IN_A_CELL else word


def _bounds_slope(fit: Any) -> str:
    """A fractional power is hard to read as a slope, so its own is shown too, where logarithms add to it."""
    if math.isnan(fit.expected_slope):
        return "-"
    whole, power = slope_text(fit.expected_slope), parse_claim(fit.claim).degree
    if power % 1 > 0 and slope_text(power) != whole:
        return f"{whole} ({slope_text(power)} + log)"
    return whole


def time_slope(fit: Any) -> str:
    if math.isnan(fit.slope):
        return "-"
    return f"{fit.slope:.2f} ± {(fit.slope_high - fit.slope_low) / 2:.2f}"


def input_text(fit: Any) -> str:
    return str(fit.family) if math.isnan(fit.slope) else f"{fit.family}, {sizes_text(fit)}"


def _cells(line: Line) -> list[str]:
    fit = line.fit
    said = "" if line.is_classic else answer_text(line.answer)
    slopes = [_bounds_slope(fit), slope_text(line.work_slope), time_slope(fit)]
    return [method_text(fit), claim_text(fit.claim) or "-", input_text(fit), *slopes, said]


def notes_of(lines: Sequence[Line]) -> list[str]:
    """Whole sentences that name their subject, so that the table needs no marks."""
    subjects: dict[str, list[str]] = {}
    for line in lines:
        answer = line.answer
        why = checked_text(answer.checked_n) if answer.answer == "yes" else answer.note
        for note in (why, advice_text(answer), answer.caveat):
            if note and not line.is_classic:
                subjects.setdefault(sentence_text(note), []).append(answer.algorithm)
    notes = [f"{', '.join(dict.fromkeys(names))}: {note}" for note, names in subjects.items()]
    if any(line.fit.problem.startswith("plain") for line in lines):
        return [_PLAIN, *notes]
    return notes


def introduction(lines: Sequence[Line]) -> str:
    counts_steps = any(not math.isnan(line.work_slope) for line in lines)
    has_controls = any(line.fit.baseline_claim for line in lines)
    return f"{_HOW if counts_steps else _HOW_WITHOUT_STEPS} {_READING}{_CONTROL if has_controls else ''}."


def slopes_table(name: str, heading: str, text: str, lines: Sequence[Line]) -> SmallTable:
    table = SmallTable(name, heading, text, ["Problem", "Method", "Bound", INPUT, "Bound's slope", STEPS, TIME, ANSWER])
    before = ""
    for line in lines:
        problem = line.answer.title
        table.rows.append(["" if problem == before else problem, *_cells(line)])
        before = problem
    if all(math.isnan(line.work_slope) for line in lines):
        table.drop(STEPS)
    table.notes += notes_of(lines)
    return table
