"""The small tables of one run."""

from finetsp.experiments.judging.lines import DETAILS, lines_of
from finetsp.experiments.judging.results import Results
from finetsp.experiments.reporting.small_tables.bounds import introduction, slopes_table
from finetsp.experiments.reporting.small_tables.degrees import degrees_table
from finetsp.experiments.reporting.small_tables.races import races_table, winners_table
from finetsp.experiments.reporting.small_tables.table import SmallTable

FIRST_HEADING = "Do the bounds hold?"


def small_tables(results: Results) -> list[SmallTable]:
    """Those that have rows. Every answer stands in one of them.

    The parts of the headline come first, or else all answers.
    """
    answers, fits = results.answers, results.fits
    is_first = ~answers.headline.isin(["", DETAILS]) & (answers.theorem != "")
    if not is_first.any():
        is_first = ~is_first
    tables: list[SmallTable] = []
    for heading, part in answers[is_first].groupby("heading", sort=False):
        lines = lines_of(part, fits)
        name, text = (f"answers-{len(tables) + 1}", "") if tables else ("answers", introduction(lines))
        tables.append(slopes_table(name, heading or FIRST_HEADING, text, lines))
    tables += [degrees_table(results.degrees), races_table(results)]
    tables.append(slopes_table("others", "The other results", "", lines_of(answers[~is_first], fits)))
    tables.append(winners_table(results))
    return [table for table in tables if table.rows]
