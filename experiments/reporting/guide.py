"""The README of a results folder, which is also the manual's page on the tables."""

from collections.abc import Collection

from finetsp.experiments.reporting.templating import render
from finetsp.experiments.tables.columns import TABLES
from finetsp.experiments.tables.version import FORMAT_VERSION


def guide(names: Collection[str] = TABLES) -> str:
    tables = {name: table for name, table in TABLES.items() if name in names}
    return render("guide.md", tables=tables, format_version=FORMAT_VERSION) + "\n"
