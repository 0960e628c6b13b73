"""What the Snakefile asks for: its config, and the run of each preset."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from snakemake.common.configfile import load_configfile

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.planning.checksums import first_change
from finetsp.experiments.planning.config_file import Config, check_schema, merged_config
from finetsp.experiments.planning.folder import is_complete, lock_folder, make_ready, refresh
from finetsp.experiments.planning.plan import plan_of
from finetsp.experiments.planning.run import Run
from finetsp.experiments.processes import PARENT_VARIABLE
from finetsp.files.text import naming, printable

_CONTENT = ("experiments", "answers", "files")


@contextmanager
def _one_line_for_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(printable(f"finetsp: {error}"), file=sys.stderr)
        raise SystemExit(2) from None


def _snakemakes_config(config: Mapping[str, Any], config_files: Sequence[Any]) -> Config:
    """If the experiments are those of a `--configfile`, paths start at its folder, and we read it ourselves.

    Snakemake's reader would make 8 of a command's word 010. In a module, the files are the parent's.
    """
    content = {key: config[key] for key in _CONTENT if key in config}
    for file in reversed(config_files):
        if content and content == {key: value for key, value in load_configfile(file).items() if key in _CONTENT}:
            return merged_config({key: value for key, value in config.items() if key not in content}, str(file))
    return merged_config(config)


class Runs:
    def __init__(self, config: Mapping[str, Any], built_in_file: str, workflow: Any) -> None:
        self._workflow, self._runs = workflow, dict[str, Run]()
        self._lock: object = None  # The system frees it when this process ends.
        os.environ[PARENT_VARIABLE] = str(os.getpid())
        with _one_line_for_bad_input():
            given = _snakemakes_config(config, workflow.overwrite_configfiles)
            self._config = replace(given, built_in_file=Path(built_in_file))
            check_schema(self._config.values)
            self._preset = plan_of(self._config).preset  # Bad input is refused now.

    def of(self, preset: str | None, is_headline: bool) -> Run:
        preset = preset or self._preset
        if preset not in self._runs:
            with _one_line_for_bad_input():
                self._runs[preset] = Run(plan_of(self._config, preset, is_headline))
                if self._workflow.is_main_process:
                    self._open(self._runs[preset])
        return self._runs[preset]

    def _open(self, run: Run) -> None:
        """This is before Snakemake looks at any date, and also in a module, where `onstart` is skipped."""
        with naming(run.results):
            self._lock = self._lock or lock_folder(Path.cwd())
            if self._workflow.executor_plugin and not self._workflow.dryrun:
                make_ready(run.results)
                if change := first_change(run.results):
                    sys.exit(printable(f"finetsp: {change}"))
            refresh(run.results, run.digest, times_again=not all(each.is_reusable for each in run.timings()))
        self._workflow.iocache.clear()
        if self._workflow.executor_plugin and self._workflow.local_exec:
            # With a limit, the scheduler wakes once a second for each job that has ended, and disturbs the timing.
            self._workflow.scheduling_settings.max_jobs_per_timespan = None

    def to_announce(self) -> list[Path]:
        """The folders of the runs that got as far as their report, unless the config asks for silence."""
        folders = [run.results for run in self._runs.values() if is_complete(run.results)]
        return folders if self._config.get("announce", True) else []
