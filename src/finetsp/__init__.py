"""Exact algorithms from "Fine-Grained Complexity Analysis of Two Classic TSP Variants".

Names load on first use, so that importing the package, or asking the command line for help, is instant.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from finetsp.algorithms.model.instance import Instance as Instance
    from finetsp.algorithms.model.move import Move as Move
    from finetsp.algorithms.model.tour import Tour as Tour
    from finetsp.algorithms.runtime.errors import InputError as InputError
    from finetsp.algorithms.search.certificate import Certificate as Certificate
    from finetsp.algorithms.search.greedy import greedy_tour as greedy_tour
    from finetsp.algorithms.solving.checking import check_tour as check_tour
    from finetsp.algorithms.solving.counting import count_improving_moves as count_improving_moves
    from finetsp.algorithms.solving.decision import bottleneck_feasible as bottleneck_feasible
    from finetsp.algorithms.solving.descents import local_search as local_search
    from finetsp.algorithms.solving.detection import improving_move as improving_move
    from finetsp.algorithms.solving.moves import best_move as best_move
    from finetsp.algorithms.solving.tours import bitonic_tour as bitonic_tour
    from finetsp.algorithms.solving.tours import pyramidal_tour as pyramidal_tour
    from finetsp.experiments.figures.times import plot_scaling as plot_scaling
    from finetsp.experiments.figures.tours import plot_tour as plot_tour
    from finetsp.experiments.fitting.fit import Fit as Fit
    from finetsp.experiments.measuring.functions import time_function as time_function
    from finetsp.experiments.measuring.steps import count_steps as count_steps
    from finetsp.experiments.problems.generating import generate as generate
    from finetsp.experiments.user_timings.gate import assert_growth as assert_growth
    from finetsp.experiments.user_timings.series import fit_claim as fit_claim
    from finetsp.files.instances.reading import read_instance as read_instance
    from finetsp.files.tours import read_tour as read_tour
    from finetsp.files.tours import write_tour as write_tour

__version__ = "0.2.0"

if os.path.isfile(os.path.join(__path__[0], "algorithms")):  # A checkout whose symlinks are plain files; see setup.py.
    __path__.append(os.path.dirname(os.path.dirname(__path__[0])))

_HOMES = {
    "Certificate": "algorithms.search.certificate",
    "Fit": "experiments.fitting.fit",
    "InputError": "algorithms.runtime.errors",
    "Instance": "algorithms.model.instance",
    "Move": "algorithms.model.move",
    "Tour": "algorithms.model.tour",
    "assert_growth": "experiments.user_timings.gate",
    "best_move": "algorithms.solving.moves",
    "bitonic_tour": "algorithms.solving.tours",
    "bottleneck_feasible": "algorithms.solving.decision",
    "check_tour": "algorithms.solving.checking",
    "count_improving_moves": "algorithms.solving.counting",
    "count_steps": "experiments.measuring.steps",
    "fit_claim": "experiments.user_timings.series",
    "generate": "experiments.problems.generating",
    "greedy_tour": "algorithms.search.greedy",
    "improving_move": "algorithms.solving.detection",
    "local_search": "algorithms.solving.descents",
    "plot_scaling": "experiments.figures.times",
    "plot_tour": "experiments.figures.tours",
    "pyramidal_tour": "algorithms.solving.tours",
    "read_instance": "files.instances.reading",
    "read_tour": "files.tours",
    "time_function": "experiments.measuring.functions",
    "write_tour": "files.tours",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'finetsp' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"finetsp.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted(_HOMES)
