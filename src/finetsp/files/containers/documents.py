"""JSON, JSON lines and Python's literals, and the table that such a document holds."""

import ast
import json
import re
import warnings
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import NUMPY_SCALAR, has_value
from finetsp.files.containers.frames import frame_rows
from finetsp.files.tables import Table, common_keys, make_row, new_table
from finetsp.files.text import excerpt

_DECLARATION = r"[A-Za-z_][\w \[\]]{0,80}= *"  # Such as "cities = " or "int d[4][4] = ".
_START = re.compile(rf"\s*(?:{_DECLARATION})?(?:(?:np\.|numpy\.)?array\()?(?=[\[{{(])")
_SURELY_JSON = re.compile(r'[\[{]\s*"|\[\s*[\[{]')  # A log's lines may start with a bracket too.
_LONGEST_LITERAL = 1 << 23  # Python's own parser needs far more memory than the text.
_DEEPEST = 3


class _Found(NamedTuple):
    rows: list[list[Any]]
    form: str = "a JSON list"
    members: Collection[str] = ()  # As in `Table`.
    aside: Sequence[str] = ()


def _json_values(text: str) -> list[Any]:
    decoder, blanks = json.JSONDecoder(), re.compile(r"[\s,;\x1e]*")
    values, at = [], 0
    while at < len(text):
        value, at = decoder.raw_decode(text, at)
        values.append(value)
        at = blanks.match(text, at).end()  # type: ignore[union-attr]
    return values


def _python_literal(text: str) -> Any:
    """It may be a row to a line, NumPy prints no commas, and C writes its arrays in braces."""
    text = NUMPY_SCALAR.sub(r"\1", text)
    if ":" not in text:
        text = text.replace("{", "[").replace("}", "]")
    if not re.search("['\"]", text):
        text = re.sub(r"(?<=[\d.\])])\s+(?=[-+\d.\[(])", ", ", text)
    text = re.sub(r"(?<=[\])])[ \t]*\n\s*(?=[\[(])", ", ", text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.literal_eval(text)


def parse_document(text: str) -> Any:
    """Several values, one after the other, become a list. None if the text is no document."""
    start = _START.match(text)
    if start is None:
        return None
    body = text[start.end() :].rstrip("; \t\n")
    if start[0].endswith("array("):
        body = body.removesuffix(")")
    try:
        values = _json_values(body)
    except json.JSONDecodeError as error:
        if len(body) < _LONGEST_LITERAL:
            with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                literal = _python_literal(body)
                if isinstance(literal, list | tuple | dict):
                    return literal
        if not _SURELY_JSON.match(body):
            return None
        line = error.lineno + start[0].count("\n")
        raise InputError(f"line {line}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or has too long a number") from None
    return values[0] if len(values) == 1 else values


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple)


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and not value.is_integer():
        return f"{value:.17e}"  # No mark in that form can be doubted.
    return str(value)


def _flattened(record: dict[Any, Any], depth: int = 0) -> dict[str, Any]:
    """The members of an inner object, and the two numbers of a pair, become columns."""
    columns: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            for inner, cell in _flattened(value, depth + 1).items():
                columns[f"{key}_{inner}" if inner in record or inner in columns else inner] = cell
        elif is_list(value) and len(value) == 2:
            columns[f"{key}_first"], columns[f"{key}_second"] = value
        else:
            columns[str(key)] = value
    return columns


def _from_records(records: list[dict[Any, Any]]) -> _Found:
    flat = [_flattened(record) for record in records]
    header = common_keys(flat)
    rare = dict.fromkeys(key for record in flat for key in record).keys() - set(header)
    rows = [header, *([record.get(key) for key in header] for record in flat)]
    return _Found(rows, aside=sorted(map(excerpt, rare)))


def _holds_rows(value: Any) -> bool:
    return is_list(value) and len(value) > 0 and all(is_list(item) or isinstance(item, dict) for item in value)


def _has_a_number(row: Any) -> bool:
    cells = _flattened(row).values() if isinstance(row, dict) else row
    return any(is_list(cell) or has_value(_cell_text(cell)) for cell in cells)


def _are_columns(members: dict[Any, Any]) -> bool:
    """As in {"x": [...], "y": [...]}. Lists of two are rather places by name."""
    lengths = {len(value) for value in members.values()}
    return len(lengths) == 1 and (lengths != {2} or len(members) == 2)


def inner_tables(content: Any, depth: int = 0) -> dict[str, Any]:
    """The tables within a document, by the keys that lead to them, such as "board.holes"."""
    if is_list(content) and content and all(map(_holds_rows, content)) and not depth:
        return {str(number): item for number, item in enumerate(content, start=1)}
    if not isinstance(content, dict) or depth > _DEEPEST or frame_rows(content) is not None:
        return {}
    found = {}
    for key, value in content.items():
        lists = [inner for inner in value.values() if is_list(inner)] if isinstance(value, dict) else []
        has_columns = len(lists) > 1 and all(len(each) == len(lists[0]) > 2 and not _holds_rows(each) for each in lists)
        if (_holds_rows(value) and _has_a_number(value[-1])) or has_columns:
            found[str(key)] = value
        else:
            found |= {f"{key}.{name}": inner for name, inner in inner_tables(value, depth + 1).items()}
    return found


def _from_object(members: dict[Any, Any]) -> _Found:
    frame = frame_rows(members)
    if frame is not None:
        return _Found(frame, "a DataFrame's JSON")
    for name, value in inner_tables(members).items():  # `Source.parts` has split a document of several.
        found = _from_object(value) if isinstance(value, dict) else _from_list(value)
        return found._replace(form=f"{name!r} of a JSON object", members=[name, *name.split(".")[-1:]])
    lists = {key: value for key, value in members.items() if is_list(value)}
    if len(lists) > 1 and _are_columns(lists):
        return _Found([list(lists), *map(list, zip(*lists.values(), strict=True))], "JSON columns", lists.keys())
    if len(lists) == len(members):
        return _Found([[key, *value] for key, value in members.items()], "a JSON object")
    if all(isinstance(value, dict) for value in members.values()):
        records = [{"name": key, **value} for key, value in members.items()]
        return _from_records(records)._replace(form="a JSON object")
    if all(isinstance(value, int | float) for value in members.values()):
        return _Found([[key, value] for key, value in members.items()], "a JSON object")
    raise InputError(f"this JSON holds no table; its members are {', '.join(map(str, members))[:200]}")


def _from_list(items: Any) -> _Found:
    if _holds_rows(items) and all(isinstance(item, dict) for item in items):
        return _from_records(items)
    if _holds_rows(items) and all(map(is_list, items)):
        return _Found([[cell for part in item for cell in (part if is_list(part) else [part])] for item in items])
    raise InputError("this list holds no table; expected a list of rows or of objects")


def document_table(content: Any) -> Table:
    """Its rows count as lines."""
    found = _from_object(content) if isinstance(content, dict) else _from_list(content)
    rows = [make_row(line, list(map(_cell_text, row))) for line, row in enumerate(found.rows, start=1)]
    return replace(new_table(found.form, rows), members=found.members, aside=found.aside)
