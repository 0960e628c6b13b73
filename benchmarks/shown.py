"""The comparisons of benchmarks.csv that the manual shows, and what it calls them."""

from typing import NamedTuple


class Race(NamedTuple):
    task: str
    method: str
    rival: str


# Shown by our time alone.
TASKS = {
    "bitonic_tour / numpy.argsort of x": "Shortest bitonic tour",
    "auto / best other: pyramidal": "Shortest pyramidal tour",
    "auto / best other: bottleneck": "Pyramidal tour with the shortest longest edge",
    "greedy and first descent, k = 2 / cap": "Build a 2-optimal tour",
    "greedy and first descent, k = 3 / cap": "Build a 3-optimal tour",
    "greedy and first descent, k = 4 / cap": "Build a 4-optimal tour",
    "check, k = 3 / cap": "Check a tour for 3-moves",
    "check, k = 4 / cap": "Check a tour for 4-moves",
    "best_move, k = 4 / cap": "Best 4-move",
    "best_move, k = 5 / cap": "Best 5-move",
    "best_move, k = 7 / cap": "Best 7-move",
    "read_instance / numpy.loadtxt": "Read a file",
    "first use of improve / cap": "The first `finetsp improve`, which compiles",
}

_DESCENT = "greedy and first descent"
PEERS = {
    f"{_DESCENT}, k = 2 / Concorde's kdtree -Z": Race("Greedy tour, then 2-opt", "`auto`", "Concorde's 2-opt"),
    f"{_DESCENT}, k = 3 / Concorde's kdtree -X": Race("Greedy tour, then 3-opt", "`auto`", "Concorde's 3-opt"),
    f"{_DESCENT}, until the tour is as short / Concorde's kdtree -X": Race(
        "The same, until ours is as short", "`auto`", "Concorde's 3-opt"
    ),
    f"{_DESCENT}, k = 3 / Concorde's linkern -I 2 -R 0": Race(
        "Greedy tour, then 3-opt", "`auto`", "Concorde's Lin-Kernighan, without kicks"
    ),
    "first descent, k = 2 / python-tsp": Race("2-opt", "`auto`", "python-tsp"),
    "first descent, k = 2 / R's TSP": Race("2-opt", "`auto`", "R's TSP"),
    "enumerate, k = 3 / KoptLS": Race("Best 3-move", "`enumerate`", "KoptLS's enumeration"),
    "auto, k = 3 / KoptLS": Race("Best 3-move", "`auto`", "KoptLS's own method"),
    "dp, k = 4 / KoptLS": Race("Best 4-move", "`dp`", "KoptLS's version of the paper's method"),
    "auto, k = 4 / KoptLS": Race("Best 4-move", "`auto`", "KoptLS's own methods"),
    "auto, k = 4 / KoptLS, on optimal tours": Race("Best 4-move, on optimal tours", "`auto`", "KoptLS's own methods"),
    "sweep / C++ quadratic": Race("Shortest bitonic tour", "`sweep`", "The classic method in C++"),
    "quadratic / C++ quadratic": Race("Shortest bitonic tour", "`quadratic`", "The classic method in C++"),
    "sweep / CGAL": Race("Shortest bitonic tour", "`sweep`", "CGAL's Voronoi diagrams"),
}
