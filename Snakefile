"""instances -> pyperf suites -> timings.csv -> fits.csv -> answers.csv -> plots and report. See config/README.md.

Each job reads a description of its settings and its code, whose digest is in the file's name. So a change asks for a
file that is missing, and Snakemake makes it and all that follows from it.
"""

import os
import sys
from pathlib import Path

from snakemake.utils import validate

from finetsp.experiments.planning.config_file import BUILT_IN, SCHEMA
from finetsp.experiments.planning.durations import allowed_minutes
from finetsp.experiments.planning.folder import bring_dates_back, lock_folder
from finetsp.experiments.planning.run import USER_FILES
from finetsp.experiments.planning.snakefile import Runs, one_line_for_bad_input, snakemakes_config
from finetsp.experiments.processes import PARENT_VARIABLE
from finetsp.experiments.tables.version import GATHERED, JUDGED


configfile: str(BUILT_IN.with_name("run.yaml"))


with one_line_for_bad_input():
    settings = snakemakes_config(config, workflow.overwrite_configfiles)
with one_line_for_bad_input(settings):
    validate(settings.values, str(SCHEMA))
    runs = Runs(settings, asked_for=lambda: workflow.dag_settings.targets if workflow.dag_settings else ())

# With no shell left between them, a step ends when Snakemake does, and never times beside the next run.
os.environ[PARENT_VARIABLE] = str(os.getpid())
held = []  # The folder's lock, for as long as this process lives.


include: "rules/common.smk"


wildcard_constraints:
    preset="smoke|quick|full",
    experiment=r"[\w-]+",
    family=r"[\w-]+",
    figure=r"[\w-]+",
    digest="[0-9a-f]{16}",


localrules:
    all,
    headline,
    describe,
    judge,
    gather,
    plot,
    report,
    verify,


rule all:
    input:
        everything,


rule headline:
    """Only the answers that the config marks as headlines."""
    input:
        everything,


rule describe:
    """Write a job's settings and the digest of its code, and delete its earlier descriptions."""
    output:
        "results/{preset}/plan/{job}/{digest}.json",
    log:
        "results/{preset}/logs/describe/{job}/{digest}.log",
    params:
        text=lambda wildcards: run_of(wildcards).description(wildcards.job).text,
    shell:
        "exec {sys.executable:q} -P -m finetsp step describe {params.text:q} {output:q} > {log:q} 2>&1"


rule compile:
    """Fill the kernel cache on all cores. Nothing needs it as input, so that compiling never retimes anything."""
    input:
        description("compile/{problem}"),
    output:
        touch("results/{preset}/compiled/{problem}"),
    log:
        "results/{preset}/logs/compile/{problem}.log",
    priority: 3
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "exec {sys.executable:q} -P -m finetsp step compile {input:q} > {log:q} 2>&1"


rule generate:
    """Write a family's instances, one per size and seed."""
    input:
        until_timed("results/{preset}/plan/measure/{experiment}/{family}/{digest}.json"),
    output:
        temp(directory("results/{preset}/instances/{experiment}/{family}/{digest}")),
    log:
        "results/{preset}/logs/generate/{experiment}/{family}/{digest}.log",
    priority: 2
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "exec {sys.executable:q} -P -m finetsp step generate {input:q} {output:q} > {log:q} 2>&1"


rule measure:
    """Time all of an experiment's methods on one family, alone on the machine, into a pyperf suite each.

    The output is a receipt for the suites beside it. Its name has the description's digest, so no date can retime it.
    """
    input:
        until_timed("results/{preset}/plan/measure/{experiment}/{family}/{digest}.json"),
        until_timed("results/{preset}/instances/{experiment}/{family}/{digest}"),
    output:
        "results/{preset}/raw/{experiment}/{family}/{digest}.receipt",
    log:
        "results/{preset}/logs/measure/{experiment}/{family}/{digest}.log",
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "exec {sys.executable:q} -P -m finetsp step measure {input:q} {output:q} > {log:q} 2>&1"


