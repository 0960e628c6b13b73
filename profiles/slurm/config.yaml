# The same workflow on a Slurm cluster. See docs/cluster.md.
executor: slurm
jobs: 50
cores: 1
scheduler: greedy
keep-going: true
rerun-incomplete: true
nolock: true
latency-wait: 30
set-resources:
  measure:
    slurm_extra: "'--exclusive'"
  measure_file:
    slurm_extra: "'--exclusive'"
show-failed-logs: true
quiet: [host, reason]
