"""Which columns of a timing table hold the size and the times."""

import shlex
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.tables import find_column, pick_column
from finetsp.files.timings.columns import STATUSES, Column
from finetsp.files.timings.layout import Layout
from finetsp.files.timings.sizes import SIZE_NAMES, Size, base_in_name, split_names
from finetsp.files.timings.splitting import is_parameter
from finetsp.files.units import Unit, parse_size

_TIME = r"(\w+_)?((run|wall|cpu|real|exec|total)?time|elapsed|duration|latency|wall|cpu|mean|median|avg|t)(_\w+)?"
_COUNT = r"(n_?|num_?)?(iterations|iters|loops|reps|repeats|repetitions|runs|calls|number|count|ops|operations)"
_TOTAL = r"(\w+_)?(total|sum|cumulative)(_?\w+)?"
_PER_CALL = r"(\w+_)?(mean|median|avg|average|min|best|per|op|score)(_\w+)?"
SPREAD_NAMES = r"(\w+_)?(std|stdev|stddev|std_dev|sd|sem|err|error|var|variance|ci|iqr|overhead|ratio_?sd)(_\w+)?"
_REPEATS = r"seed|runs?|reps?|repeats?|repetitions?|trials?|rounds?|iterations?|samples?"
REPEAT_NAMES = rf"({_REPEATS})(_?(id|no))?|id|index|unnamed_0|"
NOTE_NAMES = r"notes?|comments?|answer|result|clock|date|timestamp|time_stamp|datetime|(start|end)_time|h_m_s"
_OUTCOMES = r"rss|vms|uss|pss|mem|memory|allocated|allocs|ratio|rank|speedup|relative|gen_?\d"
OUTCOME_NAMES = rf"(\w+_)?({_OUTCOMES})(_\w+)?|\w+_load"  # Measured, and so no settings; but not in seconds.
INDEX_NAMES = r"|index|unnamed_\d|level_\d|name"
UNIT_NAMES = r"(time_|score_)?units?"
_NO_TIMES = "|".join([SPREAD_NAMES, REPEAT_NAMES, NOTE_NAMES, STATUSES, _COUNT])


class Clock(NamedTuple):
    column: Column
    unit: Unit | None = None  # If the user's flag overrides the column's.
    calls: Column | None = None  # The calls over which the time is a total.
    is_a_time: bool = True  # Otherwise nothing tells what it measures.


def _titles(columns: Sequence[Column]) -> list[str]:
    return [column.title for column in columns]


def _listing(columns: Sequence[Column], line: int) -> str:
    return f"line {line}: which of {', '.join(_titles(columns))[:200]}"


def _rises_with(column: Column, time: Column) -> bool:
    sizes, times = column.rough_values(), time.rough_values()
    known = np.isfinite(sizes) & np.isfinite(times)
    if not known.any():
        return False
    in_order = times[known][np.argsort(sizes[known], kind="stable")]
    return bool(in_order[-1] > in_order[0])


def _size_in_labels(columns: list[Column]) -> Column | None:
    """If one number varies within a column of names, it becomes a column of its own. The names keep the rest."""
    for column in columns:
        if column.is_numeric or column.is_named(NOTE_NAMES):
            continue
        numbers = [list(name.parameters.values()) for name in split_names(column.cells)]
        from_the_end = zip(*map(reversed, numbers), strict=False)
        varying = [list(values) for values in from_the_end if len(set(values)) > 2]
        if len(varying) == 1 and all(parse_size(value) is not None for value in varying[0]):
            return Column(f"the number in {column.title}", varying[0], column.lines)
    return None


def _holds_sizes(column: Column) -> bool:
    sizes = [parse_size(cell) for cell in column.distinct]
    return column.is_numeric and all(size is None or size % 1 == 0 for size in sizes) and not column.unit


def _index_of_sizes(columns: list[Column]) -> Column | None:
    """pandas writes its index as first columns with no name. By default it only counts the rows from 0."""
    index = [column for column in takewhile(lambda each: each.is_named(INDEX_NAMES), columns) if _holds_sizes(column)]
    if len(index) == 1 and index[0].cells != [str(row) for row in range(len(index[0].cells))]:
        return index[0]
    return None


def _is_another_size(in_labels: Column, size: Column) -> bool:
    """Whether the labels' number differs from the size, and varies as much. A setting is kept over several sizes."""
    differs = list(map(parse_size, in_labels.cells)) != list(map(parse_size, size.cells))
    return differs and not is_parameter(in_labels, size)


def _size_without_a_header(columns: list[Column], line: int) -> Column:
    """The first column of numbers, if the times follow it. A number in the labels must not tell another story."""
    numeric = [column for column in columns if column.is_numeric]
    in_labels = _size_in_labels(columns)
    if len(numeric) < 2 or numeric[0].unit:
        if in_labels:
            return in_labels
        raise InputError(f"line {line}: no column holds sizes; a row needs a number for its size, and then its time")
    if in_labels and _is_another_size(in_labels, numeric[0]):
        raise InputError(
            f"line {line}: the size may be {in_labels.title!r} or {numeric[0].title!r}; "
            "add a header with 'n' and 'seconds', or choose with --size and --time"
        )
    return numeric[0]


