"""What a run will do: a config, resolved for one preset and checked before anything is timed."""

import glob
import logging
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.planning.blocks import read_experiment, read_limits, with_families
from finetsp.experiments.planning.config_file import BUILT_IN, read_config
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.planning.jobs import Limits, Named
from finetsp.experiments.planning.questions import Question, read_questions
from finetsp.files.text import naming

PRESETS = ("smoke", "quick", "full")
_NAMED_EXPERIMENTS = 3
_NO_VALGRIND = "counting instructions needs Valgrind; install it, as with `apt install valgrind`"


@dataclass(frozen=True)
class Plan:
    preset: str
    experiments: tuple[Experiment, ...]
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


def make_plan(
    preset: str = "quick",
    only: Sequence[str] = (),
    config_file: str | None = None,
    headline: bool = False,
    start: Path = Path(),
    families: Sequence[str] = (),
) -> Plan:
    """Paths in the plan lead from `start`, the output folder, so that a config and its results can move together."""
    require_known("preset", preset, PRESETS)
    built_in = read_config(BUILT_IN)
    config = built_in if config_file is None else read_config(config_file)
    folder = Path(config_file or BUILT_IN).absolute().parent.resolve()
    limits = read_limits(Limits(**built_in["presets"][preset]), config.get("presets", {}).get(preset, {}))
    with naming(config_file or "config.yaml"):
        blocks = config.get("experiments", {})
        experiments = [read_experiment(name, block, preset, limits, str(folder)) for name, block in blocks.items()]
        with naming("files"):
            files = _files(config.get("files", []), folder)
        questions = read_questions(config.get("answers", []), _claims_by_method(experiments))
        if not experiments and not files:
            raise InputError("there is nothing to run: give 'experiments' or 'files'")
    for name in only:
        require_known("experiment", name, blocks)
    if families and not only and (headline or len(experiments) != 1):
        raise InputError("--family needs --only, to say of which experiments")
    if headline:
        questions = tuple(question for question in questions if question.headline)
        only = _headline_experiments(questions, only)
    if only:
        chosen = [experiment for experiment in experiments if experiment.name in only]
    else:
        chosen = [experiment for experiment in experiments if not experiment.on_request]
    if not chosen and not files:
        raise InputError("every experiment is on request; name one with --only")
    if families:
        chosen = [with_families(each, blocks[each.name], families, str(folder)) for each in chosen]
    if config_file is None or preset == "smoke":  # Our own ladders are documented, and a smoke run settles nothing.
        chosen = [replace(experiment, may_add_sizes=False) for experiment in chosen]
    chosen = [_rooted(experiment, os.path.relpath(folder, start)) for experiment in chosen]
    if any(experiment.counted for experiment in chosen) and not shutil.which("valgrind"):
        if config_file:
            raise InputError(_NO_VALGRIND)
        logging.getLogger("finetsp").warning(f"finetsp: {_NO_VALGRIND}. Going on without.")
        chosen = [replace(experiment, counted=()) for experiment in chosen]
    return Plan(preset, tuple(chosen), files, limits, questions)


def read_experiments(config_file: str | None) -> dict[str, dict[str, Experiment]]:
    """Every experiment of a config, as each preset has it for which it has sizes."""
    built_in = read_config(BUILT_IN)
    config = built_in if config_file is None else read_config(config_file)
    folder = str(Path(config_file or BUILT_IN).absolute().parent.resolve())
    experiments: dict[str, dict[str, Experiment]] = {}
    with naming(config_file or "config.yaml"):
        for name, block in config.get("experiments", {}).items():
            given = [part.get("sizes", ()) for part in (block, *filter(None, block["algorithms"].values()))]
            presets = [preset for preset in PRESETS if any(preset in sizes for sizes in given)] or PRESETS
            for preset in presets:
                limits = Limits(**built_in["presets"][preset])
                experiments.setdefault(name, {})[preset] = read_experiment(name, block, preset, limits, folder)
    return experiments


def _claims_by_method(experiments: Sequence[Experiment]) -> dict[str, dict[str, list[str]]]:
    return {
        experiment.name: {
            rival.name: [rival.claims[key] for key in ("claim", "second_claim") if key in rival.claims]
            for rival in experiment.rivals
        }
        for experiment in experiments
    }


def _headline_experiments(questions: Sequence[Question], only: Sequence[str]) -> list[str]:
    if only:
        raise InputError("ask for the headline or for some experiments, not for both")
    if not questions:
        raise InputError("this config has no headline: none of its 'answers' has that key")
    return [name for question in questions for name in (*question.experiments, *question.speedup_from)]


def _rooted(experiment: Experiment, folder: str) -> Experiment:
    def moved(code: Named) -> Named:
        return code if code.built_in else replace(code, folder=folder)

    algorithms = [replace(a, subject=replace(a.subject, method=moved(a.subject.method))) for a in experiment.algorithms]
    return replace(experiment, families=tuple(map(moved, experiment.families)), algorithms=tuple(algorithms))


def check_files(plan: Plan) -> None:
    """Read each of the user's files now, so that a bad one is reported before anything is timed."""
    for _, path in plan.files:
        from finetsp.files.instances.reading import read_instance

        read_instance(path)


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
