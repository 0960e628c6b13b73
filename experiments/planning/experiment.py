"""An experiment, as the config has resolved it for one preset."""

from dataclasses import dataclass

from finetsp.experiments.planning.jobs import DegreesJob, LevelsJob, Limits, Named, Subject
from finetsp.experiments.planning.registry import ENTRIES, PROGRAM


@dataclass(frozen=True)
class Algorithm:
    subject: Subject
    claims: dict[str, str]  # Its own, by config key.
    departure: str
    origin: str  # One of "classic", "paper", "ours" and "user".
    label: str = ""  # What it is called, where its origin alone would mislead.

    @property
    def name(self) -> str:
        return self.subject.method.name


@dataclass(frozen=True)
class Experiment:
    name: str
    title: str
    theorem: str
    figure: str
    problem: str
    k: int | None
    families: tuple[Named, ...]
    algorithms: tuple[Algorithm, ...]  # The baseline is first.
    limits: Limits
    compared: bool = True
    counted: tuple[tuple[str, str], ...] = ()  # The methods and families whose instructions are counted.
    on_request: bool = False  # Whether it runs only if it is named.
    levels: LevelsJob | None = None
    degrees: DegreesJob | None = None
    in_headline: bool = False  # Whether the headline runs it, though it answers for nothing there.
    other_families: tuple[str, ...] = ()  # Those of its config that this run leaves out.

    @property
    def sizes(self) -> tuple[int, ...]:
        """Those of all its methods."""
        return tuple(sorted({n for algorithm in self.algorithms for n in algorithm.subject.sizes}))

    @property
    def claimants(self) -> tuple[Algorithm, ...]:
        """The methods that answer for their claims. The classic method of one of our problems does not."""
        return self.algorithms if self.problem == PROGRAM else self.algorithms[1:]

    @property
    def baseline_claim(self) -> str:
        """The baseline's own bound, as the config gives it or else as the problem knows it. It may have none."""
        return self.algorithms[0].claims.get("claim") or ENTRIES[self.problem].classic_bound.format(k=self.k)
