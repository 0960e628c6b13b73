# The built-in experiments. README.md in this folder explains each key.

presets:
  smoke: {seeds: 1, budget_seconds: 0.03, timeout_seconds: 30, memory_gib: 4}
  quick: {seeds: 2, budget_seconds: 0.3, timeout_seconds: 60, memory_gib: 6}
  full: {seeds: 3, budget_seconds: 1.5, timeout_seconds: 180, memory_gib: 12}

experiments:
  pyramidal:
    title: Shortest pyramidal tour
    theorem: 1
    problem: pyramidal
    families: [uniform, clustered, shuffled, grid, line, strip, spiral, parabola, fan]
    sizes:
      smoke: {from: 512, to: 8192}
      quick: {from: 2048, to: 65536}
      full: {from: 4096, to: 1048576}  # Well above the scanned buffer of 128 sites.
    presets:
      full: {budget_seconds: 2.4}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n}
      voronoi: {claim: n log^2 n, memory_claim: n, budget_factor: 9}
      kdtree:
      auto:

  disk_union:
    title: Union of congruent disks
    theorem: 2
    problem: disk_union
    families: [uniform, dense, facing_arcs, sorted_arcs]
    sizes:
      smoke: {from: 1024, to: 16384}
      quick: {from: 2048, to: 131072}
      full: {from: 2048, to: 524288}
    algorithms:
      scan: {claim: n^2, memory_claim: n}
      disks: {claim: n log n, memory_claim: n}

  bottleneck_decision:
    title: Bottleneck decision, at and just below the optimum
    theorem: 3
    problem: bottleneck_decision
    families: [uniform, strip, facing_arcs, disjointness, emptying]
    sizes:
      smoke: {from: 1024, to: 16384}
      quick: {from: 2048, to: 65536, per_doubling: 2}
      full: {from: 2048, to: 262144, per_doubling: 2}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n}
      disks: {claim: n log n, memory_claim: n}

  bottleneck:
    title: Bottleneck pyramidal tour
    theorem: 4
    problem: bottleneck
    families: [uniform, shuffled, strip, facing_arcs, disjointness, emptying]
    sizes:
      smoke: {from: 512, to: 8192}
      quick: {from: 1024, to: 65536}
      full: {from: 4096, to: 524288}
    presets:
      quick: {budget_seconds: 0.5}
      full: {budget_seconds: 5}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n}
      voronoi: {claim: n log^3 n, memory_claim: n log n}
      bisection:

  triangle_reduction:
    title: 3-opt and negative triangles
    theorem: 5
    problem: triangle_reduction
    families: [euclidean_3_optimal, triangle_free_3_optimal]
    sizes:
      smoke: {from: 16, to: 64, per_doubling: 2}
      quick: {from: 64, to: 512, per_doubling: 2}
      full: {from: 64, to: 1626, per_doubling: 3}
    presets:  # Checking that an answer survives takes far longer than the reduction.
      full: {budget_seconds: 0.7}
    algorithms:
      negative_triangle: {claim: "comb(n, 3)", memory_claim: n^2}
      triangle_to_3opt: {claim: n^2, memory_claim: n^2}
      three_opt_to_triangle: {claim: n^2, memory_claim: n^2}

  best_3_move:
    title: Best 3-move
    theorem: 6
    problem: best_move
    k: 3
    families: &graphs [random_weights, euclidean, locally_optimal, triangle_reduction]
    sizes:
      smoke: {from: 64, to: 256, per_doubling: 2}
      quick: {from: 64, to: 1024, per_doubling: 2}
      full: {from: 64, to: 2048, per_doubling: 2}
    algorithms:
      enumerate: {claim: "comb(n, 3)", memory_claim: n^2}
      dp: {claim: "comb(n, 3)", memory_claim: n^2}
      pruned:

  best_4_move:
    title: Best 4-move
    theorem: 6
    problem: best_move
    k: 4
    families: *graphs
    sizes:
      smoke: {from: 24, to: 96, per_doubling: 2}
      quick: {from: 32, to: 512, per_doubling: 2}
      full: {from: 32, to: 1024, per_doubling: 3}
    algorithms:
      enumerate: {claim: "comb(n, 4)", memory_claim: n^2}
      dp: {claim: "comb(n, 3)", memory_claim: n^2}
      pruned:

  best_5_move:
    title: Best 5-move
    theorem: 6
    problem: best_move
    k: 5
    families: *graphs
    sizes:
      smoke: [16, 20, 24]
      quick: [24, 28, 32, 36, 40, 48, 56, 64, 80]
      full: [32, 36, 40, 44, 48, 56, 64, 80, 96, 112, 128, 144]
    presets:
      full: {budget_seconds: 2.5}
    algorithms:
      enumerate: {claim: "comb(n, 5)", memory_claim: n^2}
      dp: {claim: "comb(n, 4)", memory_claim: n^2}
      pruned:

  best_6_move:
    title: Best 6-move
    theorem: 6
    problem: best_move
    k: 6
    families: *graphs
    sizes:
      smoke: [8, 10, 12, 14, 16]
      quick: [12, 14, 16, 18, 20, 22, 24, 28]
      full: [14, 16, 18, 20, 22, 24, 26, 28, 32, 36, 40]
    algorithms:
      enumerate: {claim: "comb(n, 6)", memory_claim: n^2}
      dp: {claim: "comb(n, 5)", memory_claim: n^2}
      pruned:

  repeated_2opt:
    title: Repeated 2-opt
    theorem: 7
    problem: local_search
    k: 2
    families: &starts [euclidean, euclidean_nearest, random_weights, random_weights_nearest]
    sizes:
      smoke: {from: 64, to: 1024}
      quick: {from: 256, to: 2048, per_doubling: 2}
      full: {from: 256, to: 8192, per_doubling: 2}
    algorithms:
      rescan: {claim: n^2}
      trees: {claim: n log n, setup_claim: n^2, memory_claim: n^2}
      auto:

  repeated_3opt:
    title: Repeated 3-opt
    theorem: appendix
    problem: local_search
    k: 3
    families: *starts
    sizes:
      smoke: {from: 24, to: 96, per_doubling: 2}
      quick: {from: 48, to: 272, per_doubling: 2}
      full: {from: 64, to: 725, per_doubling: 2}
    presets:
      full: {budget_seconds: 2}
    algorithms:
      rescan: {claim: n^3}
      trees: {claim: n^2 log n, setup_claim: n^3, memory_claim: n^3}
      auto:

  planar_2opt:
    title: Planar 2-opt detection
    theorem: 8
    problem: planar
    k: 2
    families: &optima [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted]
    sizes:
      smoke: {from: 256, to: 4096}
      quick: {from: 1024, to: 65536}
      full: {from: 1024, to: 131072, per_doubling: 2}
    algorithms: &planar
      enumerate: {claim: n^2, memory_claim: n}
      lifted: {claim: n^(8/5), memory_claim: n}
      radius: {claim: n^(8/5), memory_claim: n}

  planar_2opt_spread:
    title: Planar 2-opt detection on exponentially many length scales
    theorem: 8
    problem: planar
    k: 2
    families: [many_scales, many_rings, doubling_line]
    sizes:  # Floating point ends doubling_line at n = 618, and the others near 40,000 and 62,000.
      smoke: {from: 64, to: 4096}
      quick: {from: 64, to: 16384, per_doubling: 2}
      full: {from: 64, to: 32768, per_doubling: 2}
    algorithms: *planar

  planar_3opt:
    title: Planar 3-opt detection
    theorem: 8
    problem: planar
    k: 3
    families: *optima
    sizes:
      smoke: {from: 64, to: 256, per_doubling: 2}
      quick: {from: 64, to: 2048}
      full: {from: 128, to: 8192, per_doubling: 2}
    algorithms:
      enumerate: {claim: n^3, memory_claim: n^2}
      lifted: {claim: n^(80/31), memory_claim: n^2}
      radius: {claim: n^(80/31), memory_claim: n}
