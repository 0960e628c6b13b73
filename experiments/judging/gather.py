"""The tables of a whole run, from those of its experiments, and machine.json."""

import json
from collections.abc import Sequence
from pathlib import Path

from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.collect import file_rows
from finetsp.experiments.planning.jobs import MACHINE_FILE, GatherJob
from finetsp.experiments.planning.receipts import SUFFIX
from finetsp.experiments.tables.storage import make_table, read_tables, write_table
from finetsp.experiments.tables.version import FORMAT_VERSION, JUDGED
from finetsp.files.writing import write_text


def gather(job: GatherJob, inputs: Sequence[Path], folder: Path) -> None:
    """The inputs are each experiment's fits.csv, levels.csv and degrees.csv, and the receipts for users' files."""

    def beside(pattern: str) -> list[Path]:
        return [path.parent for path in inputs if path.match(pattern)]

    joined = {name: read_tables(beside("fits.csv"), name) for name in JUDGED}
    joined |= {name: read_tables(beside(f"{name}.csv"), name) for name in ("levels", "degrees")}
    raw, files = [folder / "raw" / name for name in job.timed], beside(f"*{SUFFIX}")
    for name, table in joined.items():
        write_table(folder, name, table)
    write_table(folder, "answers", answer_table(job.questions, joined["fits"], joined["crossovers"], joined["claims"]))
    write_table(folder, "files", make_table("files", [row for path in files for row in file_rows(path)]))
    machines = [json.loads((path / MACHINE_FILE).read_text(encoding="utf-8")) for path in (*raw, *files)]
    nodes = {machine.pop("node") for machine in machines}
    first, *others = [machine for at, machine in enumerate(machines) if machine not in machines[:at]]
    description = {"format_version": FORMAT_VERSION, "preset": job.preset, **first, "nodes": len(nodes)}
    description |= {"also_measured_with": others} if others else {}
    write_text(folder / "machine.json", json.dumps(description, indent=2) + "\n")
