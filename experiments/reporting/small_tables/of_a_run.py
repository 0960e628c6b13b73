"""The small tables of one run."""

from finetsp.experiments.judging.results import Results
from finetsp.experiments.planning.registry import ONE_SIGNATURE
from finetsp.experiments.reporting.small_tables.bounds import bounds_table
from finetsp.experiments.reporting.small_tables.races import races_table
from finetsp.experiments.reporting.small_tables.staircase import staircase_table
from finetsp.experiments.reporting.small_tables.table import Footnotes, SmallTable


def small_tables(results: Results) -> list[SmallTable]:
    """Those that have rows. Every answer stands in the first or the second."""
    answers, footnotes = results.answers, Footnotes()
    is_a_stair = (answers.scope == ONE_SIGNATURE) & (answers.formula != "") & answers.k.notna()
    tables = [bounds_table(answers[~is_a_stair], footnotes)]
    if is_a_stair.any():
        tables.append(staircase_table(answers[is_a_stair], footnotes))
    tables.append(races_table(results, footnotes))
    return [table for table in tables if table.rows]
