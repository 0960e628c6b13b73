"""Judged runs of made-up timings, whose growth is known by construction."""

from itertools import product

from plans import make_plan

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.answers import answer_table
from finetsp.experiments.judging.results import read_results
from finetsp.experiments.judging.summary import judge_experiment
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.tables.storage import make_table, read_table, read_tables, write_table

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
    answers = answer_table((), *(read_table(folder, name) for name in ("fits", "crossovers")))
    write_table(folder, "answers", answers)
    (answer,) = answers.itertuples()
    return answer


def _timings_as_claimed(experiment):
    """A step takes a nanosecond, and a call ten more. Each family grows a little faster than the last."""
    phases = PROBLEMS[experiment.problem].phases
    for algorithm, (place, family), phase in product(experiment.algorithms, enumerate(experiment.families), phases):
        claims = algorithm.claims
        claim = claims.get("setup_claim" if phase == "setup" else "second_claim") or claims.get("claim", "n^2")
        for n in algorithm.subject.sizes:
            work = parse_claim(claim)(n) * n ** (0.01 * place)
            row = {"experiment": experiment.name, "algorithm": algorithm.name, "family": family.name, "phase": phase}
            row |= {"n": n, "seed": 0, "round": 0, "status": "ok", "work": work}
            yield row | {"seconds": 1e-8 + 1e-9 * work, "overhead_seconds": 1e-8}


def made_up_run(folder):
    """All our experiments, as if each method took what it claims."""
    plan, parts = make_plan("quick"), []
    for experiment in plan.experiments:
        parts.append(folder / "tables" / experiment.name)
        parts[-1].mkdir(parents=True)
        write_table(parts[-1], "timings", make_table("timings", list(_timings_as_claimed(experiment))))
        judge_experiment(experiment, parts[-1])
    tables = {name: read_tables(parts, name) for name in ("timings", "scaling", "fits", "crossovers")}
    tables["answers"] = answer_table(plan.questions, tables["fits"], tables["crossovers"])
    for name, table in tables.items():
        write_table(folder, name, table)
    return read_results(folder)
