"""plan -> instances -> pyperf suites -> timings.csv -> fits.csv -> plots and report. See config/README.md.

Reading the config describes each job in results/<preset>/plan. A description changes when the job's settings or
code do, and is the job's first input.
"""

import os
import sys

from finetsp.experiments.processes import PARENT_VARIABLE
from finetsp.experiments.planning.workflow import USER_FILES, from_snakemake

run = from_snakemake(config, workflow.overwrite_configfiles, workflow.is_main_process)
RESULTS, PLOTS = str(run.results), str(run.plots)
PLAN, LOGS = f"{RESULTS}/plan", f"{RESULTS}/logs"
EXPERIMENTS = [experiment.name for experiment in run.plan.experiments]
JUDGED = ["timings", "scaling", "fits", "crossovers", "claims", "races"]
TABLES = expand(f"{RESULTS}/{{table}}.csv", table=[*JUDGED, "answers", "levels", "degrees", "files"])
FINETSP = [sys.executable, "-P", "-m", "finetsp"]

# With no shell left between them, a step ends when Snakemake does, and never times beside the next run.
shell.prefix("exec ")
os.environ[PARENT_VARIABLE] = str(os.getpid())


include: "rules/common.smk"


localrules:
    all,
    headline,
    judge,
    gather,
    plot,
    overview,
    report,
    verify,


wildcard_constraints:
    experiment=r"[\w-]+",
    family=r"[\w-]+",
    figure=any_of(run.figures),
    overview=any_of(run.overviews),


rule all:
    input:
        expand(f"{RESULTS}/compiled/{{problem}}", problem=run.problems),
        expand(f"{PLOTS}/{{name}}.{{kind}}", name=[*run.figures, *run.overviews], kind=["png", "pdf"]),
        f"{RESULTS}/report.html",
        f"{RESULTS}/verified",


rule headline:
    """Only the answers that the config marks as headlines. Asking for this rule narrows the plan to them."""
    input:
        rules.all.input,


rule compile:
    """Fill the kernel cache on all cores. Nothing needs it as input, so that compiling never retimes anything."""
    input:
        f"{PLAN}/compile/{{problem}}.json",
    output:
        touch(f"{RESULTS}/compiled/{{problem}}"),
    log:
        f"{LOGS}/compile/{{problem}}.log",
    priority: 3
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "{FINETSP:q} step compile {input:q} > {log:q} 2>&1"


rule generate:
    """Write a family's instances, one per size and seed."""
    input:
        f"{PLAN}/measure/{{experiment}}/{{family}}.json",
    output:
        temp(directory(f"{RESULTS}/instances/{{experiment}}/{{family}}")),
    log:
        f"{LOGS}/generate/{{experiment}}/{{family}}.log",
    priority: 2
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "{FINETSP:q} step generate {input:q} {output:q} > {log:q} 2>&1"


rule measure:
    """Time all of an experiment's methods on one family, alone on the machine, into a pyperf suite each."""
    input:
        f"{PLAN}/measure/{{experiment}}/{{family}}.json",
        rules.generate.output,
    output:
        directory(f"{RESULTS}/raw/{{experiment}}/{{family}}"),
    log:
        f"{LOGS}/measure/{{experiment}}/{{family}}.log",
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "{FINETSP:q} step measure {input:q} {output:q} > {log:q} 2>&1"


rule measure_file:
    """Time every method that suits one of the user's files."""
    input:
        f"{PLAN}/measure/{USER_FILES}/{{family}}.json",
    output:
        directory(f"{RESULTS}/raw/{USER_FILES}/{{family}}"),
    log:
        f"{LOGS}/measure/{USER_FILES}/{{family}}.log",
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    shell:
        "{FINETSP:q} step measure-file {input:q} {output:q} > {log:q} 2>&1"


rule levels:
    """Count the two logarithms of Theorem 1. Nothing is timed."""
    input:
        f"{PLAN}/levels/{{experiment}}.json",
    output:
        f"{RESULTS}/tables/{{experiment}}/levels.csv",
    log:
        f"{LOGS}/levels/{{experiment}}.log",
    priority: 2
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "{FINETSP:q} step levels {input:q} {output:q} > {log:q} 2>&1"


