"""Judged runs of made-up timings, whose growth is known by construction."""

from plans import make_plan

from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.summary import judge_experiment
from finetsp.experiments.tables.storage import make_table, read_table, write_table

SIZES = [2**power for power in range(8, 16)]
CONFIG = """experiments:
  trial:
    problem: pyramidal
    families: [uniform, fan]
    sizes: [256]
    algorithms:
      quadratic: {claim: n^2}
      kdtree: {claim: n}
"""


def series(algorithm, family, time, work, factor=1.0, sizes=SIZES):
    """Rows whose time and work are these powers of n. A work of None is not counted."""
    shared = {"experiment": "trial", "algorithm": algorithm, "family": family, "phase": "total", "status": "ok"}
    shared |= {"seed": 0, "round": 0}
    return [
        shared
        | {"n": n, "seconds": 1e-9 * factor * n**time, "work": work and round(n**work)}
        | {"answer": n + 0.5, "instance": f"sum-{n}"}
        for n in sizes
    ]


def judged(folder, *all_series):
    """Write every table of a run into the folder, and return its one answer."""
    folder.mkdir(exist_ok=True)
    (folder / "c.yaml").write_text(CONFIG)
    write_table(folder, "timings", make_table("timings", [row for rows in all_series for row in rows]))
    judge_experiment(make_plan("smoke", (), str(folder / "c.yaml")).experiments[0], folder)
    answers = answer_table((), *(read_table(folder, name) for name in ("fits", "crossovers", "claims")))
    write_table(folder, "answers", answers)
    (answer,) = answers.itertuples()
    return answer
