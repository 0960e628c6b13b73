"""levels.csv: the two logarithms in Theorem 1's n log² n, each counted by itself.

The method keeps its points in Voronoi diagrams whose sizes double from level to level. The first logarithm is the
number of diagrams that a point enters. The second is what one diagram costs for each of its points.
"""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.plane import scaled_plane
from finetsp.algorithms.pyramidal import voronoi
from finetsp.algorithms.pyramidal.logarithmic import solve_with
from finetsp.algorithms.pyramidal.small_levels import BUFFER
from finetsp.algorithms.pyramidal.table import Table
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.meter import counting
from finetsp.experiments.planning.jobs import LevelsJob, Named
from finetsp.experiments.problems.generating import make_instance
from finetsp.experiments.tables.storage import make_table, write_table

_FEWEST_BUILDS = 6  # A diagram's cost depends on its random order, so the few of the top levels are built again.


@dataclass
class _Level:
    diagrams: int = 0
    sites: int = 0
    steps: int = 0
    builds: int = 0  # These three include the repeats.
    built_sites: int = 0
    built_steps: int = 0


def _levels_of(points: Array, fewest_builds: int) -> dict[int, _Level]:
    """Run the method, with its smallest levels in the open too. A level is named by the rows that it serves."""
    levels: dict[int, _Level] = defaultdict(_Level)
    rng = np.random.default_rng(0)

    def build(table: Table, sites: Array, rows: Array, level: _Level) -> tuple[tuple[Array, Array], int]:
        with counting() as tally:
            found = voronoi.search(table, sites, rows)
        level.builds += 1
        level.built_sites += len(sites)
        level.built_steps += tally.steps
        return found, tally.steps

    def search(table: Table, sites: Array, rows: Array) -> tuple[Array, Array]:
        first_row = int(rows[0])
        size = first_row & -first_row
        level = levels[size]
        found, steps = build(table, sites, rows, level)
        level.diagrams += 1
        level.sites += len(sites)
        level.steps += steps
        diagrams_in_all = max(1, len(points) // (2 * size))
        for _ in range(1, fewest_builds // diagrams_in_all):
            build(table, rng.permutation(sites), rows, level)
        return found

    solve_with(scaled_plane(points), search, BUFFER)
    return levels


def count_levels(job: LevelsJob, folder: Path) -> None:
    rows: list[dict[str, Any]] = []
    for family in job.families:
        for n in job.sizes:
            points = make_instance("pyramidal", None, Named(family), n, 0)["points"]
            fewest_builds = _FEWEST_BUILDS if n == job.sizes[-1] else 1
            for size, level in sorted(_levels_of(points, fewest_builds).items()):
                row = {"experiment": job.experiment, "family": family, "n": n, "level_size": size}
                row |= {"diagrams": level.diagrams, "sites": level.sites, "steps": level.steps}
                rows.append(row | {"builds": level.builds, "steps_per_site": level.built_steps / level.built_sites})
    write_table(folder, "levels", make_table("levels", rows))
