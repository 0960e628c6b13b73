"""What each kind of job is told. It gets that as JSON."""

import json
from dataclasses import asdict, dataclass, is_dataclass
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from finetsp.experiments.planning.questions import Question

USER_FILES = "user.files"  # Stands where an experiment's name would. None has a dot.
MACHINE_FILE = "machine.txt"  # Beside a job's suites, which are all the .json files there.
NODE_FILE = "node.txt"  # Beside a timing job's log.
SAMPLE_FILE = "sample.csv"  # A timing job leaves it beside its suites.


@dataclass(frozen=True)
class Limits:
    seeds: int
    rounds: int
    budget_seconds: float
    timeout_seconds: float
    memory_gib: float


@dataclass(frozen=True)
class Named:
    """A method or a family. A user's has a function or a command, and the folder of its config."""

    name: str
    function: str | None = None
    folder: str | None = None
    command: tuple[str, ...] = ()
    depends: tuple[str, ...] | None = None  # Globs of the files that it reads, if the config says which.

    @property
    def built_in(self) -> bool:
        return self.folder is None


@dataclass(frozen=True)
class Subject:
    """A method, and how it is measured."""

    problem: str
    k: int | None
    method: Named
    clock: str
    sizes: tuple[int, ...] = ()
    has_budget: bool = False  # Whether it stops after its first call that takes longer than `budget_seconds`.


@dataclass(frozen=True)
class TimingJob:
    experiment: str
    family: Named
    sizes: tuple[int, ...]  # Those of all its methods.
    subjects: tuple[Subject, ...]  # The baseline is first.
    limits: Limits
    compared: bool  # Whether answers must agree.
    counted: tuple[str, ...]  # The methods whose instructions are counted.


@dataclass(frozen=True)
class FirstCalls:
    """What to run once, so that its kernels are compiled. No families, or no methods, stands for all of them."""

    problem: str
    k: int | None
    families: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()


@dataclass(frozen=True)
class LevelsJob:
    """Counting the two logarithms of Theorem 1."""

    experiment: str
    families: tuple[str, ...]
    sizes: tuple[int, ...]


@dataclass(frozen=True)
class ClaimedDegree:
    k: int
    method: str
    degree: int


@dataclass(frozen=True)
class DegreesJob:
    """Finding the exact degrees of the plain programs' steps."""

    claims: tuple[ClaimedDegree, ...]


@dataclass(frozen=True)
class FileJob:
    name: str
    path: str
    checksum: str  # Of the instance, as it is read.
    subjects: tuple[tuple[str, Subject], ...]  # With the name of each one's task.
    limits: Limits


@dataclass(frozen=True)
class GatherJob:
    preset: str
    timed: tuple[str, ...]  # Each timing job, as experiment/family.
    levels: tuple[str, ...]  # The experiments that have that table.
    degrees: tuple[str, ...]
    questions: tuple[Question, ...]


@dataclass(frozen=True)
class ReportJob:
    family_notes: dict[str, str]  # By experiment/family: what it is, and why it is hard.


def as_json(job: Any) -> str:
    return json.dumps(job, default=asdict)


def rebuilt(kind: Any, value: Any) -> Any:
    """A job of that type, from its JSON's value."""
    if isinstance(kind, UnionType) and value is not None:  # An optional field.
        kind = get_args(kind)[0]
    if is_dataclass(kind) and callable(kind):
        return kind(**{name: rebuilt(hint, value[name]) for name, hint in get_type_hints(kind).items()})
    if get_origin(kind) is tuple:
        hints = get_args(kind)
        return tuple(rebuilt(hints[0 if ... in hints else at], item) for at, item in enumerate(value))
    return value