def choose_size(columns: list[Column], layout: Layout, wanted: Size) -> tuple[Column, Size]:
    if wanted.name:
        in_labels = _size_in_labels(columns) if wanted.name.startswith("the number in ") else None
        if in_labels and in_labels.title == wanted.name:
            return in_labels, wanted
        column = columns[pick_column(wanted.name, _titles(columns), len(columns), "--size")]
        return column, Size(column.title, wanted.base)
    if layout.size_column is not None:
        return columns[layout.size_column], Size(columns[layout.size_column].title)
    if not layout.has_header:
        first = _size_without_a_header(columns, layout.header.line)
        return first, Size(first.title)
    named = [column for column in columns if column.is_named(SIZE_NAMES) or base_in_name(column.name)]
    named = [column for column in named if column.is_numeric or column.name == "n"]
    named = [column for column in named if column.varies] or named
    times = [column for column in columns if _is_time(column) and column not in named]
    if len(named) > 1 and times:  # Then n may count the loops, and fall as the size grows.
        named = [column for column in named if _rises_with(column, times[0])] or named
    named = [column for column in named if column.name == "n"] or named
    named = named or [column for column in columns if column.name.startswith("param_") and column.is_numeric]
    if len(named) == 1:
        return named[0], Size(named[0].title, base_in_name(named[0].name))
    unnamed = None if named else _size_in_labels(columns) or _index_of_sizes(columns)
    others = [column for column in columns if column.is_numeric and column.varies and column not in times]
    if not named and not unnamed and times and len(others) == 1 and _holds_sizes(others[0]):
        unnamed = None if others[0].is_named(f"{_NO_TIMES}|{OUTCOME_NAMES}") else others[0]
    if unnamed:
        return unnamed, Size(unnamed.title or "the unnamed index")
    listing = _listing(columns, layout.header.line)
    raise InputError(f"{listing} is the size? Name the columns 'n' and 'seconds', or choose with --size")


def _is_time(column: Column) -> bool:
    if column.is_named(_NO_TIMES) and not (column.unit and column.is_named(_COUNT)):
        return False
    if any(number and number.unit for number in column.numbers):
        return column.is_numeric and column.unit is not None
    if column.unit and column.distinct and not column.is_named(UNIT_NAMES):
        return True
    return column.is_numeric and column.is_named(_TIME) and not column.is_named(OUTCOME_NAMES)


def _requested(wanted: str, columns: list[Column]) -> Clock:
    """NAME, 1/NAME for a rate, or NAME/COUNT for a total."""
    titles = _titles(columns)
    above, _, below = wanted.rpartition("/")
    if above and wanted not in titles and find_column(below, titles, len(titles)) is not None:
        divisor = columns[pick_column(below, titles, len(titles), "--time")]
        if above.strip() == "1":
            return Clock(divisor, Unit("per second", is_rate=True))
        return Clock(columns[pick_column(above, titles, len(titles), "--time")], calls=divisor)
    return Clock(columns[pick_column(wanted, titles, len(titles), "--time")])


def _has_another_unit(column: Column) -> bool:
    """Such as bytes."""
    return column.unit is None and any(number and number.unit for number in column.numbers)


def _found(columns: list[Column], layout: Layout, parameters: list[Column]) -> list[Clock]:
    """The columns that say that they are times. Failing those, every column of numbers gets its slope."""
    by_name = {column.name: column for column in columns}
    if "seconds" in by_name:
        return [Clock(by_name["seconds"])]
    if "s" in by_name and "h_m_s" in by_name:  # Snakemake's benchmarks.
        return [Clock(by_name["s"])]
    if any(column.is_named(UNIT_NAMES) for column in columns) and by_name.keys() & {"score", "value"}:
        return [Clock(by_name.get("score") or by_name["value"])]
    times = [column for column in columns if _is_time(column) and column not in parameters]
    if times and layout.size_column is None:
        return list(map(Clock, [column for column in times if not (column.unit and column.unit.is_rate)] or times))
    others = [column for column in columns if column.is_numeric and column not in parameters]
    others = [column for column in others if not _has_another_unit(column)]
    others = [column for column in others if column.varies] or others
    if layout.size_column is None:
        others = [column for column in others if not column.is_named(_NO_TIMES)]
    if not others:
        listing = _listing(columns, layout.header.line)
        raise InputError(f"{listing} holds the times? Name it 'seconds', or choose with --time")
    is_a_bare_pair = not layout.has_header and len(others) == 1
    return [Clock(column, is_a_time=is_a_bare_pair or column in times) for column in others]


def _count_of_calls(columns: list[Column], size: Column) -> Column | None:
    """One that has a single value at each size. Otherwise it only numbers the repeats."""
    for column in columns:
        if column.is_named(_COUNT) or column.name == "n":
            values = column.rough_values()
            repeats = len(set(zip(size.cells, column.cells, strict=True))) > len(size.distinct)
            is_a_numbering = repeats and set(values) == set(range(int(min(values[0], 1)), len(column.distinct) + 1))
            if column.is_numeric and (values > 0).all() and not is_a_numbering:
                return column
    return None


def choose_clocks(
    columns: list[Column], layout: Layout, size: Column, parameters: list[Column], wanted: Sequence[str]
) -> list[Clock]:
    """`parameters` are columns that look like settings, and so hold no times."""
    others = [column for column in columns if column is not size]
    if wanted:
        clocks = [_requested(name, columns) for name in wanted]
        if any(clock.column is size for clock in clocks):
            raise InputError(f"--time: {size.title!r} is the size, and cannot be the time too; see --size")
    else:
        clocks = _found(others, layout, parameters)
    count = _count_of_calls([column for column in others if column not in [clock.column for clock in clocks]], size)
    for at, clock in enumerate(clocks):
        if count is None or clock.calls or clock.unit:
            continue
        is_per_call = clock.column.is_named(_PER_CALL) or "/" in clock.column.title
        if clock.column.is_named(_TOTAL):
            clocks[at] = clock._replace(calls=count)
        elif count.varies and not is_per_call and not wanted:
            title = clock.column.title
            advice = f"say --time {shlex.quote(f'{title}/{count.title}')} or --time {shlex.quote(title)}"
            raise InputError(f"{title!r} may be the total over {count.title!r}, or the time of one call; {advice}")
    return clocks
