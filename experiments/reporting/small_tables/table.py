"""A small table as plain text, before it is laid out for a page or a terminal."""

from dataclasses import dataclass, field

from finetsp.experiments.tables.words import sentence_text


@dataclass
class SmallTable:
    name: str
    heading: str
    introduction: str
    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def drop(self, head: str) -> None:
        column = self.header.index(head)
        for row in (self.header, *self.rows):
            del row[column]


class Footnotes:
    """Numbers the notes of several tables. Each is printed under the first table that refers to it."""

    def __init__(self) -> None:
        self._marks: dict[str, str] = {}

    def marked(self, cell: str, table: SmallTable, *notes: str) -> str:
        for note in filter(None, notes):
            if note not in self._marks:
                self._marks[note] = f"[{len(self._marks) + 1}]"
                table.notes.append(f"{self._marks[note]} {sentence_text(note)}")
            cell = f"{cell} {self._marks[note]}"
        return cell
