"""instances -> pyperf JSON -> timings.csv -> fits.csv -> plots and report. See config/README.md."""

from finetsp.experiments.planning.workflow import RUN_STEP, from_snakemake

jobs = from_snakemake(config, workflow.overwrite_configfiles, workflow.is_main_process)
OUT = jobs.results
TABLES = [f"{OUT}/{name}.csv" for name in ("timings", "files", "fits", "crossovers", "claims")]

localrules: all, collect, judge, verify, draw, report, plot


# Not a rule: as an input it would time everything again, and as an ancient one hide changes behind it.
onstart:
    jobs.compile_kernels()


rule all:
    input: TABLES, jobs.pictures, f"{OUT}/report.html", f"{OUT}/jobs/verified"


rule generate:
    output: f"{OUT}/instances/{{key}}.json"
    params: job=lambda wildcards: jobs.instances[wildcards.key].file
    message: "Generating instances: {wildcards.key}"
    resources:
        mem_mb=lambda wildcards: jobs.instances[wildcards.key].memory_mb,
        runtime=lambda wildcards: jobs.instances[wildcards.key].minutes,
    shell: "{RUN_STEP} {params.job}"


rule measure:
    input: lambda wildcards: jobs.measurements[wildcards.key].inputs
    output: f"{OUT}/raw/{{key}}.json"
    params: job=lambda wildcards: jobs.measurements[wildcards.key].file
    message: "Timing {wildcards.key}"
    threads: workflow.cores  # Alone on the machine.
    resources:
        mem_mb=lambda wildcards: jobs.measurements[wildcards.key].memory_mb,
        runtime=lambda wildcards: jobs.measurements[wildcards.key].minutes,
    shell: "{RUN_STEP} {params.job}"


rule collect:
    input: jobs.records
    output: TABLES[:2], f"{OUT}/machine.json"
    params: job=jobs.collect
    message: "Checking answers and collecting timings.csv"
    shell: "{RUN_STEP} {params.job}"


rule judge:
    input: TABLES[0]
    output: TABLES[2:]
    params: job=jobs.judge
    message: "Fitting slopes"
    shell: "{RUN_STEP} {params.job}"


rule draw:
    input: TABLES
    output: jobs.figures
    params: job=jobs.draw
    message: "Drawing the figures"
    shell: "{RUN_STEP} {params.job}"


rule plot:
    input: jobs.figures
    output: jobs.pictures
    params: job=jobs.publish
    message: "Putting the figures in plots/"
    shell: "{RUN_STEP} {params.job}"


rule report:
    input: TABLES, f"{OUT}/machine.json", jobs.figures
    output: f"{OUT}/report.html"
    params: job=jobs.report
    message: "Writing the report"
    shell: "{RUN_STEP} {params.job}"


rule verify:
    input: TABLES, f"{OUT}/report.html"
    output: f"{OUT}/jobs/verified"
    params: job=jobs.verify
    message: "Looking for wrong answers and crashes"
    shell: "{RUN_STEP} {params.job}"


onsuccess:
    jobs.announce()
