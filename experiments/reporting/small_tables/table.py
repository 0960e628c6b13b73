"""A small table as plain text, before it is laid out for a page or a terminal."""

from dataclasses import dataclass, field


@dataclass
class SmallTable:
    name: str
    heading: str
    introduction: str
    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def drop(self, head: str) -> None:
        """Remove that column, if there is one."""
        if head in self.header:
            column = self.header.index(head)
            for row in (self.header, *self.rows):
                del row[column]
