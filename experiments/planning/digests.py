"""The digest of a timing job, which covers all that its times depend on, and that of the whole package."""

import glob
import hashlib
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.sources import source_digest
from finetsp.algorithms.runtime.switches import chosen_processor
from finetsp.experiments.planning.checksums import file_digest
from finetsp.experiments.planning.jobs import FileJob, Named, TimingJob, as_json
from finetsp.experiments.planning.plugins import file_of
from finetsp.experiments.planning.registry import ENTRIES

# What is timed, and how. Reading configs and files, judging and drawing cannot change a timing.
_TIMED = (
    "finetsp.algorithms",
    "finetsp.generators",
    "finetsp.experiments.problems",
    "finetsp.experiments.measuring",
    "finetsp.experiments.processes",
)
_FOLDERS = ("algorithms", "commands", "experiments", "files", "generators")


def digest_of(*texts: str) -> str:
    return hashlib.sha256(repr(texts).encode()).hexdigest()[:16]


def _files_in(paths: Iterable[Path]) -> list[Path]:
    """A folder stands for all that it holds."""
    found = {file for path in paths for file in (path, *path.rglob("*"))}
    return sorted(file for file in found if file.is_file() and "__pycache__" not in file.parts)


def package_digest() -> str:
    folders = [Path(root, name) for root in sys.modules["finetsp"].__path__ for name in _FOLDERS]
    return digest_of(*map(file_digest, _files_in(folders)))


def dependencies(patterns: Sequence[str], folder: str) -> list[Path]:
    matches = []
    for pattern in patterns:
        found = glob.glob(pattern, root_dir=folder, recursive=True)
        if not found:
            raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
        matches += [Path(folder, match) for match in found]
    return _files_in(matches)


def users_code(job: TimingJob | FileJob) -> list[Named]:
    if isinstance(job, FileJob):
        named = [subject.method for _, subject in job.subjects]
    else:
        named = [job.family, *(subject.method for subject in job.subjects)]
    return [code for code in named if code.function or code.command]


def users_files(job: TimingJob | FileJob) -> list[Path]:
    """What the config lists under `depends`, and the module or the program that it names."""
    files = []
    for code in users_code(job):
        if code.depends is not None:
            files += [*dependencies(code.depends, code.folder or "."), *filter(None, [file_of(code)])]
    return files


def _timed_code(job: TimingJob | FileJob) -> list[str]:
    """As modules, or as `module:function`."""
    if isinstance(job, FileJob):
        adapters = [ENTRIES[subject.problem].adapter for _, subject in job.subjects]
        return ["finetsp.experiments.measuring.user_files", *adapters]
    entry = ENTRIES[job.subjects[0].problem]
    first_family = next(iter(entry.families), "")  # It gives the small instances of a user's family.
    generator = entry.families.get(job.family.name if job.family.built_in else first_family, "")
    return ["finetsp.experiments.measuring.timing", entry.adapter, generator]


def timing_digest(job: TimingJob | FileJob) -> str:
    code = _timed_code(job)
    sources = source_digest(*sorted({reference.partition(":")[0] for reference in code}), within=_TIMED)
    files = [f"{file.name} {file_digest(file)}" for file in users_files(job)]
    return digest_of(as_json(job), *code, sources, *chosen_processor().values(), *files)
