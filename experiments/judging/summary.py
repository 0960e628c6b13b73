"""The step that writes an experiment's judged tables."""

from pathlib import Path

from finetsp.experiments.judging.collect import collect
from finetsp.experiments.judging.crossovers import crossover_rows
from finetsp.experiments.judging.scaling import scaling_table
from finetsp.experiments.judging.series import fit_experiment
from finetsp.experiments.planning.experiment import Experiment
from finetsp.experiments.tables.storage import make_table, read_table, write_table


def judge_experiment(experiment: Experiment, folder: Path) -> None:
    timings = read_table(folder, "timings")
    fits = make_table("fits", fit_experiment(experiment, timings))
    crossovers = make_table("crossovers", crossover_rows(experiment, timings))
    write_table(folder, "scaling", scaling_table(timings, fits))
    write_table(folder, "crossovers", crossovers)
    write_table(folder, "fits", fits)


def judge_suites(experiment: Experiment, results: Path) -> None:
    folder = results / "tables" / experiment.name
    raw = [results / "raw" / experiment.name / family.name for family in experiment.families]
    folder.mkdir(parents=True, exist_ok=True)
    collect([algorithm.name for algorithm in experiment.algorithms], raw, folder)
    judge_experiment(experiment, folder)
