"""A table that holds several blocks of numbers, each of which may be an instance."""

from dataclasses import replace

from finetsp.files.blocks import Block, block_titles, split_blocks, title_text
from finetsp.files.cells import is_numeric
from finetsp.files.tables import Row, Rows, Table

_FEWEST_ROWS = 3


def _is_data(row: Row) -> bool:
    return sum(map(is_numeric, row.cells)) > 1


def _is_damaged(row: Row) -> bool:
    return len(row.cells) > 1 and any(map(is_numeric, row.cells))


def _is_header(row: Row, block: Block) -> bool:
    return len(row.cells) >= len(block.rows[0].cells) > 1 and not any(map(is_numeric, row.cells))


def find_blocks(table: Table) -> list[Block]:
    """There are none unless several are large enough for an instance."""
    blocks = split_blocks(table.rows, table.comments, _is_data, at_gaps=True)
    return blocks if sum(len(block.rows) >= _FEWEST_ROWS for block in blocks) > 1 else []


def are_one_list(blocks: list[Block], table: Table) -> bool:
    """So they are if only comments follow an untitled first block, or only empty lines part those under a header."""
    first, *later = blocks
    comments = set(map(_line_of, table.comments))
    between = [row for block in later for row in block.above]
    if between and all(map(_is_damaged, between)) and not any(map(_is_damaged, first.above)):
        return True  # The reader then names that row.
    if not first.above:
        return all(block.above and set(map(_line_of, block.above)) <= comments for block in later)
    has_a_header = any(_is_header(row, first) for row in first.above)
    if has_a_header and not comments & set(map(_line_of, first.above)):
        return all(set(map(_line_of, block.above)) <= comments for block in later)
    return has_a_header and not any(block.above for block in later)


def _line_of(row: Row) -> int:
    return row.line


def _table_of(table: Table, blocks: list[Block], above: list[Row]) -> Table:
    comments = set(map(_line_of, table.comments))
    heads = [row for row in above if row.line not in comments]
    return replace(table, rows=Rows(heads + [row for block in blocks for row in block.rows]))


def block_tables(table: Table, blocks: list[Block]) -> dict[str, Table]:
    """By their titles, or by their numbers. A block without a header of its own takes the first one's."""
    titles = block_titles(blocks, lambda row: not all(map(is_numeric, row.cells)) and not _is_header(row, blocks[0]))
    names = [title_text(title) if title else "" for title in titles]
    header = [row for row in blocks[0].above if _is_header(row, blocks[0])][-1:]
    tables = {}
    for number, (block, name) in enumerate(zip(blocks, names, strict=True), start=1):
        above = block.above if any(_is_header(row, block) for row in block.above) else header or block.above
        tables[name if name and names.count(name) == 1 else str(number)] = _table_of(table, [block], above)
    return tables


def joined_table(table: Table, blocks: list[Block]) -> Table:
    return _table_of(table, blocks, [row for row in blocks[0].above if _is_header(row, blocks[0])])
