"""instances -> pyperf JSON -> timings.csv -> fits.csv -> plots and report. See config/README.md."""

from finetsp.experiments.workflow import RUN_STEP, from_snakemake

jobs = from_snakemake(config, workflow.overwrite_configfiles, workflow.is_main_process)
OUT = jobs.results
TABLES = [f"{OUT}/{name}.csv" for name in ("timings", "files", "fits", "crossovers", "claims")]
COMPILED = f"{OUT}/jobs/compiled"

localrules: all, collect, judge, verify, report, plot


rule all:
    input: TABLES, jobs.pictures, f"{OUT}/report.html", f"{OUT}/jobs/verified"


rule compile:
    output: COMPILED
    params: job=jobs.compile
    message: "Compiling kernels. The first time, this takes a minute or two."
    resources: mem_mb=4096, runtime=30
    shell: "{RUN_STEP} {params.job}"


rule generate:
    input: ancient(COMPILED)
    output: f"{OUT}/instances/{{key}}.json"
    params: job=lambda wildcards: jobs.instances[wildcards.key].file
    message: "Generating instances: {wildcards.key}"
    resources:
        mem_mb=lambda wildcards: jobs.instances[wildcards.key].memory_mb,
        runtime=lambda wildcards: jobs.instances[wildcards.key].minutes,
    shell: "{RUN_STEP} {params.job}"


rule measure:
    input: ancient(COMPILED), lambda wildcards: jobs.measurements[wildcards.key].inputs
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


rule plot:
    input: TABLES
    output: jobs.pictures
    params: job=jobs.draw
    message: "Drawing plots"
    shell: "{RUN_STEP} {params.job}"


rule report:
    input: TABLES, f"{OUT}/machine.json", [ancient(picture) for picture in jobs.pictures]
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
