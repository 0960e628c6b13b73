"""What a job is told: its description, a JSON file in `plan/`, and the receipt that it leaves beside that.

A description holds digests of the code and of the upstream descriptions that the job depends on. So a result is
current exactly if its receipt is a copy of today's description, whatever Snakemake remembers or the clock says.
"""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from finetsp.experiments.planning.questions import Question
from finetsp.files.writing import write_text

T = TypeVar("T")

MACHINE_FILE = "machine.txt"  # Beside a job's suites, which are all the .json files there.
SAMPLE_FILE = "sample.csv"  # A timing job leaves it beside its suites.
EVERY_JOB = "verify"  # The description that lists all others.
_STAMP = "description.json"
_SNAKEMAKE_DATE = ".snakemake_timestamp"
_MARGIN_SECONDS = 60


@dataclass(frozen=True)
class Limits:
    seeds: int
    rounds: int
    budget_seconds: float
    stretch_seconds: float
    refine_seconds: float
    timeout_seconds: float
    memory_gib: float
    crossover_seconds: float = 0


@dataclass(frozen=True)
class Named:
    """A method or a family. A user's has a function or a command, and the folder of its config."""

    name: str
    function: str | None = None
    folder: str | None = None
    command: tuple[str, ...] = ()
    depends: tuple[str, ...] = ()  # Globs of further files that its results depend on.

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
    budget_factor: float = 1
    judged: bool = False  # Whether a verdict rests on it, which earns it more sizes and rounds.
    sizes: tuple[int, ...] = ()  # If there are any, it is timed at exactly these, whatever its budget.


@dataclass(frozen=True)
class TimingJob:
    experiment: str
    family: Named
    sizes: tuple[int, ...]
    subjects: tuple[Subject, ...]  # The baseline is first.
    limits: Limits
    compared: bool  # Whether answers must agree.
    counted: tuple[str, ...]  # The methods whose instructions are counted.
    race_at: int | None = None
    may_add_sizes: bool = False  # Between the given ones, where too few clear the overhead.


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
    subjects: tuple[tuple[str, Subject], ...]  # With the name of each one's task.
    limits: Limits


@dataclass(frozen=True)
class GatherJob:
    preset: str
    timed: tuple[str, ...]  # Each timing job, as experiment/family.
    questions: tuple[Question, ...]
    levels: tuple[str, ...] = ()  # The experiments whose levels are counted.
    degrees: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReportJob:
    family_notes: dict[str, str]  # By experiment/family: what it is, and why it is hard.


def _date_before(path: Path, other: Path) -> None:
    """Snakemake dates a folder by a file within it."""
    date = _date(other) - _MARGIN_SECONDS
    for dated in (path, path / _SNAKEMAKE_DATE):
        if dated.exists():
            os.utime(dated, (date, date))


def _date(path: Path) -> float:
    within = path / _SNAKEMAKE_DATE
    return (within if within.exists() else path).stat().st_mtime


def describe(path: Path, output: Path, job: Any, depends_on: Any) -> bool:
    """Write a description, and set dates so that Snakemake sees whether `output` is current. Returns whether it is."""
    text = json.dumps({"job": job, "depends_on": depends_on}, indent=1, default=asdict) + "\n"
    is_current = output.exists() and _content(path.with_suffix(".done")) == text
    is_stale = output.exists() and not is_current
    if is_stale or _content(path) != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, text)
    if is_current and _date(path) >= _date(output):
        _date_before(path, output)
    if is_stale and _date(output) >= _date(path):  # It was made under a clock that runs ahead.
        _date_before(output, path)
    return is_current


def stamp_instances(folder: Path, description: Path) -> None:
    """Instances carry their description, since an interrupted run leaves them behind."""
    shutil.copyfile(description, folder / _STAMP)


def are_instances_of(folder: Path, description: Path) -> bool:
    return _content(folder / _STAMP) == _content(description)


def _content(path: Path) -> str | None:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else None


def rebuilt(kind: Any, value: Any) -> Any:
    if isinstance(kind, UnionType) and value is not None:  # An optional field.
        kind = get_args(kind)[0]
    if is_dataclass(kind) and callable(kind):
        return kind(**{name: rebuilt(hint, value[name]) for name, hint in get_type_hints(kind).items()})
    if get_origin(kind) is tuple:
        hints = get_args(kind)
        return tuple(rebuilt(hints[0 if ... in hints else at], item) for at, item in enumerate(value))
    return value


def read_job(path: Path, kind: type[T]) -> T:
    return rebuilt(kind, json.loads(path.read_text(encoding="utf-8"))["job"])


def stale_jobs(plans: Path, keys: Iterable[str]) -> list[str]:
    """Those whose receipt is not a copy of their description. `plans` is the folder of descriptions."""
    return [key for key in keys if _content(plans / f"{key}.done") != (_content(plans / f"{key}.json") or "")]


def jobs_before(description: Path) -> list[str]:
    """The keys of the jobs whose results this one reads."""
    depends_on = json.loads(description.read_text(encoding="utf-8"))["depends_on"]
    return [key for key in depends_on if key != "code"]


def stale_note(results: Path, description: str = EVERY_JOB) -> str:
    """Names the results that this job rests on, and that were not made from today's descriptions."""
    plans = results / "plan"
    stale = stale_jobs(plans, jobs_before(plans / f"{description}.json"))
    if not stale:
        return ""
    named = ", ".join(stale[:3]) + (f" and {len(stale) - 3} more" if len(stale) > 3 else "")
    return f"finetsp: stale results in {results}: {named}. Delete the folder .snakemake, and run again"


@contextmanager
def doing(path: Path) -> Iterator[None]:
    """Leave the description's receipt if the block ends well."""
    text = path.read_text(encoding="utf-8")
    path.with_suffix(".done").unlink(missing_ok=True)
    yield
    write_text(path.with_suffix(".done"), text)
