"""Input and resource functions of the Snakefile's rules."""


def any_of(names):
    return "|".join(names) or "(?!)"


def suites(experiment):
    return [f"{RESULTS}/raw/{name}/{family}" for name, family in run.timing if name == experiment]


def suites_of_experiment(wildcards):
    return suites(wildcards.experiment)


def fits_of_figure(wildcards):
    return [f"{RESULTS}/tables/{name}/fits.csv" for name in run.figures[wildcards.figure]]


def memory_mb(wildcards):
    return run.memory_mb(wildcards.get("experiment", USER_FILES), wildcards.family)


def minutes(wildcards):
    return run.minutes(wildcards.get("experiment", USER_FILES), wildcards.family)
