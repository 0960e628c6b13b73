"""Drawing a run's figures to files."""

import io
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from os import cpu_count
from pathlib import Path

import matplotlib

from finetsp.algorithms.errors import InputError
from finetsp.experiments.figures.results import Results, read_results
from finetsp.experiments.figures.scaling import scaling_figure
from finetsp.experiments.figures.style import RC, looks
from finetsp.experiments.figures.summary import summary_figure
from finetsp.experiments.processes import die_with_parent
from finetsp.generators.files.text import naming, replacing

_DPI = 160


def render(results: Results, name: str, kinds: tuple[str, ...], dpi: int = _DPI) -> list[bytes]:
    """An experiment's figure, or the summary, in each of these formats."""
    colours, images = looks(results.fits.algorithm), []
    with matplotlib.rc_context(RC):
        figure = summary_figure(results, colours) if name == "summary" else scaling_figure(results.of(name), colours)
        for kind in kinds:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=kind, dpi=dpi, metadata={"CreationDate": None} if kind == "pdf" else None)
            images.append(buffer.getvalue())
    return images


def _draw(results: Results, folder: Path, name: str) -> None:
    for kind, image in zip(("png", "pdf"), render(results, name, ("png", "pdf")), strict=True):
        with naming(folder), replacing(folder / f"{name}.{kind}") as temporary:
            temporary.write_bytes(image)


def draw_all(results_folder: Path, folder: Path) -> list[str]:
    """Draw every figure from the CSV files, and return their names."""
    results = read_results(results_folder)
    names = [*results.experiments, "summary"]
    for name in names:
        if not re.fullmatch(r"\w[\w .-]{0,99}", name):
            raise InputError(f"{results_folder / 'fits.csv'}: experiment {name!r} cannot be the name of a file")
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor(min(len(names), cpu_count() or 1, 4), get_context("fork"), die_with_parent) as pool:
        list(pool.map(partial(_draw, results, folder), names))
    return names
