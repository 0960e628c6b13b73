"""The headline is the same experiment on every machine: its instances and its sizes."""

import os
import subprocess
import sys

import numpy as np
import pytest
from plans import make_plan

from finetsp.algorithms.runtime import switches
from finetsp.algorithms.runtime.meter import counting
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.fit import PASSING, judge
from finetsp.experiments.problems.generating import load_problem, make_instance

CHECKSUMS = """
import zlib
from finetsp.experiments.problems.generating import make_instance
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.registry import PROBLEMS

seen = set()
for problem, entry in PROBLEMS.items():
    for family, function in entry.families.items():
        if function not in seen:
            seen.add(function)
            arrays = make_instance(problem, entry.k and entry.k[0], Named(family), 600, 0)
            print(problem, family, [zlib.crc32(array.tobytes()) for array in arrays.values()])
"""


def test_no_family_depends_on_numpys_vector_instructions():
    found = " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", []))
    command = [sys.executable, "-c", CHECKSUMS]
    with_them = subprocess.check_output(command, text=True).splitlines()
    without = subprocess.check_output(command, text=True, env=os.environ | {"NPY_DISABLE_CPU_FEATURES": found})
    assert len(with_them) > 40
    assert without.splitlines() == with_them


def counted_verdict(experiment, family, algorithm, claim):
    """As the workflow judges steps: less those of a trivial instance."""
    problem, steps = load_problem(experiment.problem, experiment.k), []
    for n in (problem.trivial_size, *algorithm.subject.sizes):
        arguments = problem.arguments(make_instance(experiment.problem, experiment.k, family, n, 0))
        with counting() as tally:
            problem.method(algorithm.name)(*arguments)
        steps.append(tally.steps)
    sizes = np.array(algorithm.subject.sizes, float)
    return judge(sizes, np.array(steps[1:], float), parse_claim(claim), "work", steps[0]).verdict


HEADLINE = make_plan("quick", headline=True)


@pytest.mark.parametrize("question", HEADLINE.questions, ids=lambda question: f"{question.title}, {question.claim}")
def test_every_series_of_the_headline_passes_in_steps_and_its_baseline_fails(question):
    for experiment in [each for each in HEADLINE.experiments if each.name in question.experiments]:
        (method,) = [each for each in experiment.algorithms if each.name in question.algorithms]
        for family in experiment.families:
            assert counted_verdict(experiment, family, method, question.claim) in PASSING, family.name
            assert counted_verdict(experiment, family, experiment.algorithms[0], question.claim) == "exceeds"


def test_a_run_compiles_for_the_processor_that_is_asked_for(monkeypatch):
    monkeypatch.setattr(os, "environ", {"NUMBA_CPU_NAME": "generic", "NUMBA_BOUNDSCHECK": "1"})
    switches.clear_switches()
    assert os.environ == switches.chosen_processor() == {"NUMBA_CPU_NAME": "generic"}
