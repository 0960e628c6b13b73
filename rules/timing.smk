"""The dear part: from a family of inputs to pyperf's suites."""


rule start:
    """Its output is newer in every run."""
    localrule: True
    output:
        touch("results/{preset}/started"),


rule compile:
    """Fill the kernel cache on all cores. Nothing needs it as input, so that compiling never retimes anything."""
    output:
        temp(touch("results/{preset}/compiled/{kernels}")),
    log:
        "results/{preset}/logs/compile/{kernels}.log",
    params:
        job=lambda wildcards: as_json(run_of(wildcards).first_calls[wildcards.kernels]),
    priority: 3
    resources:
        mem_mb=2048,
        runtime=30,
    message:
        "compile {wildcards.kernels}"
    shell:
        STEP + "compile <<< {params.job:q} > {log:q} 2>&1"


rule generate:
    """Write a family's instances, one per size and seed."""
    input:
        start_of_the_run,
    output:
        temp(directory("results/{preset}/instances/{experiment}/{family}/{digest}")),
    log:
        "results/{preset}/logs/generate/{experiment}/{family}/{digest}.log",
    params:
        job=lambda wildcards: as_json(timing_of(wildcards).job),
    priority: 2
    resources:
        mem_mb=lambda wildcards: timing_of(wildcards).memory_mb,
        runtime=lambda wildcards: timing_of(wildcards).minutes,
    message:
        "generate {wildcards.experiment} {wildcards.family}"
    shell:
        STEP + "generate {output:q} <<< {params.job:q} > {log:q} 2>&1"


rule measure:
    """Time an experiment's methods on one family, alone on the machine. A pyperf suite of each is beside the output."""
    input:
        instances,
    output:
        "results/{preset}/raw/{experiment}/{family}/{digest}.done",
    log:
        "results/{preset}/logs/measure/{experiment}/{family}/{digest}.log",
    params:
        job=lambda wildcards: as_json(timing_of(wildcards).job),
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=lambda wildcards: timing_of(wildcards).memory_mb,
        runtime=lambda wildcards: timing_of(wildcards).minutes,
    message:
        "measure {wildcards.experiment} {wildcards.family}"
    shell:
        STEP + "measure {input:q} {output:q} <<< {params.job:q} > {log:q} 2>&1"


rule measure_file:
    """Time every method that suits one of the user's files."""
    input:
        start_of_the_run,
    output:
        "results/{preset}/raw/user.files/{family}/{digest}.done",
    log:
        "results/{preset}/logs/measure/user.files/{family}/{digest}.log",
    params:
        job=lambda wildcards: as_json(timing_of(wildcards).job),
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=lambda wildcards: timing_of(wildcards).memory_mb,
        runtime=lambda wildcards: timing_of(wildcards).minutes,
    message:
        "measure one of your files"
    shell:
        STEP + "measure-file {output:q} <<< {params.job:q} > {log:q} 2>&1"
