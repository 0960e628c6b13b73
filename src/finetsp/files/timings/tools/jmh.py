"""JMH: its JSON, its CSV and the table at the end of its console text."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import failure_in, is_missing
from finetsp.files.tables import Rows, column_name, is_total
from finetsp.files.timings.tools.output import Result, ToolOutput
from finetsp.files.timings.tools.records import csv_rows, has_header
from finetsp.files.units import unit_in_cell

_CSV_TITLES = ("benchmark", "mode", "threads", "samples", "unit")  # In any order.
_CSV_HEADER = re.compile("(?im)^" + "".join(rf"(?=[^\n]*\b{title}\b)" for title in _CSV_TITLES) + ".")
_PARAMETER = "param: "
_MODE = re.compile(r"\s(thrpt|avgt|sample|ss)\s")
_CONSOLE_HEADER = re.compile(r"Benchmark\s++(?:\([^()]*+\)\s++)*+Mode\s")
_TITLE = re.compile(r"\(([^()]*+)\)")
_SCORE = re.compile(r"\d++[.,]\d++")


class _Score(NamedTuple):
    benchmark: str
    setting: str  # Its mode, and its number of threads where that is known.
    parameters: dict[str, str]
    value: float | None  # None where JMH prints only a power of ten.
    unit: str
    table: int = 1
    others: str = ""  # The other figures of its line.


def _is_repeated_across_tables(scores: list[_Score]) -> bool:
    cases = [(score.benchmark, score.setting, *score.parameters.items()) for score in scores]
    return len(set(zip(cases, [score.table for score in scores], strict=True))) > len(set(cases))


def _output(form: str, scores: list[_Score], members: list[str]) -> ToolOutput:
    """A secondary result, such as a profiler's, has a colon in its name."""
    primary = [score for score in scores if ":" not in score.benchmark]
    has_settings = len({score.setting for score in primary}) > 1
    has_tables = _is_repeated_across_tables(primary)
    results, units = [], []
    for score in primary:
        unit = unit_in_cell(score.unit)
        if unit is None:
            raise InputError(f"the scores of {score.benchmark[:80]!r} are not times: their unit is {score.unit!r}")
        if score.value is not None:
            scope = f"table {score.table}" if has_tables else ""
            group = f"{score.benchmark} {score.setting}" if has_settings else score.benchmark
            results.append(Result(group, score.parameters, unit.to_seconds(score.value, 1), scope=scope))
            units.append(str(unit))
    left_out = {"secondary": len(scores) - len(primary), "no exact score": len(primary) - len(results)}
    return ToolOutput(
        f"JMH's {form}", f"'score' ({', '.join(dict.fromkeys(units))})", results, members, left_out=left_out
    )


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    if not (isinstance(content, list) and content and isinstance(content[0], dict) and "primaryMetric" in content[0]):
        return None
    scores = []
    for entry in content:
        metric = entry["primaryMetric"]
        setting = f"{entry.get('mode')} threads={entry.get('threads', 1)}"
        parameters = {key: str(value) for key, value in entry.get("params", {}).items()}
        scores.append(_Score(entry["benchmark"], setting, parameters, float(metric["score"]), metric["scoreUnit"]))
    return _output("JSON", scores, ["benchmark", "threads", "params", "score"])


def _from_csv(text: str) -> ToolOutput:
    header, rows = csv_rows(_CSV_HEADER, text)
    titles = header.cells
    names = [column_name(title) for title in titles]
    keys = {at: title[len(_PARAMETER) :] for at, title in enumerate(titles) if title.lower().startswith(_PARAMETER)}
    rows = [row for row in rows if not is_total(row) and not is_missing(row.cell(names.index("benchmark")))]
    score = names.index("score" if "score" in names else "mean")
    values = Rows(rows).numbers([score], lambda cell: bool(failure_in(cell)))[:, 0].tolist()
    scores = []
    for row, value in zip(rows, values, strict=True):
        benchmark, mode, threads, unit = (
            row.cell(names.index(key)) for key in ("benchmark", "mode", "threads", "unit")
        )
        parameters = {key: row.cell(at) for at, key in keys.items() if not is_missing(row.cell(at))}
        scores.append(_Score(benchmark, f"{mode} threads={threads}", parameters, value, unit))
    other_names = {name: key for at, key in keys.items() for name in (titles[at], names[at], str(at + 1))}
    records = {row.line: dict(zip(names, row.cells, strict=False)) for row in [header, *rows]}
    members = ["benchmark", "threads", names[score], *(names[at] for at in keys)]
    return _output("CSV", scores, members)._replace(records=records, other_names=other_names)


def _name_and_values(start: str, header: str) -> tuple[str, list[str]]:
    """`start` is a row up to its mode. A value may hold blanks, and then ends under the end of its title."""
    margin = len(header.partition("Benchmark")[0].split())
    words = start.split()[margin:]
    while len(words) > 1 and not any(map(str.isalpha, words[0])):
        words = words[1:]
    ends = [title.end() for title in _TITLE.finditer(header)]
    if not ends or len(words) == 1 + len(ends):
        return words[0], words[1:]
    starts = [start.index(words[0]) + len(words[0]), *ends]
    return words[0], [start[begin:end].strip() for begin, end in zip(starts, ends, strict=False)]


def _console_score(line: str, header: str, table: int) -> _Score | None:
    """The count and the error may be empty. The score is the first number with a decimal mark."""
    mode = _MODE.search(line)
    if mode is None or not line[: mode.start()].strip():
        return None
    *figures, unit = line[mode.end() :].split() or [""]
    if not any(character.isdigit() for figure in figures for character in figure):
        return None
    name, values = _name_and_values(line[: mode.start()], header)
    if ":" not in name and not ("/" in unit and unit_in_cell(unit)) and not header:
        return None
    keys = _TITLE.findall(header) or [f"arg{at + 1}" for at in range(len(values))]
    parameters = {key: value for key, value in zip(keys, values, strict=True) if not is_missing(value)}
    numbers = [figure for figure in figures if _SCORE.fullmatch(figure)]
    value = float(numbers[0].replace(",", ".")) if numbers and "≈" not in figures else None
    return _Score(
        name, mode[1], parameters, value, unit, table, " ".join(figure for figure in figures if [figure] != numbers[:1])
    )


def _console_scores(text: str) -> dict[int, _Score]:
    scores, header, table = {}, "", 0
    for number, line in enumerate(text.split("\n"), start=1):
        if _CONSOLE_HEADER.search(line):
            header = line
            table += 1
        elif score := _console_score(line, header, table):
            scores[number] = score
    return scores


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    if has_header(_CSV_HEADER, text):
        return _from_csv(text)
    scores = _console_scores(text) if _MODE.search(text) else {}
    if all(":" in score.benchmark for score in scores.values()):
        return None
    records = {line: {"Cnt and Error": score.others} for line, score in scores.items()}
    return _output("console text", list(scores.values()), [])._replace(records=records)
