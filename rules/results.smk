"""The cheap part: from the suites to tables, plots and the report. All of it follows from the file `settings`."""


rule settings:
    """A digest of the run's settings and of the whole package."""
    localrule: True
    output:
        "results/{preset}/settings",
    params:
        digest=lambda wildcards: run_of(wildcards).digest,
    shell:
        "echo {params.digest} > {output:q}"


rule levels:
    """Count the two logarithms of Theorem 1. Nothing is timed."""
    input:
        settings_file,
    output:
        "results/{preset}/tables/{experiment}/levels.csv",
    log:
        "results/{preset}/logs/levels/{experiment}.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).experiment(wildcards.experiment).levels),
    resources:
        mem_mb=2048,
        runtime=30,
    message:
        "count the levels of {wildcards.experiment}"
    shell:
        STEP + "levels {output:q} <<< {params.job:q} > {log:q} 2>&1"


rule degrees:
    """Find the exact degrees of the plain programs' steps. Nothing is timed."""
    input:
        settings_file,
    output:
        "results/{preset}/tables/{experiment}/degrees.csv",
    log:
        "results/{preset}/logs/degrees/{experiment}.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).experiment(wildcards.experiment).degrees),
    resources:
        mem_mb=2048,
        runtime=30,
    message:
        "count the degrees of {wildcards.experiment}"
    shell:
        STEP + "degrees {output:q} <<< {params.job:q} > {log:q} 2>&1"


rule judge:
    """Collect an experiment's suites into one table, fit the slopes, and give each claim its verdict."""
    localrule: True
    input:
        settings_file,
        lambda wildcards: run_of(wildcards).timed_files(wildcards.experiment),
    output:
        expand("results/{{preset}}/tables/{{experiment}}/{name}", name=JUDGED),
    log:
        "results/{preset}/logs/judge/{experiment}.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).experiment(wildcards.experiment)),
    message:
        "judge {wildcards.experiment}"
    shell:
        STEP + "judge results/{wildcards.preset} <<< {params.job:q} > {log:q} 2>&1"


rule gather:
    """Join the experiments' tables, and answer for each result."""
    localrule: True
    input:
        settings_file,
        tables_of_experiments,
        lambda wildcards: run_of(wildcards).timed_files("user.files"),
    output:
        report(expand("results/{{preset}}/{name}", name=GATHERED), category="Tables"),
    log:
        "results/{preset}/logs/gather.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).gathering),
    message:
        "gather the tables"
    shell:
        STEP + "gather results/{wildcards.preset} <<< {params.job:q} > {log:q} 2>&1"


rule further_table:
    """`gather` writes these tables too, but only if they have rows. This rule lets you name one as a target."""
    localrule: True
    input:
        "results/{preset}/answers.csv",
    output:
        "results/{preset}/{table}.csv",
    wildcard_constraints:
        table="|".join(FURTHER),
    params:
        job=lambda wildcards: as_json(run_of(wildcards).gathering),
    shell:
        STEP + "further-table {output:q} <<< {params.job:q}"


rule plot:
    localrule: True
    input:
        settings_file,
        tables=tables_of_figure,
    output:
        png=report("plots/{preset}/{figure}.png", category="Figures"),
        pdf="plots/{preset}/{figure}.pdf",
    log:
        "results/{preset}/logs/plot/{figure}.log",
    message:
        "plot {wildcards.figure}"
    shell:
        STEP + "plot {output.png:q} {input.tables:q} > {log:q} 2>&1"


rule redraw:
    """Draw a figure of a stored run, such as the published one. Nothing is timed."""
    localrule: True
    input:
        "results/{stored}/fits.csv",
    output:
        "plots/{stored}/{figure}.png",
    message:
        "plot {wildcards.figure}"
    shell:
        STEP + "plot {output:q} {input:q}"


rule report:
    """Write the page that holds the answer, the figures and the tables."""
    localrule: True
    input:
        settings_file,
        expand("results/{{preset}}/{name}", name=GATHERED),
        all_figures,
    output:
        "results/{preset}/report.html",
    log:
        "results/{preset}/logs/report.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).reporting),
    message:
        "write the report"
    shell:
        STEP + "report {output:q} plots/{wildcards.preset} <<< {params.job:q} > {log:q} 2>&1"


rule verify:
    """Fail on an edited table, a wrong answer or a crash. After the last two, the tables and plots are still made."""
    localrule: True
    input:
        "results/{preset}/report.html",
    output:
        touch("results/{preset}/verified"),
    log:
        "results/{preset}/logs/verify.log",
    shell:
        STEP + "verify results/{wildcards.preset} > {log:q} 2>&1"
