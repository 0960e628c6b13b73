"""Input and resource functions of the Snakefile's rules."""


def run_of(wildcards):
    return runs.of(wildcards.preset)


def description(key):
    """An input function for today's description of a job. The key may hold wildcards."""
    return lambda wildcards: run_of(wildcards).file_of(key.format(**wildcards))


def until_timed(pattern):
    """An input whose date no longer counts once the timing is there.

    It must not be `ancient` before. If a killed job left it behind, Snakemake would make it again and stop there.
    """

    def flagged(wildcards):
        path = pattern.format(**wildcards)
        if os.path.exists(run_of(wildcards).file_of(timing_key(wildcards))):
            return ancient(path)
        return path

    return flagged


def everything(wildcards):
    """Snakemake does not remake a missing file in the middle, so the target asks for each of them."""
    run = runs.of(runs.preset)
    note = run.reuse_note() if settings.get("announce", True) else ""
    if note:
        logger.info(note)
    return [
        *run.files(),
        *expand(f"{run.results}/compiled/{{problem}}", problem=run.names("compile")),
        *expand(f"{run.results}/tables/{{experiment}}/{{table}}.csv", experiment=run.names("judge"), table=JUDGED),
        *expand(f"plots/{runs.preset}/{{figure}}.{{kind}}", figure=run.figures, kind=["png", "pdf"]),
        *expand(f"{run.results}/{{table}}.csv", table=GATHERED),
        *expand(f"{run.results}/{{name}}", name=["machine.json", "report.html", "verified"]),
    ]


def timings_of_experiment(wildcards):
    return run_of(wildcards).files(f"measure/{wildcards.experiment}/")


def timings_of_files(wildcards):
    return run_of(wildcards).files(f"measure/{USER_FILES}/")


def tables_of_experiments(wildcards):
    run = run_of(wildcards)
    tables = {"judge": "fits", "levels": "levels", "degrees": "degrees"}
    return [f"{run.results}/tables/{name}/{table}.csv" for kind, table in tables.items() for name in run.names(kind)]


def fits_of_figure(wildcards):
    run = run_of(wildcards)
    experiments = run.figures.get(wildcards.figure, ())
    return [f"{run.results}/tables/{name}/fits.csv" for name in experiments] or f"{run.results}/fits.csv"


def category_of_figure(wildcards):
    return "Experiments" if run_of(wildcards).figures[wildcards.figure] else "Answer"


def all_figures(wildcards):
    return [f"plots/{wildcards.preset}/{figure}.png" for figure in run_of(wildcards).figures]


def timing_key(wildcards):
    return f"measure/{wildcards.get('experiment', USER_FILES)}/{wildcards.family}"


def timing_job(wildcards):
    return run_of(wildcards).timing[timing_key(wildcards)]


def memory_mb(wildcards):
    return int(1024 * (timing_job(wildcards).limits.memory_gib + 1))


def minutes(wildcards):
    return allowed_minutes(timing_job(wildcards))
