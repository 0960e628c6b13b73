"""Input and parameter functions of the rules."""

STEP = "exec {sys.executable:q} -P -m finetsp step "  # With `exec`, a step ends when Snakemake does.


def run_of(wildcards):
    """The run of that preset. The first call locks its folder, and rewrites `settings` if that would now differ."""
    targets = workflow.dag_settings.targets
    is_headline = rules.headline.rule.name in targets and rules.all.rule.name not in targets
    return runs.of(wildcards.get("preset"), is_headline)


def timing_of(wildcards):
    """One experiment on one family, or one file of the user's. It is the same job whatever the targets are."""
    return run_of(wildcards).timing(wildcards.get("experiment", "user.files"), wildcards.family)


def settings_file(wildcards):
    return f"{run_of(wildcards).results}/settings"


def everything(wildcards):
    """Snakemake does not remake a missing file in the middle, so the target asks for each of them."""
    run = run_of(wildcards)
    return [
        *expand(f"{run.results}/compiled/{{kernels}}", kernels=run.kernels_to_compile()),
        *run.timed_files(),
        *expand(f"{run.results}/tables/{{experiment}}/{{name}}", experiment=run.experiments, name=JUDGED),
        *expand(f"plots/{run.preset}/{{figure}}.{{kind}}", figure=run.figures, kind=["png", "pdf"]),
        *expand(f"{run.results}/{{name}}", name=["settings", *GATHERED, "report.html", "verified"]),
    ]


def start_of_the_run(wildcards):
    """We do not guess what a user's code reads. Without `depends`, it is timed again in every run."""
    return [] if timing_of(wildcards).is_reusable else f"results/{wildcards.preset}/started"


def instances(wildcards):
    """Their date does not count once they are timed. If it never did, a killed job's leftovers would end the run."""
    path = "results/{preset}/instances/{experiment}/{family}/{digest}".format(**wildcards)
    return path if timing_of(wildcards).is_due else ancient(path)


def tables_of_experiments(wildcards):
    run = run_of(wildcards)
    paths = expand("{name}/{file}", name=run.experiments, file=JUDGED)
    paths += [f"{name}/levels.csv" for name, experiment in run.experiments.items() if experiment.levels]
    paths += [f"{name}/degrees.csv" for name, experiment in run.experiments.items() if experiment.degrees]
    return [f"{run.results}/tables/{path}" for path in paths]


def tables_of_figure(wildcards):
    """A figure shows some experiments, or else the whole run."""
    run = run_of(wildcards)
    experiments = run.experiments_of(wildcards.figure)
    if experiments:
        return expand(f"{run.results}/tables/{{name}}/{{file}}", name=experiments, file=JUDGED)
    return expand(f"{run.results}/{{name}}", name=GATHERED)


def all_figures(wildcards):
    return [f"plots/{wildcards.preset}/{figure}.png" for figure in run_of(wildcards).figures]
