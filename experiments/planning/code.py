"""Digests of the code that each kind of job runs."""

from finetsp.algorithms.runtime.sources import source_digest
from finetsp.algorithms.runtime.switches import chosen_processor
from finetsp.experiments.planning.jobs import FileJob, TimingJob
from finetsp.experiments.planning.registry import ENTRIES

# What is timed, and how. Reading configs and files, judging and drawing cannot change a timing.
_TIMED = (
    "finetsp.algorithms",
    "finetsp.generators",
    "finetsp.experiments.problems",
    "finetsp.experiments.measuring",
    "finetsp.experiments.processes",
)


def step_code(*modules: str) -> str:
    """For modules of `experiments`, with all that they import."""
    return source_digest(*(f"finetsp.experiments.{module}" for module in modules))


def measured_code(*references: str) -> str:
    """For modules or `module:function`s, and the processor that they are compiled for."""
    modules = sorted({reference.partition(":")[0] for reference in references})
    return " ".join([source_digest(*modules, within=_TIMED), *chosen_processor().values()])


def timing_code(job: TimingJob | FileJob) -> str:
    if isinstance(job, FileJob):
        adapters = [ENTRIES[subject.problem].adapter for _, subject in job.subjects]
        return measured_code("finetsp.experiments.measuring.user_files", *adapters)
    entry = ENTRIES[job.subjects[0].problem]
    first_family = next(iter(entry.families), "")  # It gives the small instances of a user's family.
    generator = entry.families.get(job.family.name if job.family.built_in else first_family, "")
    return f"{measured_code('finetsp.experiments.measuring.timing', entry.adapter, generator)} {generator}"
