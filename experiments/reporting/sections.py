"""The report's sections: one per theorem, and one for each other experiment."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from finetsp.experiments.figures.families import thumbnail
from finetsp.experiments.figures.pictures import example_figure
from finetsp.experiments.figures.scaling import named_pages
from finetsp.experiments.judging.logarithms import Logarithms, logarithms
from finetsp.experiments.judging.results import Results
from finetsp.experiments.planning.jobs import SAMPLE_FILE, ReportJob
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.examples import solved_example
from finetsp.experiments.reporting.images import drawn, embedded
from finetsp.experiments.tables.words import listing, theorem_text

Address = Callable[[Path], str]  # How the page refers to a picture.


class Family(NamedTuple):
    name: str
    note: str
    image: str


@dataclass(frozen=True)
class Section:
    anchor: str
    heading: str
    short_heading: str
    problems: list[str]
    example: str
    answers: list[tuple[Any, list[Any]]]  # Each with its method's speed-ups, from the least to the greatest.
    logarithms: list[Logarithms]
    logarithms_figure: str
    methods: list[Any]  # A fit of each.
    families: list[Family]
    plots: dict[str, str]  # By the stems of their files.


def _sources(results: Results) -> dict[str, str]:
    """Each experiment's section: the theorem that it answers for, or else its own theorem, or else itself."""
    fits = results.fits.drop_duplicates("experiment")
    own = dict(zip(fits.experiment, fits.theorem.where(fits.theorem != "", fits.experiment), strict=True))
    answered = results.answers[results.answers.theorem != ""]
    return own | dict(zip(answered.experiment, answered.theorem, strict=True))


def _family(fit: Any, job: ReportJob, folder: Path) -> Family:
    note = job.family_notes[f"{fit.experiment}/{fit.family}"]
    sample = folder / "raw" / fit.experiment / fit.family / SAMPLE_FILE
    if not sample.exists():
        return Family(fit.family, note, "")
    is_tour = not pd.isna(fit.k)
    return Family(fit.family, note, drawn(thumbnail(np.loadtxt(sample, delimiter=","), is_tour)))


def _speedups(answer: Any, own: Results) -> list[Any]:
    """The answer's method against its baseline, on every family of that problem."""
    fits = own.fits.drop_duplicates("experiment").set_index("experiment")
    same_k = fits.k.isna() if pd.isna(answer.k) else fits.k == answer.k
    alike = fits.index[(fits.problem == fits.problem[answer.experiment]) & same_k]
    races = own.where(experiment=alike, algorithm=answer.algorithm).crossovers
    return list(races.dropna(subset="speedup").sort_values("speedup").itertuples())


def _heading(own: Results, theorem: str) -> str:
    titles = own.answers.title if len(own.answers) else own.fits.title
    title = listing(titles, "; ")
    return f"{theorem_text(theorem)}: {title}" if theorem else title


def _section(
    source: str, own: Results, whole: Results, job: ReportJob, folder: Path, plots: Path, address: Address
) -> Section:
    theorem = source if source in {*own.fits.theorem, *own.answers.theorem} else ""
    heading = _heading(own, theorem)
    problems = [name for name in own.fits.problem.unique() if name in PROBLEMS]
    posed = own.fits[own.fits.problem.isin(problems)]
    stems = [stem for name in own.figures for stem in named_pages(whole.of(whole.figures[name]), name)]
    return Section(
        anchor=f"section-{source}",
        heading=heading,
        short_heading=theorem_text(theorem) or heading,
        problems=problems,
        example=drawn(example_figure(solved_example(problems[0]))) if problems else "",
        answers=[(answer, _speedups(answer, own)) for answer in own.answers.itertuples()],
        logarithms=logarithms(own.levels),
        logarithms_figure=embedded(plots / "logarithms.png") if len(own.levels) else "",
        methods=list(own.fits.drop_duplicates(["algorithm", "departure"]).itertuples()),
        families=[_family(fit, job, folder) for fit in posed.drop_duplicates("family").itertuples()],
        plots={stem: address(plots / f"{stem}.png") for stem in stems},
    )


def sections(results: Results, job: ReportJob, folder: Path, plots: Path, address: Address) -> list[Section]:
    sources = _sources(results)
    found = []
    for source in dict.fromkeys(sources.values()):
        own = results.of([experiment for experiment, its_source in sources.items() if its_source == source])
        found.append(_section(source, own, results, job, folder, plots, address))
    return found
