"""Tours as programs print them and people write them: finding the list of nodes within the text."""

import re
from collections import Counter
from contextlib import suppress
from typing import Any

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Grid
from finetsp.files.cells import is_numeric
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import is_list
from finetsp.files.instances.matrix_layout import counts_up
from finetsp.files.instances.one_line import instance_lines, is_one_line
from finetsp.files.numbers import Passage
from finetsp.files.tables import Rows

_TITLE = re.compile(r"(?:(?:[ \t\"]*[^\W\d][^\n]*|[ \t]*#[^\n]*|[ \t,;]*)\n)*+")
ARROW = re.compile(r"-{1,2}>|=>|→")
_LIST = r"(?:array\()?[\[(]\s*\d[\d\s,;]*+[\])]|\d+(?:[ \t,;-]++\d+){2,}+(?=[ \t,;.]*$)"
_LABELLED = re.compile(rf"^[ \t]*[^\W\d][^\n:=]*[:=][ \t]*({_LIST})", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_MOST_COLUMNS = 20
_KEYS = ("tour", "route", "order", "path", "solution", "permutation")


def has_arrows(text: str) -> bool:
    return ARROW.search(text) is not None


def _route(line: str) -> str:
    """The nodes on a line with arrows, after any label. Other lines, such as `Objective: 7293 miles`, give none."""
    if has_arrows(line) or line.strip().isdigit():
        return ARROW.sub(" ", line.rpartition(":")[2])
    return ""


def tour_member(content: dict[Any, Any]) -> Any:
    """The key of a JSON object's tour."""
    lists = [key for key, value in content.items() if is_list(value)]
    named = [key for key in lists if any(word in str(key).lower() for word in _KEYS)]
    if len(named or lists) != 1:
        raise InputError(f"this JSON needs one member named 'tour'; it has {', '.join(map(str, content))}")
    return (named or lists)[0]


def _own_line(text: str, instance: Instance | None) -> Passage:
    """Of a file with an instance and its tour on each line, the tour that stands beside these points."""
    lines = list(instance_lines(text).values())
    if len(lines) > 1 and instance is not None and instance.layout is not None:
        wanted = instance.layout.ravel().tolist()
        lines = [
            line for line in lines if list(map(float, _NUMBER.findall(line.text.partition("output")[0]))) == wanted
        ]
    if len(lines) != 1:
        raise InputError("each line holds a tour, and not exactly one is of this instance; keep only that line")
    return lines[0]._replace(text=lines[0].text.partition("output")[2])


def numbers_in(text: str, instance: Instance | None) -> Passage:
    """The part of the text that lists the nodes."""
    if is_one_line(text):
        return _own_line(text, instance)
    if has_arrows(text):
        return Passage("\n".join(map(_route, text.split("\n"))))
    labelled = list(_LABELLED.finditer(text))
    if len(labelled) > 1:
        raise InputError(f"{len(labelled)} lines list nodes after a label; a file must hold one tour")
    if labelled:
        return Passage(re.sub(r"[^\d\n]", " ", labelled[0][1]), 1 + text.count("\n", 0, labelled[0].start(1)))
    title = _TITLE.match(text)
    assert title is not None
    body = re.sub(r"\bEOF\s*$", "", text[title.end() :], flags=re.IGNORECASE)
    return Passage(body, 1 + title[0].count("\n"))


def column_of_nodes(text: str, n: int) -> Grid | None:
    """In a table of about n rows, the one column that has each node once, unless it merely counts the steps."""
    rows = read_delimited(text).rows
    start = next((at for at, row in enumerate(rows) if any(cell.isdigit() for cell in row.cells)), 0)
    bodies = [rows.part(-count) for count in (n + 1, n) if 3 < count <= len(rows) - start]
    for body in bodies:
        columns = [body.texts(at) for at in range(len(body[-1].cells))]
        found = [cells for cells in columns if all(map(str.isdigit, cells)) and len(set(cells)) == n]
        found = [cells for cells in found if not counts_up(cells)] or found
        has_all_nodes = len(found) == 1 and not any(row.cell(0).isdigit() for row in rows.part(0, -len(body)))
        if has_all_nodes:
            return Grid(None, body, [columns.index(found[0])])
    return None


def _vertices_at(listed: list[tuple[float, float]], instance: Instance) -> list[int] | None:
    """None unless these are the instance's points. Copies of a point are taken in turn."""
    if instance.layout is None or instance.n < 3 or len(listed) not in (instance.n, instance.n + 1):
        return None
    if len(listed) > instance.n and listed.pop() != listed[0]:
        return None
    for points in (instance.layout, instance.layout[:, ::-1]):  # Places are drawn with their longitude first.
        vertices: dict[tuple[float, float], list[int]] = {}
        for vertex, (x, y) in reversed(list(enumerate(points.tolist()))):
            vertices.setdefault((x, y), []).append(vertex)
        if Counter(listed) == {point: len(own) for point, own in vertices.items()}:
            return [vertices[point].pop() for point in listed]
    return None


def vertices_by_coordinates(text: str, instance: Instance) -> list[int] | None:
    """None unless the text's numbers are the instance's points, two by two."""
    numbers = [float(number) for number in _NUMBER.findall(text)]
    return None if len(numbers) % 2 else _vertices_at(list(zip(numbers[::2], numbers[1::2], strict=True)), instance)


def stops_in_columns(text: str, instance: Instance) -> tuple[list[int], Grid] | None:
    """None unless two neighbouring columns of a table hold the instance's points."""
    if instance.layout is None or len(_NUMBER.findall(text)) < 2 * instance.n:
        return None
    rows = read_delimited(text).rows
    for at in range(min(len(rows[-1].cells) - 1, _MOST_COLUMNS)):
        body = Rows([row for row in rows if is_numeric(row.cell(at)) and is_numeric(row.cell(at + 1))])
        with suppress(InputError):
            if found := _vertices_at([(x, y) for x, y in body.numbers([at, at + 1]).tolist()], instance):
                return found, Grid(None, body, [at, at + 1])
    return None
