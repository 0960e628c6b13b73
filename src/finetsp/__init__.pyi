# The public names. `__init__.py` reads this list too.

from .algorithms.model.instance import Instance as Instance
from .algorithms.model.move import Move as Move
from .algorithms.model.tour import Tour as Tour
from .algorithms.runtime.errors import InputError as InputError
from .algorithms.search.certificate import Certificate as Certificate
from .algorithms.search.greedy import greedy_tour as greedy_tour
from .algorithms.solving.checking import check_tour as check_tour
from .algorithms.solving.counting import count_improving_moves as count_improving_moves
from .algorithms.solving.decision import bottleneck_feasible as bottleneck_feasible
from .algorithms.solving.descents import local_search as local_search
from .algorithms.solving.detection import improving_move as improving_move
from .algorithms.solving.moves import best_move as best_move
from .algorithms.solving.tours import bitonic_tour as bitonic_tour
from .algorithms.solving.tours import pyramidal_tour as pyramidal_tour
from .experiments.figures.times import plot_scaling as plot_scaling
from .experiments.figures.tours import plot_tour as plot_tour
from .experiments.fitting.fit import Fit as Fit
from .experiments.measuring.functions import time_function as time_function
from .experiments.measuring.steps import count_steps as count_steps
from .experiments.problems.generating import generate as generate
from .experiments.user_timings.gate import assert_growth as assert_growth
from .experiments.user_timings.series import fit_claim as fit_claim
from .files.instances.reading import read_instance as read_instance
from .files.tours import read_tour as read_tour
from .files.tours import write_tour as write_tour

__version__: str
