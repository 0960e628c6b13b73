"""The small tables of one run."""

from finetsp.experiments.judging.lines import DETAILS, lines_of
from finetsp.experiments.judging.results import Results
from finetsp.experiments.reporting.small_tables.bounds import introduction, slopes_table
from finetsp.experiments.reporting.small_tables.degrees import degrees_table
from finetsp.experiments.reporting.small_tables.races import races_table
from finetsp.experiments.reporting.small_tables.table import SmallTable

_OTHERS = "This table reads like the first."


def small_tables(results: Results, with_details: bool = True) -> list[SmallTable]:
    """Those that have rows. With the details, every answer stands in one of them.

    The first table has the headline, or else all answers. In a run of the headline alone, the others are details.
    """
    answers, fits = results.answers, results.fits
    is_first = ~answers.headline.isin(["", DETAILS]) & (answers.theorem != "")
    if not is_first.any():
        is_first = ~is_first
    is_shown = with_details or (answers.headline == "").any() or not is_first.any()
    first = lines_of(answers[is_first], fits)
    tables = [slopes_table("answers", "Do the bounds hold?", introduction(first), first)]
    tables += [degrees_table(results.degrees), races_table(results)]
    if is_shown:
        others = lines_of(answers[~is_first], fits)
        tables.append(slopes_table("others", "The other results", _OTHERS, others))
    return [table for table in tables if table.rows]
