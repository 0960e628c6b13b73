"""A table as blocks: runs of data, each under whatever heads it. They are the same in every container."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from finetsp.files.tables import Row


class Block(NamedTuple):
    above: list[Row]  # All that stands between it and the block before: titles, headers and comments.
    rows: list[Row]


def split_blocks(
    rows: Sequence[Row], comments: Sequence[Row], is_data: Callable[[Row], bool], at_gaps: bool = False
) -> list[Block]:
    """With `at_gaps`, an empty line parts blocks too. What follows the last row of data is in no block."""
    comment_lines = {comment.line for comment in comments}
    blocks: list[Block] = []
    above: list[Row] = []
    for row in sorted([*rows, *comments], key=lambda row: row.line):
        if row.line in comment_lines or not is_data(row):
            above.append(row)
            continue
        if above or not blocks or (at_gaps and row.line > blocks[-1].rows[-1].line + 1):
            blocks.append(Block(above, []))
            above = []
        blocks[-1].rows.append(row)
    return blocks


def title_text(row: Row) -> str:
    return " ".join(row.cells).strip(":# ")


def block_titles(blocks: Sequence[Block], may_be_a_title: Callable[[Row], bool]) -> list[Row | None]:
    """The nearest line above each block. One that stands above them all tells none apart, and is passed over."""
    candidates = [list(filter(may_be_a_title, block.above)) for block in blocks]
    blocks_under = Counter(text for rows in candidates for text in set(map(title_text, rows)))
    titles: list[Row | None] = []
    for rows in candidates:
        telling = [row for row in rows if blocks_under[title_text(row)] < len(blocks)] or rows
        titles.append(telling[-1] if telling else None)
    return titles
