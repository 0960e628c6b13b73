"""What a run will do: a config, resolved for one preset and checked before anything is timed."""

import glob
import logging
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from finetsp.algorithms.runtime.errors import UPGRADING, InputError, require_known
from finetsp.experiments.planning.blocks import read_experiment, read_limits, with_families
from finetsp.experiments.planning.config_file import Config, merged_config
from finetsp.experiments.planning.experiment import Algorithm, Experiment
from finetsp.experiments.planning.jobs import Limits, Named
from finetsp.experiments.planning.questions import Question, read_questions
from finetsp.experiments.tables.words import without_ours
from finetsp.files.text import naming

PRESETS = ("smoke", "quick", "full")
_NAMED_EXPERIMENTS = 3
_NO_VALGRIND = "counting instructions needs Valgrind; install it, as with `apt install valgrind`"


@dataclass(frozen=True)
class Plan:
    preset: str
    experiments: tuple[Experiment, ...]  # The chosen ones.
    resolved: tuple[Experiment, ...]  # All of the config's. What one of them is does not depend on the choice.
    files: tuple[tuple[str, str], ...]  # As the config names each, and its full path.
    limits: Limits
    questions: tuple[Question, ...] = ()

    @property
    def families_note(self) -> str:
        """Says which families of the config its preset leaves out, if any."""
        narrowed = [experiment for experiment in self.experiments if experiment.other_families]
        if not narrowed:
            return ""
        advice = "run them with --only EXPERIMENT --family NAME"
        if len(narrowed) > _NAMED_EXPERIMENTS:
            return f"finetsp: the preset {self.preset} leaves out some families. `finetsp list` shows all; {advice}"
        listed = "; ".join(f"{', '.join(each.other_families)} of {each.name}" for each in narrowed)
        return f"finetsp: the preset {self.preset} leaves out the families {listed}; {advice}"


def _presets_limits(config: Config, preset: str) -> Limits:
    limits = Limits(**config.built_in["presets"][preset])
    return read_limits(limits, config.get("presets", {}).get(preset, {}))


def _with_chosen_families(config: Config, experiments: list[Experiment]) -> list[Experiment]:
    blocks, only, families = config.get("experiments", {}), config.names("only"), config.names("families")
    for name in only:
        require_known("experiment", name, blocks, UPGRADING)
    if not families:
        return experiments
    if not only and len(experiments) != 1:
        raise InputError("--family needs --only, to say of which experiments")
    return [
        with_families(each, blocks[each.name], families, str(config.folder)) if each.name in (only or blocks) else each
        for each in experiments
    ]


def _for_an_outsider(algorithm: Algorithm) -> Algorithm:
    """In a user's tables and figures, "ours" would mean theirs."""
    label = algorithm.label or ("ours" if algorithm.origin == "ours" else "")
    return replace(algorithm, label=without_ours(label))


def _as_it_runs(config: Config, experiment: Experiment) -> Experiment:
    """A limit at the top of the config overrides every experiment's own."""
    experiment = replace(experiment, limits=read_limits(experiment.limits, config.values))
    if not config.is_built_in:
        experiment = replace(experiment, algorithms=tuple(map(_for_an_outsider, experiment.algorithms)))
    return experiment


