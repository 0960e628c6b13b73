cores: all
scheduler: greedy
# A wrong answer fails one job; the tables and plots are still made.
keep-going: true
# A killed run resumes by itself. The workflow holds a lock of its own, which the system frees.
rerun-incomplete: true
nolock: true
show-failed-logs: true
quiet: [host, reason]
