"""A table of sizes and times, as series."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Grid, Reading, joined
from finetsp.files.blocks import title_text
from finetsp.files.cells import failure_in, require_sure_dots, settle_marks
from finetsp.files.containers.merged import fill_down
from finetsp.files.tables import Rows, Table
from finetsp.files.timings import clocks as names
from finetsp.files.timings.clocks import Clock, choose_clocks, choose_size
from finetsp.files.timings.columns import STATUSES, Column, read_sizes, read_statuses, read_times
from finetsp.files.timings.layout import Layout, find_timings
from finetsp.files.timings.sizes import Size
from finetsp.files.timings.splitting import block_labels, is_parameter, tells_more, text_labels, with_one_spelling
from finetsp.files.units import UNKNOWN_UNIT, Unit, unit_in_cell, unit_in_heading

SERIES_KEYS = ("experiment", "algorithm", "family", "phase")
OUR_NUMBERS = ("seed", "round", "overhead_seconds")
_NO_LABELS = "|".join([names.REPEAT_NAMES, names.NOTE_NAMES, names.UNIT_NAMES, STATUSES])
_NO_PARAMETERS = "|".join([_NO_LABELS, names.SPREAD_NAMES, names.OUTCOME_NAMES])
_MOST_EXIT_CODES = 9
_HEAD = 50  # Rows among which a heading is looked for.

Timings = tuple[pd.DataFrame, Reading]


def _joined(*labels: Sequence[str]) -> list[str]:
    return [" ".join(filter(None, parts)) for parts in zip(*labels, strict=True)]


def _holds_statuses(column: Column) -> bool:
    """Many different numbers under a name such as "completed" are counts."""
    return column.is_named(STATUSES) and not (column.is_numeric and len(column.distinct) > _MOST_EXIT_CODES)


def _row_statuses(columns: list[Column]) -> list[str]:
    """The first failure that any column reports. A column of results may report one too."""
    statuses = ["ok"] * len(columns[0].cells)
    for column in reversed(columns):
        if _holds_statuses(column):
            found = read_statuses(column)
        elif column.is_named("result|error") and not column.is_numeric:
            found = [failure_in(cell) if failure_in(cell) in ("timeout", "error") else "ok" for cell in column.cells]
        else:
            continue
        statuses = [old if new == "ok" else new for old, new in zip(statuses, found, strict=True)]
    return statuses


def _column_of_units(clock: Clock, columns: list[Column]) -> Column | None:
    named = [column for column in columns if column.is_named(names.UNIT_NAMES)]
    if named and not clock.unit and not clock.column.unit and any(map(unit_in_cell, named[0].distinct)):
        return named[0]
    return None


def _units(clock: Clock, columns: list[Column], headed: list[Unit | None]) -> list[Unit | None]:
    """`headed` has the unit that a heading gives each row."""
    column = _column_of_units(clock, columns)
    if column:
        return [unit_in_cell(cell) for cell in column.cells]
    return [clock.unit or clock.column.unit or unit or UNKNOWN_UNIT for unit in headed]


def _units_of_headings(layout: Layout, table: Table) -> list[Unit | None]:
    """That of a block's own title, or else of the nearest heading above the table that has one."""
    above = takewhile(lambda row: row.line < layout.header.line, sorted([*table.rows.first(_HEAD), *table.comments]))
    shared = [None, *filter(None, (unit_in_heading(title_text(row)) for row in above if len(row.cells) == 1))][-1]
    return [unit_in_heading(title_text(title)) or shared for title in layout.titles]


def _measured(clock: Clock, units: list[Unit | None], sizes: Array, row_statuses: list[str]) -> pd.DataFrame:
    seconds, statuses = read_times(clock.column, units, sizes)
    if clock.calls:
        counts = settle_marks(clock.calls.numbers, clock.calls.place, thousands=",.")
        if not (counts > 0).all():
            raise InputError(f"{clock.calls.place(int(np.argmin(counts > 0)))} is not a count of calls")
        seconds = seconds / counts
    statuses = [own if row == "ok" else row for own, row in zip(statuses, row_statuses, strict=True)]
    return pd.DataFrame({"n": sizes, "seconds": seconds, "status": statuses, "is_time": UNKNOWN_UNIT not in units})


def _labels(free: list[Column], size: Column, parameters: list[Column], known: list[str]) -> dict[Column, list[str]]:
    """Text splits the series. So does a parameter, unless the text has already told its values apart."""
    labels = {}
    for column in free:
        may_label = column.is_named(names.INDEX_NAMES) or not column.is_named(_NO_LABELS)
        if not column.is_numeric and column.varies and may_label:
            found = text_labels(column, size)
            if found:
                labels[column] = found
    for column in free:
        if column in parameters and tells_more(column.cells, _joined(known, *labels.values())):
            labels[column] = [f"{column.title}={cell}" for cell in column.cells]
    return labels


