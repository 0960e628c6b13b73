"""How long a timing job takes: what to expect, for the time left, and what to allow, for a cluster's scheduler."""

from finetsp.experiments.planning.jobs import FileJob, TimingJob

_SECONDS_OF_A_ROUND = 0.4  # For one method and seed.


def expected_seconds(job: TimingJob | FileJob) -> float:
    return 1 + len(job.subjects) * job.limits.seeds * job.limits.rounds * _SECONDS_OF_A_ROUND


def allowed_minutes(job: TimingJob | FileJob) -> int:
    """Each method may take as long as a timeout in every round, and twice more."""
    turns = job.limits.seeds * job.limits.rounds + 2
    return 10 + int(len(job.subjects) * turns * job.limits.timeout_seconds / 60)
