"""The rows of the table of slopes, and the lines of the headline figure. Each is one program on one input."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from finetsp.experiments.judging.answers import baseline_fit_of, fit_of

DETAILS = "details"  # An answer's `headline`, if it is measured with the headline but has no row in its table.


@dataclass(frozen=True)
class Line:
    answer: Any  # A row of answers.csv. A classic method's line has that of the first method which is compared with it.
    fit: Any  # The row of fits.csv for the time.
    work_slope: float

    @property
    def is_classic(self) -> bool:
        return bool(self.fit.algorithm != self.answer.algorithm)


def lines_of(answers: pd.DataFrame, fits: pd.DataFrame) -> list[Line]:
    """A line for each answer. The classic method of a problem comes before its first answer."""
    lines, posed = [], None
    for answer in answers.itertuples():
        problem = answer.title, None if math.isnan(answer.k) else answer.k, answer.baseline
        classic, own = baseline_fit_of(answer, fits), fit_of(answer, fits)
        if problem != posed and classic is not None:
            lines.append(Line(answer, classic, answer.baseline_work_slope))
        if own is not None:
            lines.append(Line(answer, own, answer.work_slope))
        posed = problem
    return lines
