"""Which columns split a timing table into series. Rows are pooled only if nothing tells them apart."""

import re
import unicodedata

import pandas as pd

from finetsp.algorithms.runtime.jit import Array
from finetsp.files.blocks import title_text
from finetsp.files.remarks import remark
from finetsp.files.tables import Row
from finetsp.files.timings.columns import Column

_MOST_ROWS = 0.8
_SERIES_SIZES = 3
SAME_SERIES = 3.0  # Repeats of one measurement are within this factor.


def is_parameter(column: Column, size: Column) -> bool:
    """Whether its numbers are settings: each is kept over several sizes, and sizes recur under other settings."""
    if not column.is_numeric or not 1 < len(column.distinct) <= len(column.cells) / 2:
        return False
    rows = pd.DataFrame({"value": column.cells, "size": size.cells})
    sizes_at_value = rows.groupby("value")["size"].transform("nunique")
    if (sizes_at_value < 2).mean() > 1 - _MOST_ROWS:
        return False
    tells_rows_apart = rows.groupby("size").value.nunique().max() > 1
    return bool(tells_rows_apart or sizes_at_value.min() >= _SERIES_SIZES + 2)


def text_labels(column: Column, size: Column) -> list[str] | None:
    """A text column's values, less any size inside them; None if it only names each row's input."""
    sizes = pd.Series(size.cells)
    if sizes.groupby(column.cells).nunique().max() > 1 or sizes.nunique() == 1:
        return column.cells
    stems = [_without_size(cell, n) for cell, n in zip(column.cells, size.cells, strict=True)]
    if all("{n}" in stem for stem in stems) and sizes.groupby(stems).nunique().max() > 1:
        return stems
    remark(f"no value of the column {column.title!r} has two sizes, so it does not split the table")
    return None


def _without_size(label: str, size: str) -> str:
    """The last place where the size stands as a number of its own."""
    places = list(re.finditer(rf"(?<!\d){re.escape(size)}(?!\d)", label))
    if not places:
        return label
    return f"{label[: places[-1].start()]}{{n}}{label[places[-1].end() :]}"


def tells_more(labels: list[str], known: list[str]) -> bool:
    return len(set(zip(labels, known, strict=True))) > len(set(known))


def _spread_of_repeats(series: list[str], sizes: Array, seconds: Array, groups: object) -> float:
    """How far the groups' times lie apart, at the largest size that several of them share."""
    rows = pd.DataFrame({"series": series, "n": sizes, "group": groups, "seconds": seconds})
    times = rows[rows.seconds > 0].groupby(["series", "n", "group"]).seconds.median().groupby(["series", "n"])
    ratios = (times.max() / times.min())[times.size() > 1]
    return float(ratios.groupby("series").last().max()) if len(ratios) else 0.0


def block_labels(titles: list[Row], series: list[str], sizes: Array, seconds: Array, is_alone: bool) -> list[str]:
    """Blocks that share sizes are series if they have titles, or if their times differ. Else they are repeats."""
    labels = [title_text(title) if title.line else f"block {title_text(title)}" for title in titles]
    spread = _spread_of_repeats(series, sizes, seconds, labels)
    have_titles = any(title.line and title != titles[0] for title in titles)
    if not is_alone or spread > SAME_SERIES or (spread and have_titles):
        return labels
    if spread:
        remark("the blocks under the repeated header are read as repeats of the same series")
    return []


def with_one_spelling(labels: list[str], sizes: Array) -> list[str]:
    """Labels that differ only in case, Unicode form or a full stop are one, unless each has its own times."""
    spellings: dict[str, dict[str, set[float]]] = {}
    for label, size in zip(labels, sizes, strict=True):
        folded = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        spellings.setdefault(folded, {}).setdefault(label, set()).add(size)
    usual = {}
    for sizes_by_label in spellings.values():
        commonest = max(sizes_by_label, key=lambda label: len(sizes_by_label[label]))
        for label, own in sizes_by_label.items():
            is_a_slip = len(own) < _SERIES_SIZES or not own & sizes_by_label[commonest]
            if label != commonest and is_a_slip:
                usual[label] = commonest
                remark(f"the label {label!r} is read as {commonest!r}")
    return [usual.get(label, label) for label in labels]
