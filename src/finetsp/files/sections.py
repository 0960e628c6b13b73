"""The layout that TSPLIB instances and tours share: `KEY : value` lines, then named sections of numbers."""

import re
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import is_plain, with_plain_digits
from finetsp.files.numbers import Passage
from finetsp.files.text import excerpt

# Anchored on the line break, which the regex engine finds much faster than the start of a line.
_WORD_LINE = re.compile(r"\n[ \t]*+(?![\d+\-.\n])([^\n]+)")
_KEYWORD = re.compile(r"([A-Za-z_]\w*)[ \t]*([:=]?)(.*)", re.DOTALL)
_TSPLIB = re.compile(r"^[ \t]*(\w+_SECTION\b|(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:)", re.IGNORECASE | re.MULTILINE)
_SINGLE_KEYS = ("TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_STANDARD_KEYS = (*_SINGLE_KEYS, "NAME", "COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE")
_HEADER_SIZE = 1 << 16


class Document(NamedTuple):
    keys: dict[str, str]
    sections: dict[str, Passage]
    standard_lines: list[int]  # Those of the keys that the format defines.

    def word(self, key: str, default: str = "") -> str:
        """A key's first word, in capitals. Real files put remarks after it."""
        return [*self.keys.get(key, "").upper().split(), default][0].strip('"')

    def dimension(self) -> int | None:
        word = self.word("DIMENSION")
        if "DIMENSION" not in self.keys:
            return None
        if not re.fullmatch(r"\+?0*[1-9]\d{0,17}(\.0*)?", word, re.ASCII):
            raise InputError(f"DIMENSION must be a whole number of at least 1, not {excerpt(word)}")
        return int(word.partition(".")[0])


def is_tsplib(text: str) -> bool:
    return _TSPLIB.search(text, 0, _HEADER_SIZE) is not None


def split_document(text: str) -> Document:
    text, document = "\n" + with_plain_digits(text), Document({}, {}, [])
    line, counted = 0, 0
    section, start, start_line = "", 0, 0
    for match in _WORD_LINE.finditer(text):
        keyword = _KEYWORD.fullmatch(match[1].strip())
        name, colon, value = (keyword[1].upper(), keyword[2], keyword[3].strip()) if keyword else ("", "", "")
        opens = name.endswith("_SECTION")
        if section and not (opens or colon or name == "EOF"):
            continue  # Such as NaN, or a stray word: the section's reader judges it.
        line, counted = line + text.count("\n", counted, match.start(1)), match.start(1)
        if section:
            document.sections[section], section = Passage(text[start : match.start()], start_line), ""
        if name == "EOF":
            rest = text[match.end() :].split(maxsplit=1)
            if rest and (is_plain(rest[0]) or is_tsplib(text[match.end() :])):
                raise InputError(f"line {line}: more data follows this EOF")
            return document
        if opens:
            if name in document.sections:
                raise InputError(f"line {line}: a second {name}")
            section, start, start_line = name, match.start(1) + len(match[1].rstrip()) - len(value), line
        elif name in _SINGLE_KEYS and document.keys.get(name, value) != value:
            raise InputError(f"line {line}: {name} is given twice, with different values")
        else:
            document.keys[name] = value
            if name in _STANDARD_KEYS:
                document.standard_lines.append(line)
    if section:
        document.sections[section] = Passage(text[start:], start_line)
    return document
