"""Tours as programs print them and people write them: finding the list of nodes within the text."""

import re
from collections import Counter
from typing import Any

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import is_list, parse_document
from finetsp.files.instances.matrix_layout import counts_up
from finetsp.files.instances.one_line import first_line_parts, is_one_line
from finetsp.files.numbers import Block
from finetsp.files.remarks import remark
from finetsp.files.text import excerpt

_TITLE = re.compile(r"(?:(?:[ \t\"]*[^\W\d][^\n]*|[ \t]*#[^\n]*|[ \t,;]*)\n)*+")
_ARROW = re.compile(r"-{1,2}>|=>|→")
_LIST = r"(?:array\()?[\[(]\s*\d[\d\s,;]*+[\])]|\d+(?:[ \t,;-]++\d+){2,}+(?=[ \t,;.]*$)"
_LABELLED = re.compile(rf"^[ \t]*[^\W\d][^\n:=]*[:=][ \t]*({_LIST})", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_KEYS = ("tour", "route", "order", "path", "solution", "permutation")


def has_arrows(text: str) -> bool:
    return _ARROW.search(text) is not None


def _route(line: str) -> str:
    """The nodes on a line with arrows, after any label. Other lines, such as `Objective: 7293 miles`, give none."""
    if has_arrows(line) or line.strip().isdigit():
        return _ARROW.sub(" ", line.rpartition(":")[2])
    return ""


def _member(content: dict[Any, Any]) -> list[Any]:
    lists = [key for key, value in content.items() if is_list(value)]
    named = [key for key in lists if any(word in str(key).lower() for word in _KEYS)]
    if len(named or lists) != 1:
        raise InputError(f"this JSON needs one member named 'tour'; it has {', '.join(map(str, content))}")
    return content[(named or lists)[0]]


def unwrapped(text: str) -> str:
    """A JSON object gives the lines of its tour. Any other text stays as it is."""
    if not text.lstrip().startswith("{"):
        return text
    content = parse_document(text)
    if not isinstance(content, dict):
        raise InputError("expected one JSON object, with a member 'tour'")
    return "\n".join(map(str, _member(content)))


def numbers_in(text: str) -> Block:
    """The part of the text that lists the nodes."""
    if is_one_line(text):
        return Block(first_line_parts(text)[1])
    if has_arrows(text):
        return Block("\n".join(map(_route, text.split("\n"))))
    labelled = _LABELLED.findall(text)
    if len(labelled) > 1:
        raise InputError(f"{len(labelled)} lines list nodes after a label; a file must hold one tour")
    if labelled:
        return Block(re.sub(r"[^\d]", " ", labelled[0]))
    title = _TITLE.match(text)
    assert title is not None
    body = re.sub(r"\bEOF\s*$", "", text[title.end() :], flags=re.IGNORECASE)
    return Block(body, 1 + title[0].count("\n"))


def column_of_nodes(text: str, n: int) -> Block | None:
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
            remark(f"line {body[0].line}: the tour is read from column {columns.index(found[0]) + 1}")
            return Block("\n".join(found[0]), body[0].line)
    return None


def _words_of(text: str, names: set[str]) -> list[str]:
    """One name to a line, or a column of names, or names along a line."""
    lines = [line.strip().strip('"') for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and lines[-1] in names:
        return lines
    if has_arrows(text):
        routes = [line.rpartition(": ")[2] for line in lines if has_arrows(line)]
        return [word.strip() for route in routes for word in _ARROW.split(route) if word.strip()]
    if len(lines) < len(names):
        text = text.rpartition(": ")[2].strip("[]() \n").replace("'", '"')
    rows = read_delimited(text).rows
    columns = [at for at, cell in enumerate(rows[-1].cells) if cell in names]
    if len(columns) == 1:
        return rows.texts(columns[0])
    return [cell for row in rows for cell in row.cells]


def vertices_by_coordinates(text: str, instance: Instance) -> list[int] | None:
    """None unless the text's numbers are the instance's points, two by two. Copies of a point are taken in turn."""
    numbers = _NUMBER.findall(text)
    if instance.layout is None or instance.n < 3 or len(numbers) not in (2 * instance.n, 2 * instance.n + 2):
        return None
    listed = [(float(x), float(y)) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
    if len(listed) > instance.n and listed.pop() != listed[0]:
        return None
    for points in (instance.layout, instance.layout[:, ::-1]):  # Places are drawn with their longitude first.
        vertices: dict[tuple[float, float], list[int]] = {}
        for vertex, (x, y) in reversed(list(enumerate(points.tolist()))):
            vertices.setdefault((x, y), []).append(vertex)
        if Counter(listed) == {point: len(own) for point, own in vertices.items()}:
            return [vertices[point].pop() for point in listed]
    return None


def vertices_by_name(text: str, instance: Instance) -> list[int] | None:
    """None unless the text lists names."""
    names = instance.names or ()
    index = {name: vertex for vertex, name in enumerate(names)}
    if not any(name in text for name in names[:10] if name and not name.isdigit()):
        return None
    words = _words_of(text, set(index))
    if 2 * sum(word in index for word in words) <= len(words):
        return None
    if len(index) < len(names):
        raise InputError("this tour lists names, but two nodes of the instance have the same name; list their ids")
    while words[0] not in index and len(words) > len(names):  # Titles and a header.
        words = words[1:]
    for word in words:
        if word not in index:
            raise InputError(f"the instance has no node named {excerpt(word)}")
    return [index[word] for word in words]
