"""Reading one experiment's block of a config."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_type_hints

from finetsp.algorithms.runtime.errors import UPGRADING, InputError, require_known
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.planning.digests import dependencies
from finetsp.experiments.planning.experiment import Algorithm, Experiment
from finetsp.experiments.planning.jobs import ClaimedDegree, DegreesJob, LevelsJob, Limits, Named, Subject
from finetsp.experiments.planning.plugins import check_command, check_reference
from finetsp.experiments.planning.registry import ENTRIES, PROBLEMS, PROGRAM, ProblemEntry
from finetsp.experiments.planning.sizes import listed_sizes, sizes_of_method
from finetsp.files.text import naming

_CLAIM_KEYS = ("claim", "second_claim", "setup_claim", "memory_claim")


def read_limits(limits: Limits, given: dict[str, Any]) -> Limits:
    types = get_type_hints(Limits)
    return replace(limits, **{name: types[name](value) for name, value in given.items() if name in types})


def _problem_and_k(key: str, block: dict[str, Any]) -> tuple[str, int | None]:
    if "problem" not in block:
        if "k" in block:
            raise InputError(f"{key}.k: this is for experiments with a problem")
        if {"families", "input"} <= set(block):
            raise InputError(f"{key}: give families or an input, not both")
        return PROGRAM, None
    problem = block["problem"]
    with naming(f"{key}.problem"):
        require_known("problem", problem, PROBLEMS, UPGRADING)
    for stray in {"input", "same_output"} & set(block):
        raise InputError(f"{key}.{stray}: this is for experiments without a problem")
    k, allowed = int(block["k"]) if "k" in block else None, PROBLEMS[problem].k
    if allowed is None and k is not None:
        raise InputError(f"{key}.k: problem {problem!r} has no k")
    if allowed is not None and k not in allowed:
        raise InputError(f"{key}.k: problem {problem!r} needs a k from {allowed[0]} to {allowed[-1]}")
    return problem, k


def _depending(code: Named, *blocks: dict[str, Any]) -> Named:
    """A user's code, with the globs that these blocks of the config list under `depends`."""
    given = [block["depends"] for block in blocks if "depends" in block]
    if code.folder is None or not given:
        return code
    patterns = tuple(pattern for each in given for pattern in ([each] if isinstance(each, str) else each))
    with naming("depends"):
        dependencies(patterns, code.folder)
    return replace(code, depends=patterns)


def _listed_families(block: dict[str, Any], entry: ProblemEntry, folder: str) -> dict[str, Named]:
    """Those of the experiment and of all its presets."""
    lists = [part["families"] for part in (block, *block.get("presets", {}).values()) if "families" in part]
    return {family.name: family for given in lists for family in _families(given, entry, folder)}


def with_families(experiment: Experiment, block: dict[str, Any], names: Sequence[str], folder: str) -> Experiment:
    """The experiment on these families of its problem or its config, whatever its preset lists."""
    entry = ENTRIES[experiment.problem]
    known = {name: Named(name) for name in entry.families} | _listed_families(block, entry, folder)
    if not known:
        raise InputError(f"--family: {experiment.name} has no families")
    for name in names:
        require_known(f"family of {experiment.name}", name, known)
    families = tuple(_depending(known[name], block) for name in dict.fromkeys(names))
    if block.get("instructions") is True:
        counted = _counted(True, experiment.algorithms, families)
    else:
        counted = tuple((method, family) for method, family in experiment.counted if family in names)
    return replace(experiment, families=families, counted=counted, other_families=())


def read_experiment(name: str, block: dict[str, Any], preset: str, limits: Limits, folder: str) -> Experiment:
    key = f"experiments.{name}"
    if "summary" in (name, block.get("figure")):
        raise InputError(f"{key}: the name 'summary' belongs to the summary plot")
    problem, k = _problem_and_k(key, block)
    entry, own = ENTRIES[problem], block.get("presets", {}).get(preset, {})
    listed_families: list[str] = []
    if problem == PROGRAM and "families" not in block | own:
        with naming(f"{key}.input"):
            families: tuple[Named, ...] = (Named("input", None, folder, check_command(block.get("input", ()), folder)),)
    else:
        with naming(f"{key}.families"):
            families = _families(own.get("families", block.get("families")), entry, folder)
            if "families" in block:
                listed_families = [family.name for family in _families(block["families"], entry, folder)]
    with naming(f"{key}.degrees"):
        degrees = _degrees(problem, block.get("degrees"))
    with naming(f"{key}.levels"):
        levels = _levels(name, problem, block.get("levels"), preset)

    baseline = {} if problem == PROGRAM else {entry.baseline: None}
    inherited = {"clock": block["clock"]} if "clock" in block else {}
    algorithms: list[Algorithm] = []
    for method, options in (baseline | block["algorithms"]).items():
        with naming(f"{key}.algorithms.{method}"):
            algorithm = _algorithm(method, inherited | (options or {}), problem, k, folder, block)
            sizes, has_budget = sizes_of_method(options or {}, block.get("sizes"), preset)
        algorithms.append(replace(algorithm, subject=replace(algorithm.subject, sizes=sizes, has_budget=has_budget)))
    with naming(f"{key}.instructions"):
        counted = _counted(own.get("instructions", block.get("instructions")), algorithms, families)
    return Experiment(
        name=name,
        title=block.get("title", name),
        theorem=str(block.get("theorem", "")),
        figure=block.get("figure", name),
        problem=problem,
        k=k,
        families=tuple(_depending(family, block) for family in families),
        algorithms=tuple(algorithms),
        limits=read_limits(limits, own),
        compared=block.get("same_output", problem != PROGRAM),
        counted=counted,
        on_request=own.get("on_request", block.get("on_request", False)),
        levels=levels,
        degrees=degrees,
        in_headline=block.get("headline", False),
        other_families=tuple(listed for listed in listed_families if listed not in [each.name for each in families]),
    )


