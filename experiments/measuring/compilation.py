"""Compiling every kernel that a run needs, once, before anything is timed."""

from collections.abc import Sequence

from finetsp.experiments.measuring.instances import load_problem, make_instance
from finetsp.experiments.planning.plan import Named
from finetsp.experiments.planning.registry import PROBLEMS


def compile_kernels(problems: Sequence[tuple[str, int | None]]) -> None:
    for name, k in problems:
        entry, problem = PROBLEMS[name], load_problem(name, k)
        for family in entry.families:
            arguments = problem.arguments(make_instance(name, k, Named(family), problem.warm_up_size, 0))
            for method in entry.methods:
                trial = problem.trial(method, problem.method(method), entry.phases[-1], arguments)
                trial.run(*trial.prepare())
