"""instances -> pyperf suites -> timings.csv -> fits.csv -> answers.csv -> plots and report. See config/README.md.

Only timing is dear. A timing job has a digest of its settings and of the timed code in the name of its output, so it
runs once for each. All later steps are cheap, and run again whenever the file `settings` changes.

Every rule runs one `finetsp step`, which reads the job's settings as JSON from its standard input.
"""

import sys

from finetsp.experiments.planning.jobs import as_json
from finetsp.experiments.planning.snakefile import Runs
from finetsp.experiments.tables.version import FURTHER, GATHERED, JUDGED


configfile: f"{workflow.current_basedir}/config/run.yaml"


# This checks the config against config/schema.yaml, and resolves it for each preset that a target names.
runs = Runs(config, f"{workflow.current_basedir}/config/config.yaml", workflow)


include: "rules/common.smk"


wildcard_constraints:
    preset="smoke|quick|full",
    stored=r"(?!(?:smoke|quick|full)/)[\w-]+",
    experiment=r"[\w-]+",
    family=r"[\w-]+",
    figure=r"[\w-]+",
    digest="[0-9a-f]{16}",


rule all:
    localrule: True
    input:
        everything,


rule headline:
    """Only the answers that the config marks as headlines."""
    localrule: True
    input:
        everything,


include: "rules/timing.smk"
include: "rules/results.smk"


onsuccess:
    for results in runs.to_announce():
        from finetsp.experiments.reporting.terminal import announce

        announce(results)
