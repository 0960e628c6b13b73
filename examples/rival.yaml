# First: cc -O2 -o examples/rival examples/rival.c -lm
experiments:
  rival:
    title: Shortest bitonic tour
    problem: bitonic
    families: [uniform, zigzag]
    sizes: {from: 2048, to: 16384, per_doubling: 2}
    algorithms:
      quadratic: {claim: n^2}
      sweep: {claim: n log n}
      in_c: {command: [./rival], claim: n^2, up_to: 16384}
