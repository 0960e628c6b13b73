"""Every column of every result table. The files, their README and the manual's page are all made from this list."""

from typing import NamedTuple

TEXT, WHOLE, NUMBER, TRUTH = "text", "integer", "number", "boolean"


class Column(NamedTuple):
    name: str
    kind: str
    meaning: str
    unit: str = ""
    since: int = 1  # The format that added it. In a table of an earlier one, it opens empty.


class Table(NamedTuple):
    row: str  # What one row stands for.
    columns: tuple[Column, ...]
    # Only the figures and the report need these. They are kept in labels.json, under the values of `key`.
    labels: tuple[Column, ...] = ()
    key: tuple[str, ...] = ()


_EXPERIMENT = Column("experiment", TEXT, "Its name in the config")
_ALGORITHM = Column("algorithm", TEXT, "The method")
_FAMILY = Column("family", TEXT, "The kind of input")
_PHASE = Column("phase", TEXT, "`total` for a whole call. A local search has `setup` and `move`")
_SERIES = (_EXPERIMENT, _ALGORITHM, _FAMILY, _PHASE)
_N = Column("n", WHOLE, "The size of the input")
_METRIC = Column("metric", TEXT, "What was fitted: `seconds`, `work`, `peak_bytes` or `instructions`")
_STATUS = Column("status", TEXT, "`ok`, `timeout`, `skipped`, `error` or `wrong`")
_RESULT = Column("answer", TEXT, "What the method returned, or a checksum of that")
_WHY = Column("note", TEXT, "Why the status is not `ok`")
_THEOREM = Column("theorem", TEXT, "The theorem that makes the claim, if any")
_TITLE = Column("title", TEXT, "The problem. `plain` marks programs whose steps all cost the same, `tuned` fast ones")
_K = Column("k", WHOLE, "The number of edges that a move exchanges", since=3)
_ORIGIN = Column("origin", TEXT, "Whose method it is: `classic`, `paper`, `ours` (finetsp's) or `user`", since=4)
_BASELINE = Column("baseline", TEXT, "The method that it is compared with")
_LABEL = Column("label", TEXT, "What a method is called, where its origin would mislead", since=4)
_CHECKED = Column("checked_n", WHOLE, "If some results could not be checked, the size up to which all were", since=5)
_SPEEDUP_N = Column("speedup_n", WHOLE, "The largest size that both reached")

_ANSWERS = Table(
    "method and claim",
    (
        _THEOREM,
        _TITLE,
        _K,
        _ALGORITHM,
        _ORIGIN,
        Column("claim", TEXT, "The bound on its cost"),
        Column(
            "answer",
            TEXT,
            "Whether it keeps to the bound on all families: `yes`; `yes in steps` if only the counted steps confirm "
            "it; `open` if the data cannot tell; `no`; or `wrong` if its results were wrong",
        ),
        Column("reason", TEXT, "Why the time does not confirm it. It names any other family that it is about", since=4),
        _EXPERIMENT,
        Column("family", TEXT, "The input of this row's slopes: that on which the steps, or else the time, grow most"),
        _PHASE,
        Column("n_min", WHOLE, "The smallest size that the time was fitted on", since=4),
        Column("n_max", WHOLE, "The largest", since=4),
        Column("expected_slope", NUMBER, "The bound's own slope over those sizes", since=4),
        Column("work_slope", NUMBER, "The slope of the counted steps", since=5),
        Column("slope", NUMBER, "The slope of the time", since=4),
        Column("slope_low", NUMBER, "The lower end of its 95% confidence interval", since=5),
        Column("slope_high", NUMBER, "The upper end", since=5),
        _BASELINE,
        Column("baseline_work_slope", NUMBER, "The slope of the baseline's steps, on the same family", since=5),
        Column("baseline_slope", NUMBER, "The slope of the baseline's time", since=4),
        Column("speedup", NUMBER, "The baseline's time over the method's, on the family where that is least"),
        _SPEEDUP_N,
        Column("speedup_family", TEXT, "That family"),
        Column("note", TEXT, "The reason in full"),
    ),
    labels=(
        _LABEL,
        _CHECKED,
        Column("caveat", TEXT, "What is shown wherever the answer is"),
        Column("headline", TEXT, "Its kind of panel in the headline"),
        Column("heading", TEXT, "Its part of the headline", since=6),
        Column("first_experiment", TEXT, "The experiment that its panel shows", since=6),
    ),
    key=("theorem", "title", "algorithm", "claim", "experiment"),
)

_FITS = Table(
    "series, metric and claim",
    (
        *_SERIES,
        _METRIC,
        Column("role", TEXT, "`claim`; or `control`, where the baseline is held to a rival's bound and should fail"),
        Column("claim", TEXT, "The bound that it is tested against. A rival without one gets the first rival's"),
        Column("n_min", WHOLE, "The smallest size that was fitted"),
        Column("n_max", WHOLE, "The largest"),
        Column("sizes", WHOLE, "How many sizes were fitted"),
        Column("slope", NUMBER, "The slope of log(value) against log(n), by least squares"),
        Column("slope_low", NUMBER, "The lower end of its 95% confidence interval"),
        Column("slope_high", NUMBER, "The upper end"),
        Column("expected_slope", NUMBER, "The claim's own slope over the same sizes"),
        Column("tail_slope", NUMBER, "The slope over the upper half of the sizes", since=2),
        Column("verdict", TEXT, "`tight`: it grows like the claim; `holds`: no faster; `exceeds`; or `inconclusive`"),
        Column("reason", TEXT, "Why it is no plain pass, in a few fixed words", since=5),
        Column("note", TEXT, "The reason in full"),
        Column("flag", TEXT, "It marks a control that should fail and does not, or a step whose cost drifts"),
        Column("drift", NUMBER, "The greatest cost of a counted step over the least, among the fitted sizes"),
        Column("per_step_first", NUMBER, "The cost of a counted step at `n_min`", "the metric's", since=2),
        Column("per_step_last", NUMBER, "The same at `n_max`", "the metric's", since=2),
        Column("misses_per_step_first", NUMBER, "Valgrind's simulated cache misses per step, at `n_min`", since=3),
        Column("misses_per_step_last", NUMBER, "The same at `n_max`", since=3),
        _CHECKED,
    ),
    labels=(
        _TITLE,
        _THEOREM,
        _K,
        _BASELINE,
        _ORIGIN,
        _LABEL,
        Column("problem", TEXT, "The problem's name in the config", since=3),
        Column("figure", TEXT, "The figure that shows it", since=2),
        Column("baseline_claim", TEXT, "The baseline's own bound", since=3),
        Column("departure", TEXT, "How the method departs from the paper"),
        Column("has_claim", TRUTH, "Whether it answers for a claim of its own", since=6),
    ),
    key=("experiment", "algorithm"),
)

