"""claims.csv: each claim's worst verdict over the families. Also the step that writes all three judged tables."""

from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.experiments.judging.crossovers import crossover_rows
from finetsp.experiments.judging.fit import VERDICTS
from finetsp.experiments.judging.series import claim_key, fit_experiment
from finetsp.experiments.planning.plan import Experiment
from finetsp.experiments.tables import make_table, read_table, write_table

_SLOPES = ("slope", "slope_low", "slope_high", "expected_slope")


def hardest(fits: pd.DataFrame) -> dict[str, Any]:
    """The fit with the worst verdict; among equals, the one that most outgrows its claim."""
    ranked = fits.assign(rank=fits.verdict.map(VERDICTS.index), room=fits.expected_slope - fits.slope)
    return dict(ranked.sort_values(["rank", "room"]).iloc[0]) if len(fits) else {}


def claim_rows(experiment: Experiment, fits: pd.DataFrame, crossovers: pd.DataFrame) -> list[dict[str, Any]]:
    rows = []
    for algorithm in experiment.rivals:
        name = algorithm.name
        own = fits[(fits.algorithm == name) & (fits.role == "claim")]
        memory = hardest(own[own.metric == "peak_bytes"]) if "memory_claim" in algorithm.claims else {}
        for (phase, _), series in own[own.metric != "peak_bytes"].groupby(["phase", "claim"], sort=False):
            if claim_key("seconds", phase) not in algorithm.claims:
                continue
            time, work = (hardest(series[series.metric == metric]) for metric in ("seconds", "work"))
            row = {
                key: time[key] for key in ("theorem", "experiment", "algorithm", "phase", "claim", "departure", "note")
            }
            row |= {key: time[key] for key in _SLOPES} | {f"work_{key}": work.get(key) for key in _SLOPES}
            row |= {"hardest_family": time["family"], "time_verdict": time["verdict"], "extrapolated": False}
            row |= {"work_family": work.get("family"), "work_verdict": work.get("verdict")}
            row |= {"memory_claim": memory.get("claim"), "memory_verdict": memory.get("verdict")}
            row["instructions_verdict"] = hardest(series[series.metric == "instructions"]).get("verdict")
            match = (crossovers.algorithm == name) & (crossovers.family == time["family"]) & (crossovers.phase == phase)
            for found in crossovers[match].to_dict("records"):
                row |= {key: found[key] for key in ("speedup", "speedup_n", "crossover_n", "extrapolated")}
            rows.append(row)
    return rows


def judge_experiment(experiment: Experiment, folder: Path) -> None:
    timings = read_table(folder, "timings")
    fits = make_table("fits", fit_experiment(experiment, timings))
    crossovers = make_table("crossovers", crossover_rows(experiment, timings))
    write_table(folder, "crossovers", crossovers)
    write_table(folder, "claims", make_table("claims", claim_rows(experiment, fits, crossovers)))
    write_table(folder, "fits", fits)
