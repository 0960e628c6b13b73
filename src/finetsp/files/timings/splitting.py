"""Which columns split a timing table into series. Rows are pooled only if nothing tells them apart."""

import re
import unicodedata

import pandas as pd

from finetsp.algorithms.runtime.jit import Array
from finetsp.files.blocks import title_text
from finetsp.files.tables import Row
from finetsp.files.timings.columns import Column

_MOST_ROWS = 0.8
_SERIES_SIZES = 3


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
    return None


def _without_size(label: str, size: str) -> str:
    """The last place where the size stands as a number of its own."""
    places = list(re.finditer(rf"(?<!\d){re.escape(size)}(?!\d)", label))
    if not places:
        return label
    return f"{label[: places[-1].start()]}{{n}}{label[places[-1].end() :]}"


def tells_more(labels: list[str], known: list[str]) -> bool:
    return len(set(zip(labels, known, strict=True))) > len(set(known))


def block_labels(titles: list[Row], series: list[str], sizes: Array, is_alone: bool) -> list[str]:
    """Blocks are series if each has a title of its own, or if they share a size. Otherwise they go on each other."""
    labels = [title_text(title) if title.line else f"block {title_text(title)}" for title in titles]
    rows = pd.DataFrame({"series": series, "n": sizes, "label": labels})
    share_a_size = rows.groupby(["series", "n"]).label.nunique().max() > 1
    have_titles = all(title.line for title in titles) and rows.groupby("label").n.nunique().min() > 1
    return labels if not is_alone or share_a_size or (have_titles and len(set(labels)) > 1) else []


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
    return [usual.get(label, label) for label in labels]