def plan_of(config: Config, preset: str = "", headline: bool = False, start: Path = Path()) -> Plan:
    """Paths in the plan lead from `start`, the output folder, so that a config and its results can move together."""
    preset = preset or config.get("preset", "quick")
    require_known("preset", preset, PRESETS)
    limits, folder = _presets_limits(config, preset), config.folder
    with naming(config.file or "config"):
        blocks = config.get("experiments", {})
        experiments = [read_experiment(name, block, preset, limits, str(folder)) for name, block in blocks.items()]
        with naming("files"):
            files = _files(config.get("files", []), folder)
        questions = read_questions(config.get("answers", []), _claims_by_method(experiments))
        if not experiments and not files:
            raise InputError("there is nothing to run: give 'experiments' or 'files'")
    resolved = [_as_it_runs(config, each) for each in _with_chosen_families(config, experiments)]
    resolved = [_rooted(experiment, os.path.relpath(folder, start)) for experiment in resolved]
    names = config.names("only") or [experiment.name for experiment in resolved if not experiment.on_request]
    if headline or config.get("headline"):
        questions = tuple(question for question in questions if question.headline)
        raced = [experiment.name for experiment in resolved if experiment.in_headline and experiment.name in names]
        names = _headline_experiments(questions, config.names("only")) + raced
    if not names and not files:
        raise InputError("every experiment is on request; name one with --only")
    if not shutil.which("valgrind"):
        _do_without_valgrind(config, [experiment for experiment in resolved if experiment.name in names])
        resolved = [replace(experiment, counted=()) for experiment in resolved]
    chosen = tuple(experiment for experiment in resolved if experiment.name in names)
    return Plan(preset, chosen, tuple(resolved), files, read_limits(limits, config.values), questions)


def _do_without_valgrind(config: Config, chosen: Sequence[Experiment]) -> None:
    if any(experiment.counted for experiment in chosen):
        if not config.is_built_in:
            raise InputError(_NO_VALGRIND)
        logging.getLogger("finetsp").warning(f"finetsp: {_NO_VALGRIND}. Going on without.")


def read_experiments(config_file: str | None) -> dict[str, dict[str, Experiment]]:
    """Every experiment of a config, as each preset has it for which it has sizes."""
    config = merged_config({}, config_file)
    experiments: dict[str, dict[str, Experiment]] = {}
    with naming(config_file or "config"):
        for name, block in config.get("experiments", {}).items():
            given = [part.get("sizes", ()) for part in (block, *filter(None, block["algorithms"].values()))]
            for preset in [preset for preset in PRESETS if any(preset in sizes for sizes in given)] or PRESETS:
                experiment = read_experiment(name, block, preset, _presets_limits(config, preset), str(config.folder))
                experiments.setdefault(name, {})[preset] = experiment
    return experiments


def _claims_by_method(experiments: Sequence[Experiment]) -> dict[str, dict[str, list[str]]]:
    return {
        experiment.name: {
            rival.name: [rival.claims[key] for key in ("claim", "second_claim") if key in rival.claims]
            for rival in experiment.claimants
        }
        for experiment in experiments
    }


def _headline_experiments(questions: Sequence[Question], only: Sequence[str]) -> list[str]:
    if only:
        raise InputError("ask for the headline or for some experiments, not for both")
    if not questions:
        raise InputError("this config has no headline: none of its 'answers' has that key")
    return [name for question in questions for name in question.experiments]


def _rooted(experiment: Experiment, folder: str) -> Experiment:
    def moved(code: Named) -> Named:
        return code if code.built_in else replace(code, folder=folder)

    algorithms = [replace(a, subject=replace(a.subject, method=moved(a.subject.method))) for a in experiment.algorithms]
    return replace(experiment, families=tuple(map(moved, experiment.families)), algorithms=tuple(algorithms))


def _files(patterns: str | list[str], folder: Path) -> tuple[tuple[str, str], ...]:
    found: dict[str, str] = {}
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        expanded = os.path.expanduser(pattern)
        matches = [expanded] if (folder / expanded).is_file() else glob.glob(expanded, root_dir=folder, recursive=True)
        matches = sorted(match for match in matches if (folder / match).is_file())
        if not matches:
            raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
        for match in matches:  # Tables are shared, so they do not show where a file lives on this machine.
            shown = Path(match).name if Path(match).is_absolute() else str(Path(match))
            found.setdefault(str(folder / match), os.fsencode(shown).decode(errors="backslashreplace"))
    names = list(found.values())
    numbered = [
        f"{name} ({names[:at].count(name) + 1})" if name in names[:at] else name for at, name in enumerate(names)
    ]
    return tuple(zip(numbered, found, strict=True))
