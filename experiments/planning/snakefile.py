"""What the Snakefile asks for: its config, and the run of each preset. Nothing here writes to the results."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.planning.config_file import Config, check_schema, merged_config
from finetsp.experiments.planning.plan import plan_of
from finetsp.experiments.planning.run import Run
from finetsp.files.text import printable

_CONTENT = ("experiments", "answers", "files")


@contextmanager
def one_line_for_bad_input(config: Config | None = None) -> Iterator[None]:
    """End with status 2 and the cause. Snakemake's own message for a config that fails the schema quotes all of it."""
    try:
        try:
            yield
        except WorkflowError:
            check_schema(config.values if config else {})
            raise
    except InputError as error:
        print(printable(f"finetsp: {error}"), file=sys.stderr)
        raise SystemExit(2) from None


def snakemakes_config(config: Mapping[str, Any], config_files: Sequence[Any]) -> Config:
    """If the experiments are those of a `--configfile`, paths start at its folder, and we read it ourselves.

    Snakemake's reader would make 8 of a command's word 010. In a module, the files are the parent's.
    """
    content = {key: config[key] for key in _CONTENT if key in config}
    for file in reversed(config_files):
        if content and content == {key: value for key, value in load_configfile(file).items() if key in _CONTENT}:
            return merged_config({key: value for key, value in config.items() if key not in content}, str(file))
    return merged_config(config)


class Runs:
    """`asked_for` gives Snakemake's targets, which are known only once the Snakefile has been read."""

    def __init__(self, config: Config, asked_for: Callable[[], Sequence[str]]) -> None:
        self._config, self._asked_for = config, asked_for
        usual = Run(plan_of(config))  # Bad input is refused now.
        self.preset = usual.plan.preset
        self._runs = {(self.preset, False): usual}

    def of(self, preset: str) -> Run:
        key = preset, list(self._asked_for()) == ["headline"]
        if key not in self._runs:
            self._runs[key] = Run(plan_of(self._config, *key))
        return self._runs[key]
