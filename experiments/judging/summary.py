"""claims.csv: each claim's worst verdict over the families. Also the step that writes an experiment's judged tables."""

from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.experiments.judging.collect import collect
from finetsp.experiments.judging.crossovers import crossover_rows, worst_speedup
from finetsp.experiments.judging.findings import finding, hardest
from finetsp.experiments.judging.scaling import scaling_table
from finetsp.experiments.judging.series import claim_key, fit_experiment
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.tables.storage import make_table, read_table, write_table

_SLOPES = ("slope", "slope_low", "slope_high", "expected_slope")


def _claim_row(series: pd.DataFrame, fits: pd.DataFrame, crossovers: pd.DataFrame) -> dict[str, Any]:
    """For the fits of one method, phase and claim."""
    time = hardest(series[series.metric == "seconds"])
    work = hardest(series[series.metric == "work"])
    row = {key: time[key] for key in ("theorem", "experiment", "algorithm", "phase", "claim", "departure", "note")}
    row |= {key: time[key] for key in _SLOPES}
    row |= {f"work_{key}": work.get(key) for key in _SLOPES}
    row |= {"hardest_family": time["family"], "time_verdict": time["verdict"]}
    row |= {"work_family": work.get("family"), "work_verdict": work.get("verdict")}
    row["instructions_verdict"] = hardest(series[series.metric == "instructions"]).get("verdict")
    row["answer"] = finding(series, fits).answer
    raced = (crossovers.algorithm == row["algorithm"]) & (crossovers.phase == row["phase"])
    return row | worst_speedup(crossovers[raced])


def claim_rows(experiment: Experiment, fits: pd.DataFrame, crossovers: pd.DataFrame) -> list[dict[str, Any]]:
    rows = []
    for algorithm in experiment.rivals:
        own = fits[(fits.algorithm == algorithm.name) & (fits.role == "claim")]
        memory = hardest(own[own.metric == "peak_bytes"]) if "memory_claim" in algorithm.claims else {}
        memory_columns = {"memory_claim": memory.get("claim"), "memory_verdict": memory.get("verdict")}
        for (phase, _), series in own[own.metric != "peak_bytes"].groupby(["phase", "claim"], sort=False):
            if claim_key("seconds", phase) in algorithm.claims:
                rows.append(_claim_row(series, fits, crossovers) | memory_columns)
    return rows


def judge_experiment(experiment: Experiment, folder: Path) -> None:
    timings = read_table(folder, "timings")
    fits = make_table("fits", fit_experiment(experiment, timings))
    crossovers = make_table("crossovers", crossover_rows(experiment, timings))
    write_table(folder, "scaling", scaling_table(timings, fits))
    write_table(folder, "crossovers", crossovers)
    write_table(folder, "claims", make_table("claims", claim_rows(experiment, fits, crossovers)))
    write_table(folder, "fits", fits)


def judge_suites(experiment: Experiment, results: Path) -> None:
    folder = results / "tables" / experiment.name
    raw = [results / "raw" / experiment.name / family.name for family in experiment.families]
    folder.mkdir(parents=True, exist_ok=True)
    collect([algorithm.name for algorithm in experiment.algorithms], raw, folder)
    judge_experiment(experiment, folder)