rule measure_file:
    """Time every method that suits one of the user's files."""
    input:
        until_timed(f"results/{{preset}}/plan/measure/{USER_FILES}/{{family}}/{{digest}}.json"),
    output:
        f"results/{{preset}}/raw/{USER_FILES}/{{family}}/{{digest}}.receipt",
    log:
        f"results/{{preset}}/logs/measure/{USER_FILES}/{{family}}/{{digest}}.log",
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "exec {sys.executable:q} -P -m finetsp step measure-file {input:q} {output:q} > {log:q} 2>&1"


rule levels:
    """Count the two logarithms of Theorem 1. Nothing is timed."""
    input:
        description("levels/{experiment}"),
    output:
        "results/{preset}/tables/{experiment}/levels.csv",
    log:
        "results/{preset}/logs/levels/{experiment}.log",
    priority: 2
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "exec {sys.executable:q} -P -m finetsp step levels {input:q} {output:q} > {log:q} 2>&1"


rule degrees:
    """Find the exact degrees of the plain programs' steps. Nothing is timed."""
    input:
        description("degrees/{experiment}"),
    output:
        "results/{preset}/tables/{experiment}/degrees.csv",
    log:
        "results/{preset}/logs/degrees/{experiment}.log",
    priority: 2
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "exec {sys.executable:q} -P -m finetsp step degrees {input:q} {output:q} > {log:q} 2>&1"


rule judge:
    """Collect an experiment's suites into one table, fit the slopes, and give each claim its verdict."""
    input:
        description("judge/{experiment}"),
        timings_of_experiment,
    output:
        expand("results/{{preset}}/tables/{{experiment}}/{table}.csv", table=JUDGED),
    log:
        "results/{preset}/logs/judge/{experiment}.log",
    shell:
        "exec {sys.executable:q} -P -m finetsp step judge {input:q} > {log:q} 2>&1"


rule gather:
    """Join the experiments' tables, and answer for each result."""
    input:
        description("gather"),
        tables_of_experiments,
        timings_of_files,
    output:
        report(expand("results/{{preset}}/{table}.csv", table=GATHERED), category="Tables"),
        "results/{preset}/machine.json",
    log:
        "results/{preset}/logs/gather.log",
    shell:
        "exec {sys.executable:q} -P -m finetsp step gather {input:q} > {log:q} 2>&1"


rule plot:
    """Draw one experiment, or several that share a figure, or a figure of the whole run."""
    input:
        description("plot/{figure}"),
        fits_of_figure,
    output:
        png=report("plots/{preset}/{figure}.png", category=category_of_figure),
        pdf="plots/{preset}/{figure}.pdf",
    log:
        "results/{preset}/logs/plot/{figure}.log",
    shell:
        "exec {sys.executable:q} -P -m finetsp step plot {input:q} {output.png:q} > {log:q} 2>&1"


rule report:
    """Write the page that holds the answer, the figures and the tables."""
    input:
        description("report"),
        expand("results/{{preset}}/{table}.csv", table=GATHERED),
        "results/{preset}/machine.json",
        all_figures,
    output:
        "results/{preset}/report.html",
    log:
        "results/{preset}/logs/report.log",
    shell:
        "exec {sys.executable:q} -P -m finetsp step report {input:q} {output:q} > {log:q} 2>&1"


rule verify:
    """Fail on a stale result, a wrong answer or a crash. After the last two, the tables and plots are still made."""
    input:
        "results/{preset}/report.html",
    output:
        touch("results/{preset}/verified"),
    log:
        "results/{preset}/logs/verify.log",
    shell:
        "exec {sys.executable:q} -P -m finetsp step verify {input:q} > {log:q} 2>&1"


onstart:
    with one_line_for_bad_input():
        held.append(lock_folder(Path.cwd()))
    bring_dates_back(Path("results", runs.preset), Path("plots", runs.preset))


onsuccess:
    if settings.get("announce", True) and runs.of(runs.preset).is_complete():
        from finetsp.experiments.reporting.terminal import announce

        announce(runs.of(runs.preset).results)