rule degrees:
    """Find the exact degrees of the plain programs' steps. Nothing is timed."""
    input:
        f"{PLAN}/degrees/{{experiment}}.json",
    output:
        f"{RESULTS}/tables/{{experiment}}/degrees.csv",
    log:
        f"{LOGS}/degrees/{{experiment}}.log",
    priority: 2
    resources:
        mem_mb=2048,
        runtime=30,
    shell:
        "{FINETSP:q} step degrees {input:q} {output:q} > {log:q} 2>&1"


rule judge:
    """Collect an experiment's suites into one table, fit the slopes, and give each claim its verdict."""
    input:
        plan=f"{PLAN}/judge/{{experiment}}.json",
        suites=suites_of_experiment,
    output:
        expand(f"{RESULTS}/tables/{{experiment}}/{{table}}.csv", table=JUDGED, allow_missing=True),
    log:
        f"{LOGS}/judge/{{experiment}}.log",
    shell:
        "{FINETSP:q} step judge {input:q} {output[0]:q} > {log:q} 2>&1"


rule gather:
    """Join the experiments' tables."""
    input:
        plan=f"{PLAN}/gather.json",
        fits=expand(f"{RESULTS}/tables/{{experiment}}/fits.csv", experiment=EXPERIMENTS),
        files=suites(USER_FILES),
        levels=expand(f"{RESULTS}/tables/{{experiment}}/levels.csv", experiment=run.levels),
        degrees=expand(f"{RESULTS}/tables/{{experiment}}/degrees.csv", experiment=run.degrees),
    output:
        report(TABLES, category="Tables"),
        f"{RESULTS}/machine.json",
    log:
        f"{LOGS}/gather.log",
    shell:
        "{FINETSP:q} step gather {input.plan:q} {input.fits:q} {input.files:q} > {log:q} 2>&1"


rule plot:
    """Draw one experiment, or several that share a figure."""
    input:
        plan=f"{PLAN}/plot/{{figure}}.json",
        fits=fits_of_figure,
    output:
        png=report(f"{PLOTS}/{{figure}}.png", category="Experiments"),
        pdf=f"{PLOTS}/{{figure}}.pdf",
    log:
        f"{LOGS}/plot/{{figure}}.log",
    shell:
        "{FINETSP:q} step plot {input:q} {output.png:q} > {log:q} 2>&1"


rule overview:
    """Draw a figure of the whole run, such as the headline."""
    input:
        f"{PLAN}/plot/{{overview}}.json",
        f"{RESULTS}/fits.csv",
    output:
        png=report(f"{PLOTS}/{{overview}}.png", category="Answer"),
        pdf=f"{PLOTS}/{{overview}}.pdf",
    log:
        f"{LOGS}/plot/{{overview}}.log",
    shell:
        "{FINETSP:q} step plot {input:q} {output.png:q} > {log:q} 2>&1"


rule report:
    """Write the page that holds the answer, the figures and the tables."""
    input:
        plan=f"{PLAN}/report.json",
        tables=rules.gather.output,
        plots=expand(f"{PLOTS}/{{name}}.png", name=[*run.figures, *run.overviews]),
    output:
        f"{RESULTS}/report.html",
    log:
        f"{LOGS}/report.log",
    params:
        plots=lambda wildcards, input: os.path.dirname(input.plots[0]),
    shell:
        "{FINETSP:q} step report {input.plan:q} {params.plots:q} {output:q} > {log:q} 2>&1"


rule verify:
    """Fail on a stale result, a wrong answer or a crash. After the last two, the tables and plots are still made."""
    input:
        rules.report.output,
    output:
        touch(f"{RESULTS}/verified"),
    log:
        f"{LOGS}/verify.log",
    shell:
        "{FINETSP:q} step verify {input:q} > {log:q} 2>&1"


onsuccess:
    if run.announces and (run.results / "report.html").exists():
        from finetsp.experiments.reporting.terminal import announce

        announce(run.results)
