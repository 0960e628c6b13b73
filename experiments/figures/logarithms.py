"""logarithms.png: the two logarithms of Theorem 1, a panel each."""

from matplotlib.figure import Figure

from finetsp.experiments.figures.style import power_ticks
from finetsp.experiments.judging.logarithms import logarithms
from finetsp.experiments.judging.results import Results

_COLOUR = "#0072B2"  # Every line is the paper's method.
_LINES = ("o-", "s--", "^:", "D-.")


def logarithms_figure(results: Results) -> Figure:
    figure = Figure((9.0, 3.3), layout="constrained")
    first, second = figure.subplots(1, 2)
    for place, counted in enumerate(logarithms(results.levels)):
        line = _LINES[place % len(_LINES)]
        first.plot(counted.diagrams_per_point, line, color=_COLOUR, label=f"on {counted.family}")
        second.plot(counted.steps_per_site, line, color=_COLOUR)
    first.set(xlabel="number of points, n", ylabel="diagrams that a point enters")
    first.set_title("The first logarithm: how many diagrams", loc="left", fontweight="bold")
    second.set(xlabel="size of the diagram", ylabel="steps per point, to build and query")
    second.set_title("The second logarithm: what each costs", loc="left", fontweight="bold")
    for axes in (first, second):
        axes.set_xscale("log")
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
        power_ticks(axes.xaxis, 2, 8)
    first.legend(loc="lower right")
    return figure
