# First: cc -O2 -o examples/distinct examples/distinct.c
experiments:
  distinct:
    sizes: {from: 1024, to: 524288, per_doubling: 2}
    input: [python3, make_numbers.py, "{n}", "{seed}"]
    same_output: true
    instructions: true  # Needs Valgrind.
    algorithms:
      sort: {command: [./distinct, sort], claim: n log n}
      pairs: {command: [./distinct, pairs], claim: n log n}  # A false claim, to see it rejected.
