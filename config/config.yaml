# The built-in experiments. README.md in this folder explains each key.

presets:
  smoke: {seeds: 1, budget_seconds: 0.05, timeout_seconds: 15, memory_gib: 4}
  quick: {seeds: 2, budget_seconds: 0.4, timeout_seconds: 60, memory_gib: 6}
  full: {seeds: 3, budget_seconds: 2.5, timeout_seconds: 180, memory_gib: 12}

experiments:
  pyramidal:
    title: Shortest pyramidal tour
    theorem: 1
    problem: pyramidal
    families: [uniform, clustered, shuffled, grid, line, strip, spiral, parabola, fan]
    sizes:
      smoke: {from: 1024, to: 16384}
      quick: {from: 1024, to: 131072, per_doubling: 1}
      full: {from: 2048, to: 524288}
    presets:
      quick: {budget_seconds: 0.8}
      full: {budget_seconds: 8}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n}
      voronoi: {claim: n log^2 n, memory_claim: n}
      kdtree:
      auto:

  best_4_move:
    title: Best 4-move
    theorem: 6
    problem: best_move
    k: 4
    families: [random_weights, euclidean, locally_optimal]
    sizes:
      smoke: {from: 32, to: 128, per_doubling: 2}
      quick: {from: 32, to: 512, per_doubling: 2}
      full: {from: 32, to: 1024, per_doubling: 2}
    algorithms:
      enumerate: {claim: "comb(n, 4)", memory_claim: n^2}
      dp: {claim: "comb(n, 3)", memory_claim: n^2}

  planar_2opt:
    title: Planar 2-opt detection
    theorem: 8
    problem: planar
    k: 2
    families: [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted]
    sizes:
      smoke: {from: 512, to: 8192}
      quick: {from: 1024, to: 65536}
      full: {from: 1024, to: 131072}
    algorithms:
      enumerate: {claim: n^2, memory_claim: n}
      lifted: {claim: n^(8/5), memory_claim: n}
      radius: {claim: n^(8/5), memory_claim: n}