_TIMINGS = Table(
    "measured value, or instance without one",
    (
        *_SERIES,
        _N,
        Column("seed", WHOLE, "The seed of the instance"),
        _STATUS,
        Column("seconds", NUMBER, "The time of one call, or of one move", "s"),
        Column("work", NUMBER, "The steps that the method counted", "steps"),
        Column("peak_bytes", WHOLE, "The most memory that a separate call used at once", "bytes"),
        _RESULT,
        Column("overhead_seconds", NUMBER, "The time of the same call on a trivial instance", "s"),
        Column("overhead_work", NUMBER, "Its steps", "steps"),
        Column("overhead_peak_bytes", WHOLE, "Its memory", "bytes"),
        _WHY,
        Column("round", WHOLE, "The round of timing, from 0", since=2),
        Column("clock", TEXT, "`cpu` or `wall`", since=2),
        Column("instructions", NUMBER, "Machine instructions, as Valgrind counts them", "instructions", since=2),
        Column("overhead_instructions", NUMBER, "Those of the trivial instance", "instructions", since=2),
        Column("instance", TEXT, "A checksum of the input", since=3),
        Column("cache_misses", NUMBER, "Valgrind's simulated cache misses", "misses", since=3),
        Column("unchecked", TRUTH, "Whether it is a user's result that no other method could check", since=5),
    ),
)

_CROSSOVERS = Table(
    "method and family, against the baseline",
    (
        _EXPERIMENT,
        _ALGORITHM,
        _BASELINE,
        _FAMILY,
        _PHASE,
        Column("crossover_n", NUMBER, "`crossover_high`; or a rough guide, if it is extrapolated"),
        Column("extrapolated", TRUTH, "Whether the method was still behind at the largest size"),
        Column("speedup", NUMBER, "The baseline's time over the method's, at `speedup_n`"),
        _SPEEDUP_N,
        Column("payoff_moves", NUMBER, "After how many moves the set-up has paid off, at that size", "moves"),
        Column("note", TEXT, "Why there is no crossover"),
        Column("speedup_slope", NUMBER, "The slope of the speed-up", since=2),
        Column("speedup_slope_low", NUMBER, "The lower end of its 95% confidence interval", since=2),
        Column("speedup_slope_high", NUMBER, "The upper end", since=2),
        Column("expected_speedup_slope", NUMBER, "The slope that the two bounds predict", since=2),
        Column("crossover_low", WHOLE, "The last size at which the method is behind", since=3),
        Column("crossover_high", WHOLE, "The first size from which it stays ahead", since=3),
    ),
)

_SCALING = Table(
    "point that a slope was fitted to",
    (*_SERIES, _METRIC, _N, Column("value", NUMBER, "The metric at that size, less the overhead", "the metric's")),
)

_DEGREES = Table(
    "k and plain program for the best k-move",
    (
        _K,
        _ALGORITHM,
        Column("scope", TEXT, "`whole`, or `one signature` where only the hardest kind of k-move was counted"),
        Column("degree", WHOLE, "The exact degree of its count of steps, which is a polynomial in n"),
        Column("claimed_degree", WHOLE, "The degree that its bound claims"),
        Column("n_min", WHOLE, "The smallest size that was counted"),
        Column("n_max", WHOLE, "The largest"),
        _ORIGIN,
    ),
)

_LEVELS = Table(
    "level of Voronoi diagrams in Theorem 1's method, by family and size",
    (
        _EXPERIMENT,
        _FAMILY,
        _N,
        Column("level_size", WHOLE, "The number of points that each diagram of this level serves"),
        Column("diagrams", WHOLE, "How many diagrams the level built"),
        Column("sites", WHOLE, "The points in all of them"),
        Column("steps", WHOLE, "The steps of building and querying them", "steps"),
        Column("builds", WHOLE, "The builds behind `steps_per_site`. Large diagrams are built again, in other orders"),
        Column("steps_per_site", NUMBER, "The mean cost of a point", "steps"),
    ),
)

_FILES = Table(
    "file of yours, problem and method",
    (
        Column("file", TEXT, "As the config names it"),
        _N,
        Column("problem", TEXT, "What was solved on it"),
        _ALGORITHM,
        _STATUS,
        Column("seconds", NUMBER, "The median time of a call", "s"),
        _RESULT,
        _WHY,
    ),
)

# In the order in which one reads them.
TABLES = {
    "answers": _ANSWERS,
    "fits": _FITS,
    "scaling": _SCALING,
    "timings": _TIMINGS,
    "crossovers": _CROSSOVERS,
    "degrees": _DEGREES,
    "levels": _LEVELS,
    "files": _FILES,
}
