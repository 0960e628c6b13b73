cores: all
scheduler: greedy
# A wrong answer fails one job; the tables and plots are still made.
keep-going: true
# A killed run resumes by itself. The workflow holds a lock of its own, which the system frees.
rerun-incomplete: true
nolock: true
# Whether a result is current is decided by the files in results/<preset>/plan.
rerun-triggers: [mtime]
# Snakemake would ignore a newer description whose checksum it remembers.
max-checksum-file-size: 0
show-failed-logs: true
quiet: [host, reason]