def _levels(experiment: str, problem: str, given: dict[str, Any] | None, preset: str) -> LevelsJob | None:
    if given is None:
        return None
    if problem != "pyramidal":
        raise InputError("only the problem 'pyramidal' has levels to count")
    for family in given["families"]:
        require_known("family", family, PROBLEMS[problem].families)
    return LevelsJob(experiment, tuple(given["families"]), listed_sizes(given["sizes"], preset, per_doubling=1))


def _degrees(problem: str, given: dict[str, dict[str, int]] | None) -> DegreesJob | None:
    if given is None:
        return None
    if problem != "plain_best_move":
        raise InputError("only the problem 'plain_best_move' has degrees to count")
    claims = []
    for method, by_k in given.items():
        require_known("method", method, PROBLEMS[problem].methods)
        claims += [ClaimedDegree(int(k), method, int(degree)) for k, degree in by_k.items()]
    return DegreesJob(tuple(claims))


def _named(kind: str, name: str, function: str | None, built_in: Any, folder: str) -> Named:
    if function is None:
        require_known(kind, name, built_in)
        return Named(name)
    with naming("function"):
        check_reference(function, folder)
    return Named(name, function, folder)


def _families(given: Any, problem: ProblemEntry, folder: str) -> tuple[Named, ...]:
    if given is None:
        raise InputError(f"they are missing; choose from {', '.join(problem.families)}")
    if isinstance(given, list):
        pairs = [(item.rpartition(":")[2], item if ":" in item else None) for item in given]
    else:
        pairs = [(name, (options or {}).get("function")) for name, options in given.items()]
    for name, function in pairs:
        if function is None and not problem.families:
            raise InputError(f"without a problem there are no built-in families; write {name!r} as module:function")
        if [other for other, _ in pairs].count(name) > 1:
            raise InputError(f"family {name!r} is repeated")
        if function and not all(part.isidentifier() for part in function.replace(":", ".", 1).split(".")):
            raise InputError(f"{function!r} is not of the form module:function")
    return tuple(_named("family", name, function, problem.families, folder) for name, function in pairs)


def _algorithm(
    name: str, options: dict[str, Any], problem: str, k: int | None, folder: str, block: dict[str, Any]
) -> Algorithm:
    entry = ENTRIES[problem]
    if {"command", "function"} <= set(options):
        raise InputError("give a command or a function, not both")
    if problem == PROGRAM and not {"command", "function"} & set(options):
        raise InputError("in an experiment without a problem, every method needs a function or a command")
    if problem == PROGRAM and "function" in options and not {"families", "input", "presets"} & set(block):
        raise InputError("a function needs inputs; give the experiment families, as in [module:function]")
    if "command" in options and not entry.takes_commands:
        suitable = ", ".join(name for name, other in PROBLEMS.items() if other.takes_commands)
        raise InputError(
            f"a command answers with a number, or yes or no, and {problem} does not; choose from {suitable}"
        )
    if problem == "bottleneck_decision" and "command" in options and "{bound}" not in str(options["command"]):
        raise InputError("this problem tells a command its bound in place of the word {bound}, which is missing")
    if "command" in options:
        words = [str(word) if k is None else str(word).replace("{k}", str(k)) for word in options["command"]]
        method = Named(name, None, folder, check_command(words, folder))
    else:
        method = _named("method", name, options.get("function"), entry.methods, folder)
    if problem != PROGRAM and name == entry.baseline and not method.built_in:
        raise InputError(f"{name!r} is the built-in baseline; give yours another name")
    method = _depending(method, block, options)
    claims = {key: str(options[key]) for key in _CLAIM_KEYS if key in options}
    for key, claim in claims.items():
        with naming(key):
            parse_claim(claim)
    if "setup_claim" in claims and "setup" not in entry.phases:
        raise InputError("setup_claim: this problem has no set-up phase")
    clock = options.get("clock", "cpu" if method.built_in else "wall")
    subject = Subject(problem, k, method, clock)
    if not method.built_in:
        return Algorithm(subject, claims, options.get("departure", ""), "user")
    declared = entry.methods[name]
    return Algorithm(subject, claims, options.get("departure", declared.departure), declared.origin, declared.label)


def _counted(given: Any, algorithms: Sequence[Algorithm], families: Sequence[Named]) -> tuple[tuple[str, str], ...]:
    methods, names = [algorithm.name for algorithm in algorithms], [family.name for family in families]
    if not isinstance(given, dict):
        return tuple((method, family) for method in methods for family in names if given)
    for method, family in given.items():
        require_known("method", method, methods)
        require_known("family", family, names)
    return tuple(given.items())
