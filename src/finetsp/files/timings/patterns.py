"""`fit --pattern`: any log, read by templates of its lines."""

import re
from collections.abc import Sequence
from string import Formatter
from typing import NamedTuple

import pandas as pd
import parse

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Reading
from finetsp.files.timings.columns import Column, read_sizes, read_times
from finetsp.files.timings.sizes import Size
from finetsp.files.units import UNIT_WORDS, UNKNOWN_UNIT, Unit, unit_in_cell

# Every run is bounded, so that trying a number takes constant time.
_DIGITS = r"(?:\d{1,20}(?:_\d{3}){0,6}(?:\.\d{0,30})?|\.\d{1,30})(?:e[-+]?\d{1,3})?"
_COMMAS = r"(?:\d{1,20},(?=\d)){0,6}"  # Between thousands, or before decimals.
_FAILURE = r"timed?[ _-]?out|tle|dnf|inf|error|fail(?:ed)?|crash(?:ed)?|oom|killed"
_CLOCK = r"(?:\d{1,5}(?::|m|h|min) ?(?=\d)){0,2}"
_NUMBERS = {  # A number takes all its digits and its unit, and gives none back to what follows.
    "n": rf" ?(?>(?:\d\d?(?:\^|\*\*))?%s{_DIGITS})(?:[kmg](?:i?b|i)?)?",
    "time": rf" ?(?:{_FAILURE}|(?>{_CLOCK}%s{_DIGITS}UNIT))",
}
_UNIT = rf"(?: ?(?:{UNIT_WORDS})(?:/op)?(?![a-z]))?"


class _Pattern(NamedTuple):
    parser: parse.Parser
    unit: Unit  # Of a time that has none of its own.


def _compile(template: str) -> _Pattern:
    """A field of text ends at the first place where the pattern can go on, and never backs up, so it is linear."""
    spelt, types = "", {}
    ahead = "$"  # What must follow, as far as the next field of text.
    written_unit = unit_in_cell(re.split(r"[^\w/]", template.partition("{time}")[2].lstrip())[0])
    template = " ".join(template.split()).replace(" {}", "{}").replace("{} ", "{}")  # {} may be empty.
    parts = Formatter().parse(template)
    for at, (literal, field, layout, conversion) in enumerate(reversed(list(parts))):
        if layout or conversion or (field and not field.isidentifier()):
            raise ValueError("a field is {}, or a plain name in braces")
        if field in _NUMBERS:
            regex = _NUMBERS[field] % ("" if ",{" in template else _COMMAS)
            regex = regex.replace("UNIT", "" if written_unit else _UNIT)
            ahead = regex + ahead
        elif field is not None:
            regex = f"(?>.{'+' if field else '*'}?(?={ahead}))"
            ahead = ""
        if field is not None:
            types[f"type{at}"] = parse.with_pattern(regex)(lambda text: text.strip())
            spelt = f"{{{field}:type{at}}}{spelt}"
        spelt = literal.replace("{", "{{").replace("}", "}}") + spelt
        ahead = re.escape(literal) + ahead
    return _Pattern(parse.compile(spelt, types), written_unit or UNKNOWN_UNIT)


def _compile_all(templates: Sequence[str]) -> dict[str, _Pattern]:
    patterns = {}
    for template in templates:
        try:
            patterns[template] = _compile(template)
            patterns[template].parser.parse("")  # It compiles its regular expression only now.
        except (ValueError, NotImplementedError) as error:
            raise InputError(f"--pattern {template!r} cannot be used: {error}") from None
    for field in _NUMBERS:
        if not any(field in pattern.parser.named_fields for pattern in patterns.values()):
            raise InputError(f"--pattern: none has the field {{{field}}}; give one such as 'n={{n}} took {{time}}'")
    return patterns


def read_log(text: str, templates: Sequence[str], size: Size) -> tuple[pd.DataFrame, Reading]:
    """A field keeps its last value, so a heading can name the size or the series."""
    patterns = _compile_all(templates)
    with_more = [_compile(f"{template}{{}}").parser for template in patterns if "{time}" in template]
    fields: dict[str, str] = {}
    matched, found = {}, []
    for number, line in enumerate(text.split("\n"), start=1):
        for template, pattern in patterns.items():
            if match := pattern.parser.parse(" ".join(line.split())):
                matched[number] = template
                fields |= match.named
                break
        if match and "time" in match.named:
            names = [key for key in sorted(fields) if key not in _NUMBERS]
            label = " ".join(f"{key}={fields[key]}" if fields[key][:1].isdigit() else fields[key] for key in names)
            found.append((number, fields.get("n"), fields["time"], pattern.unit, label))
        if not match and any(longer.parse(" ".join(line.split())) for longer in with_more):
            raise InputError(
                f"line {number}: more follows the pattern's time here; to skip it, end --pattern with {{}}"
            )
    idle = [template for template in patterns if template not in matched.values()]
    if idle:
        raise InputError(f"--pattern {idle[0]!r} matches no line; it must match a whole one")
    lines, sizes, times, units, series = map(list, zip(*found, strict=True))
    if sizes[0] is None:
        raise InputError(f"line {lines[0]}: --pattern finds a time here, but no size before it")
    n, column = size.of(read_sizes(Column("n", sizes, lines))), Column("time", times, lines)
    seconds, statuses = read_times(column, units, n)
    meaning = f"size {size._replace(name='n')}; time 'time' ({column.unit or units[0]})"
    reading = Reading("a log by --pattern", meaning, len(found), [list(matched)])
    table = pd.DataFrame({"algorithm": series, "n": n, "seconds": seconds, "status": statuses})
    return table.assign(is_time=(column.unit or units[0]) != UNKNOWN_UNIT), reading