def _described(size: Size, clocks: list[Clock], all_units: list[list[Unit | None]], split: list[str]) -> str:
    times = []
    for clock, own in zip(clocks, all_units, strict=True):
        units = ", ".join(dict.fromkeys(str(unit) for unit in own if unit))
        divisor = f" over {clock.calls.title!r}" if clock.calls else ""
        times.append(f"{clock.column.title!r} ({units}){divisor}")
    kind = "time" if all(clock.is_a_time for clock in clocks) else "values"
    parts = [f"size {size}", f"{kind} {', '.join(times)}"]
    if split:
        parts.append(f"series by {', '.join(split)}")
    return "; ".join(parts)


def _read_layout(
    layout: Layout, table: Table, wanted_size: Size, wanted_times: Sequence[str], is_alone: bool
) -> Timings:
    lines = [row.line for row in layout.rows]
    titles = enumerate(layout.header.cells)
    columns = [Column(title, [row.cell(at) for row in layout.rows], lines) for at, title in titles]
    by_name = {column.name: column for column in columns}
    for name in ("n", "seconds"):
        if sum(column.name == name for column in columns) > 1:
            raise InputError(f"line {layout.header.line}: two columns are named {name!r}")

    is_ours = "format_version" in by_name or by_name.keys() >= {*SERIES_KEYS, "status", "seconds"}
    if not is_ours:
        fill_down([column.cells for column in columns])
    size_column, size = choose_size(columns, layout, wanted_size)
    sizes = size.of(read_sizes(size_column))
    candidates = [] if is_ours else [column for column in columns if column is not size_column]
    settings = [column for column in candidates if not column.is_named(_NO_PARAMETERS) and not column.unit]
    parameters = [column for column in settings if is_parameter(column, size_column)]
    clocks = choose_clocks(columns, layout, size_column, parameters, wanted_times)
    row_statuses = _row_statuses(columns)
    for clock in clocks if table.dots_may_group else ():
        require_sure_dots(clock.column.cells, clock.column.place)
    headed = _units_of_headings(layout, table)
    units = [_units(clock, columns, headed) for clock in clocks]
    parts = [_measured(clock, own, sizes, row_statuses) for clock, own in zip(clocks, units, strict=True)]

    if all((part.status == "missing").all() for part in parts):
        raise InputError(f"line {layout.header.line}: the column {clocks[0].column.title!r} holds no times")

    blank = [""] * len(lines)
    keys = {key: by_name[key].cells if key in by_name else blank for key in SERIES_KEYS}
    taken = [column for clock in clocks for column in (clock.column, clock.calls)]
    free = [column for column in candidates if column not in taken and column.name not in SERIES_KEYS]
    labels = _labels(free, size_column, parameters, _joined(*keys.values()))
    split = [repr(column.title) for column in columns if column in labels or column.name in SERIES_KEYS]
    further = _joined(blank, *labels.values())
    blocks = block_labels(layout.titles, _joined(*keys.values(), further), sizes, is_alone)
    if blocks:
        further = _joined(blocks, further)
        split.append("block")
    names_its_clocks = len(clocks) > 1 or not is_alone
    key = "family" if "algorithm" in by_name or names_its_clocks else "algorithm"
    keys[key] = _joined(keys[key], further)
    if not is_ours:
        keys = {name: with_one_spelling(labels, sizes) for name, labels in keys.items()}

    for clock, part in zip(clocks, parts, strict=True):
        for name, values in keys.items():
            part[name] = values
        if names_its_clocks:
            part["algorithm"] = _joined(keys["algorithm"], [clock.column.title] * len(lines))
        if "format_version" in by_name:
            for name in by_name.keys() & OUR_NUMBERS:
                part[name] = by_name[name].rough_values()
    series = pd.concat(parts, ignore_index=True).assign(are_repeats=is_ours)

    read = [size_column, *taken, *labels, *(by_name.get(name) for name in SERIES_KEYS)]
    read += [*filter(_holds_statuses, columns), *(_column_of_units(clock, columns) for clock in clocks)]
    read += [by_name.get(name) for name in (*OUR_NUMBERS, "format_version") if "format_version" in by_name]
    grid = Grid(layout.header, Rows(layout.rows), [at for at, column in enumerate(columns) if column in read])
    used = int(np.any([part.status == "ok" for part in parts], axis=0).sum())
    title_lines = [title.line for title in layout.titles] if blocks else []
    return series, Reading("", _described(size, clocks, units, split), used, [layout.lines + title_lines], [grid])


def read_series(table: Table, size: Size, times: Sequence[str]) -> Timings:
    layouts = find_timings(table)
    found = [_read_layout(layout, table, size, times, len(layouts) == 1) for layout in layouts]
    parts, readings = zip(*found, strict=True)
    series = pd.concat(parts, ignore_index=True)
    failed = Counter(series.status[series.status != "ok"])
    return series, replace(joined(readings), form=table.form, table=table, left_out=failed)
