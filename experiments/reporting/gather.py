"""The tables of a whole run, from those of its experiments, with their README and machine.json."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.collect import file_rows
from finetsp.experiments.planning.jobs import MACHINE_FILE, NODE_FILE, USER_FILES, GatherJob
from finetsp.experiments.reporting.guide import guide
from finetsp.experiments.tables.storage import make_table, read_tables, write_table
from finetsp.experiments.tables.version import FORMAT_VERSION, FURTHER
from finetsp.files.writing import write_text


def _machine(job: GatherJob, folder: Path) -> dict[str, Any]:
    """Only the logs name a node."""
    texts = [(folder / "raw" / name / MACHINE_FILE).read_text(encoding="utf-8") for name in job.timed]
    first, *others = map(json.loads, dict.fromkeys(texts))
    nodes = {path.read_bytes() for name in job.timed for path in (folder / "logs/measure" / name).glob(NODE_FILE)}
    description = {"format_version": FORMAT_VERSION, "preset": job.preset, **first, "nodes": max(1, len(nodes))}
    return description | ({"also_measured_with": others} if others else {})


def gathered(job: GatherJob, folder: Path) -> dict[str, pd.DataFrame]:
    files = [name for name in job.timed if name.startswith(USER_FILES)]
    experiments = dict.fromkeys(name.partition("/")[0] for name in job.timed if name not in files)
    sources = dict.fromkeys(("timings", "scaling", "fits", "crossovers"), tuple(experiments))
    sources |= {"levels": job.levels, "degrees": job.degrees}
    tables = {table: read_tables([folder / "tables" / name for name in sources[table]], table) for table in sources}
    tables["answers"] = answer_table(job.questions, tables["fits"], tables["crossovers"])
    tables["files"] = make_table("files", [row for name in files for row in file_rows(folder / "raw" / name)])
    return tables


def gather(job: GatherJob, folder: Path) -> None:
    tables = {name: table for name, table in gathered(job, folder).items() if len(table) or name not in FURTHER}
    for name in FURTHER:
        (folder / f"{name}.csv").unlink(missing_ok=True)
    for name, table in tables.items():
        write_table(folder, name, table)
    write_text(folder / "README.md", guide(tables))
    write_text(folder / "machine.json", json.dumps(_machine(job, folder), indent=2) + "\n")
