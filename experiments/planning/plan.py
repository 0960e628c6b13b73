"""What a run will do: a config, resolved for one preset and checked before anything is timed."""

import glob
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from finetsp.algorithms.model.errors import InputError, require_known
from finetsp.experiments.planning.claims import parse_claim
from finetsp.experiments.planning.config_file import BUILT_IN, read_config
from finetsp.experiments.planning.plugins import check_reference
from finetsp.experiments.planning.registry import PROBLEMS, ProblemEntry
from finetsp.files.text import naming

PRESETS = ("smoke", "quick", "full")
_CLAIM_KEYS = ("claim", "setup_claim", "memory_claim")


@dataclass(frozen=True)
class Limits:
    seeds: int
    budget_seconds: float
    timeout_seconds: float
    memory_gib: float


@dataclass(frozen=True)
class Named:
    """A method or a family. A user's has a function, and the folder in which to look for it."""

    name: str
    function: str | None = None
    folder: str | None = None


@dataclass(frozen=True)
class Algorithm:
    method: Named
    claims: dict[str, str]  # Its own, by config key.
    departure: str
    budget_factor: float


@dataclass(frozen=True)
class Experiment:
    name: str
    title: str
    theorem: str
    problem: str
    k: int | None
    families: tuple[Named, ...]
    sizes: tuple[int, ...]
    algorithms: tuple[Algorithm, ...]  # The baseline is first.
    limits: Limits


@dataclass(frozen=True)
class Plan:
    preset: str
    experiments: tuple[Experiment, ...]
    files: tuple[tuple[str, str], ...]  # As the config names each, and its full path.
    limits: Limits


@contextmanager
def _at(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def make_plan(preset: str = "quick", only: Sequence[str] = (), config_file: str | None = None) -> Plan:
    require_known("preset", preset, PRESETS)
    built_in = read_config(BUILT_IN)
    config = built_in if config_file is None else read_config(config_file)
    folder = Path(config_file or BUILT_IN).absolute().parent
    limits = built_in["presets"][preset] | config.get("presets", {}).get(preset, {})
    with naming(config_file or "config.yaml"):
        blocks = config.get("experiments", {})
        experiments = [_experiment(name, block, preset, limits, str(folder)) for name, block in blocks.items()]
        with _at("files"):
            files = _files(config.get("files", []), folder)
        if not experiments and not files:
            raise InputError("there is nothing to run: give 'experiments' or 'files'")
    for name in only:
        require_known("experiment", name, blocks)
    chosen = tuple(experiment for experiment in experiments if not only or experiment.name in only)
    return Plan(preset, chosen, files, Limits(**limits))


def _experiment(name: str, block: dict[str, Any], preset: str, limits: dict[str, Any], folder: str) -> Experiment:
    key = f"experiments.{name}"
    if name == "summary":
        raise InputError(f"{key}: that name belongs to the summary plot")
    with _at(f"{key}.problem"):
        require_known("problem", block["problem"], PROBLEMS)
    problem, k = PROBLEMS[block["problem"]], block.get("k")
    if problem.k is None and k is not None:
        raise InputError(f"{key}.k: problem {block['problem']!r} has no k")
    if problem.k is not None and k not in problem.k:
        raise InputError(f"{key}.k: problem {block['problem']!r} needs a k from {problem.k[0]} to {problem.k[-1]}")
    with _at(f"{key}.families"):
        families = _families(block["families"], problem, folder)
    with _at(f"{key}.sizes"):
        sizes = _sizes(block["sizes"], preset)
    algorithms = []
    for method, options in ({problem.baseline: None} | block["algorithms"]).items():
        with _at(f"{key}.algorithms.{method}"):
            algorithms.append(_algorithm(method, options or {}, problem, folder))
    own_limits = Limits(**limits | block.get("presets", {}).get(preset, {}))
    title, theorem = block.get("title", name), str(block.get("theorem", ""))
    return Experiment(
        name, title, theorem, block["problem"], k and int(k), families, sizes, tuple(algorithms), own_limits
    )


def _named(kind: str, name: str, function: str | None, built_in: Any, folder: str) -> Named:
    if function is None:
        require_known(kind, name, built_in)
        return Named(name)
    if name in built_in:
        raise InputError(f"{name!r} is a built-in {kind}; give yours another name")
    with _at("function"):
        check_reference(function, folder)
    return Named(name, function, folder)


def _families(given: Any, problem: ProblemEntry, folder: str) -> tuple[Named, ...]:
    if isinstance(given, list):
        pairs = [(item.rpartition(":")[2], item if ":" in item else None) for item in given]
    else:
        pairs = [(name, (options or {}).get("function")) for name, options in given.items()]
    for name, function in pairs:
        if [other for other, _ in pairs].count(name) > 1:
            raise InputError(f"family {name!r} is repeated")
        if function and not all(part.isidentifier() for part in function.replace(":", ".", 1).split(".")):
            raise InputError(f"{function!r} is not of the form module:function")
    return tuple(_named("family", name, function, problem.families, folder) for name, function in pairs)


def _sizes(given: Any, preset: str) -> tuple[int, ...]:
    if isinstance(given, dict) and "from" not in given:
        if preset not in given:
            raise InputError(f"there are none for preset {preset!r}")
        given = given[preset]
    if isinstance(given, dict):
        if given["to"] < given["from"]:
            raise InputError("'to' is below 'from'")
        per_doubling = given.get("per_doubling", 1)
        steps = int(math.log2((given["to"] + 0.5) / given["from"]) * per_doubling)
        given = [round(given["from"] * 2 ** (step / per_doubling)) for step in range(steps + 1)]
    return tuple(sorted({int(size) for size in given}))


def _algorithm(name: str, options: dict[str, Any], problem: ProblemEntry, folder: str) -> Algorithm:
    method = _named("method", name, options.get("function"), problem.methods, folder)
    claims = {key: str(options[key]) for key in _CLAIM_KEYS if key in options}
    for key, claim in claims.items():
        with _at(key):
            parse_claim(claim)
    if "setup_claim" in claims and "setup" not in problem.phases:
        raise InputError("setup_claim: this problem has no set-up phase")
    return Algorithm(
        method, claims, options.get("departure", problem.methods.get(name, "")), options.get("budget_factor", 1)
    )


def _files(patterns: str | list[str], folder: Path) -> tuple[tuple[str, str], ...]:
    found: dict[str, str] = {}
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        expanded = str(Path(pattern).expanduser())
        matches = [expanded] if (folder / expanded).is_file() else glob.glob(expanded, root_dir=folder, recursive=True)
        matches = sorted(match for match in matches if (folder / match).is_file())
        if not matches:
            raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
        for match in matches:  # Tables are shared, so they do not show where a file lives on this machine.
            found.setdefault(str(folder / match), Path(match).name if Path(match).is_absolute() else match)
    names = list(found.values())
    numbered = [
        f"{name} ({names[:at].count(name) + 1})" if name in names[:at] else name for at, name in enumerate(names)
    ]
    return tuple(zip(numbered, found, strict=True))
