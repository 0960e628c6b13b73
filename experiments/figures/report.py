"""report.html: one page that needs no other file."""

import base64
import io
import json
from pathlib import Path
from typing import Any

import jinja2
from PIL import Image

from finetsp.experiments.figures import words
from finetsp.experiments.figures.answers import sentences
from finetsp.experiments.figures.outcome import faults
from finetsp.experiments.figures.results import Results, read_results
from finetsp.experiments.figures.sentences import cautions, findings
from finetsp.experiments.judging import fit
from finetsp.experiments.judging.series import CONTROL_FLAG
from finetsp.experiments.tables import read_table
from finetsp.files.writing import write_text

_COLOURS = 64  # A small palette keeps the page to about a megabyte.


def _image(plots: Path, name: str) -> str:
    buffer = io.BytesIO()
    with Image.open(plots / f"{name}.png") as image:
        image.convert("RGB").quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(buffer, "png")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def _section(results: Results, plots: Path, name: str) -> dict[str, Any]:
    own = results.of(results.figures[name])
    return {
        "name": name,
        "experiments": results.figures[name],
        "first": next(own.fits.itertuples()),
        "image": _image(plots, name),
        "findings": [line for one in results.figures[name] for line in findings(own.of(one))],
        "cautions": [line for one in results.figures[name] for line in cautions(own.of(one))],
        "fits": list(own.fits[own.fits.claim != ""].itertuples()),
        "departures": dict(own.fits[own.fits.departure != ""][["algorithm", "departure"]].to_numpy()),
    }


def _counted(results: Results) -> list[Any]:
    """Each count of instructions, with the kernel's own count where there is one."""
    fits, series = results.fits[results.fits.role == "claim"], ["experiment", "algorithm", "family", "phase", "claim"]
    counted, work = (fits[fits.metric == metric] for metric in ("instructions", "work"))
    return list(counted.merge(work, "left", series, suffixes=("", "_work")).fillna({"verdict_work": ""}).itertuples())


def write_report(folder: Path, plots: Path) -> None:
    results = read_results(folder)
    controls = results.fits[results.fits.role == "control"]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.globals.update({name: helper for name, helper in vars(words).items() if name.endswith("_text")})
    page = environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8")).render(
        claims=list(results.claims.itertuples()),
        answers=sentences(results),
        headline=_image(plots, "headline"),
        counted=_counted(results),
        summary=_image(plots, "summary"),
        sections=[_section(results, plots, name) for name in results.figures],
        files=list(read_table(folder, "files").itertuples()),
        faults=faults(folder, ("wrong", "error", "timeout")),
        rejected=int((controls.verdict == "exceeds").sum()),
        unrejected=int((controls.flag == CONTROL_FLAG).sum()),
        machine=json.loads((folder / "machine.json").read_text(encoding="utf-8")),
        fit=fit,
        planar=results.fits.algorithm.isin(["lifted", "radius", "detour"]).any(),
    )
    write_text(folder / "report.html", page)
