"""Checking a user's method where none of ours was timed, by an untimed call of our fastest exact one."""

import math
from collections.abc import Sequence
from functools import partial

from finetsp.experiments.measuring.calls import checked_answer, stored
from finetsp.experiments.measuring.isolation import Worker
from finetsp.experiments.measuring.ladder import Ladder
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import Limits, Named, Subject
from finetsp.experiments.planning.registry import PROBLEMS

_COMPILING_SECONDS = 120  # A call may take this much longer than the timeout.


def referees_records(ladders: Sequence[Ladder], limits: Limits) -> list[Record]:
    """A record with an answer and no time, for each instance that only users' methods answered."""
    problem, k = ladders[0].subject.problem, ladders[0].subject.k
    if problem not in PROBLEMS:
        return []
    answered = [record for ladder in ladders for record in ladder.records if record.status == "ok" and record.answer]
    known = {(each.n, each.seed, each.phase) for each in answered if each.subject.method.built_in}
    wanted = sorted({(each.n, each.seed, each.phase) for each in answered} - known)
    referee, records = Subject(problem, k, Named(PROBLEMS[problem].referee), "cpu"), []
    out_of_reach = math.inf
    with Worker(referee.method, limits.memory_gib) as worker:
        for n, seed, phase in wanted:
            if n < out_of_reach:
                path, timeout = ladders[0].path(n, seed), limits.timeout_seconds + _COMPILING_SECONDS
                outcome = worker.call(path.stem, timeout, checked_answer, referee, phase, partial(stored, path))
                records.append(Record(referee, phase, n, seed, outcome.status, answer=outcome.value))
                out_of_reach = out_of_reach if outcome.status == "ok" else n
    return records
