"""The headline is the same experiment on every machine: its instances and its sizes."""

import os
import subprocess
import sys

import numpy as np
from plans import make_plan

from finetsp.algorithms.runtime import switches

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


def test_every_series_of_the_headline_has_fixed_sizes():
    for preset in ("quick", "full"):
        plan = make_plan(preset, headline=True)
        experiments = {experiment.name: experiment for experiment in plan.experiments}
        for question in plan.questions:
            for name in question.experiments:
                baseline, *rivals = experiments[name].algorithms
                for algorithm in (baseline, *(rival for rival in rivals if rival.name in question.algorithms)):
                    assert len(algorithm.subject.sizes) >= 5, (preset, name, algorithm.name)


def test_a_run_compiles_for_the_processor_that_is_asked_for(monkeypatch):
    monkeypatch.setattr(os, "environ", {"NUMBA_CPU_NAME": "generic", "NUMBA_BOUNDSCHECK": "1"})
    switches.clear_switches()
    assert os.environ == switches.chosen_processor() == {"NUMBA_CPU_NAME": "generic"}
