# The built-in experiments. README.md in this folder explains each key, and docs/method.md the sizes.

presets:
  smoke: {seeds: 1, rounds: 1, budget_seconds: 0.02, timeout_seconds: 30, memory_gib: 4}
  quick: {seeds: 1, rounds: 6, budget_seconds: 1, timeout_seconds: 60, memory_gib: 6}
  full: {seeds: 1, rounds: 6, budget_seconds: 2, timeout_seconds: 180, memory_gib: 12}

# Which method answers for which result. Each method is a row of answers.csv.
answers:
  - &paper {theorem: 1, title: Shortest pyramidal tour, claim: n log^2 n, experiments: [pyramidal], algorithms: [voronoi],
            headline: crossover, heading: The paper's three bounds}
  - {<<: *paper, theorem: 6, title: "Best 4-move, plain", claim: n^3, experiments: [plain_best_4_move], algorithms: [dp], headline: table}
  - {<<: *paper, theorem: 6, title: "Best 5-move, plain", claim: n^4, experiments: [plain_best_5_move], algorithms: [dp], headline: growth}
  - &detection
    <<: *paper
    theorem: 8
    title: Planar 2-opt detection
    claim: n^(8/5)
    experiments: [planar_2opt]
    algorithms: [lifted]
    headline: growth
    caveat: The statement of Theorem 8 is true, since this method is far faster. The paper's data structure is not built.
  - <<: *detection
    title: Counting improving 2-moves
    claim: n^(8/5) log n
    experiments: [planar_count]
    algorithms: [two_level]
    caveat: >-
      Only this stand-in shows the paper's exponent, and only for random tours of points spread evenly over a square.
      We allow it one logarithm, as the ε in the paper's n^(8/5+ε) does.
  - &ours {theorem: 1, title: Shortest bitonic tour, claim: n log n, experiments: [bitonic], algorithms: [sweep],
           headline: crossover, heading: Our own results}
  - {<<: *ours, theorem: 6, title: "Best 5-move, plain", claim: n^3, experiments: [plain_best_5_move], algorithms: [tandem], headline: growth}
  - {<<: *ours, theorem: 8, title: Planar 2-opt detection, experiments: [planar_2opt], algorithms: [lifted], headline: table}
  - {theorem: 2, title: Union of disks, claim: n log n, experiments: [disk_union], algorithms: [disks]}
  - {theorem: 3, title: Bottleneck decision, claim: n log n, experiments: [bottleneck_decision], algorithms: [disks]}
  - {theorem: 4, title: Bottleneck tour, claim: n log^3 n, experiments: [bottleneck], algorithms: [voronoi]}
  - &reduction {theorem: 5, title: 3-opt reductions, claim: n^2, experiments: [triangle_reduction_large], algorithms: [triangle_to_3opt],
                caveat: This is the cost of a reduction. No experiment can show that 3-opt needs cubic time.}
  - {<<: *reduction, experiments: [triangle_reduction], algorithms: [three_opt_to_triangle]}
  - {theorem: 6, title: "Best 3-move, plain", claim: n^3, experiments: [plain_best_3_move], algorithms: [dp, tandem]}
  - {theorem: 6, title: "Best 4-move, plain", claim: n^3, experiments: [plain_best_4_move], algorithms: [tandem]}
  - {theorem: 7, title: "Repeated 2-opt, per move", claim: n log n, experiments: [repeated_2opt], algorithms: [trees]}
  - {theorem: 7, title: "Repeated 3-opt, per move", claim: n^2 log n, experiments: [repeated_3opt], algorithms: [trees]}
  - {theorem: 8, title: Detection on many length scales, claim: n log n, experiments: [planar_2opt_spread], algorithms: [lifted]}
  - {theorem: 8, title: Planar 2-opt detection, claim: n log n, experiments: [planar_2opt_detour], algorithms: [detour]}
  - {theorem: 8, title: Best 2-move in the plane, claim: n log n, experiments: [planar_best_2_move], algorithms: [lifted]}
  - {theorem: 8, title: Planar 3-opt detection, claim: n^(80/31), experiments: [planar_3opt, planar_3opt_spread], algorithms: [lifted]}
  - {theorem: 8, title: Planar 3-opt detection, claim: n^2, experiments: [planar_3opt, planar_3opt_spread], algorithms: [lifted, detour]}

experiments:
  pyramidal:
    title: Shortest pyramidal tour
    theorem: 1
    problem: pyramidal
    families: [uniform, clustered, shuffled, grid, line, strip, spiral, parabola, fan, focus]
    sizes:  # Powers of two: the logarithmic method's time per point is a sawtooth between them.
      smoke: [256, 512, 1024, 2048, 4096]
      quick: {from: 512, to: 16384, per_doubling: 1}
      full: {from: 512, to: 32768, per_doubling: 1}
    presets:
      smoke: {families: [fan]}
      quick: {families: [uniform, fan]}
      full: {instructions: {voronoi: parabola}}
    levels:
      families: [strip, fan]
      sizes: {smoke: {from: 256, to: 1024}, quick: {from: 256, to: 16384}, full: {from: 256, to: 262144}}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n, up_to: all}
      voronoi: {claim: n log^2 n, memory_claim: n, up_to: all}

  bitonic:
    title: Shortest bitonic tour
    theorem: 1
    problem: bitonic
    families: [uniform, clustered, grid, strip, spiral, parabola, wall, zigzag]
    sizes: &long
      smoke: [256, 512, 1024, 2048, 4096]
      quick: {from: 1024, to: 65536, per_doubling: 2}
      full: {from: 1024, to: 262144, per_doubling: 2}
    presets: {smoke: {families: [zigzag]}, quick: {families: [uniform, zigzag]}}
    algorithms:
      quadratic: &square {claim: n^2, memory_claim: n, up_to: {smoke: all, quick: 8192, full: 32768}}
      sweep: &near_linear {claim: n log n, memory_claim: n, up_to: all}

  disk_union:
    title: Union of congruent disks
    theorem: 2
    problem: disk_union
    families: [uniform, dense, facing_arcs, sorted_arcs]
    sizes: *long
    presets:
      smoke: {families: [facing_arcs]}
      quick: {families: [uniform, facing_arcs]}
      full: {instructions: {disks: facing_arcs}}
    algorithms: {scan: *square, disks: *near_linear}

  bottleneck_decision:
    title: Bottleneck decision, at and just below the optimum
    theorem: 3
    problem: bottleneck_decision
    families: [uniform, strip, facing_arcs, disjointness, emptying, two_columns]
    sizes: *long
    presets:
      smoke: {families: [two_columns]}
      quick: {families: [facing_arcs, two_columns]}
      full: {instructions: {disks: disjointness}}
    algorithms: {quadratic: {<<: *square, up_to: 32768}, disks: *near_linear}

  bottleneck:
    title: Bottleneck pyramidal tour
    theorem: 4
    problem: bottleneck
    families: [uniform, shuffled, strip, facing_arcs, disjointness, emptying]
    sizes:  # Powers of two, as for Theorem 1.
      smoke: [256, 512, 1024, 2048, 4096]
      quick: {from: 1024, to: 32768, per_doubling: 1}
      full: {from: 1024, to: 65536, per_doubling: 1}
    presets:
      smoke: {families: [facing_arcs]}
      quick: {families: [uniform, facing_arcs]}
      full: {instructions: {voronoi: emptying}}
    algorithms:
      quadratic: {<<: *square, up_to: 32768}
      voronoi: {claim: n log^3 n, memory_claim: n log n, up_to: all}

  triangle_reduction: &triangles
    title: 3-opt and negative triangles
    theorem: 5
    problem: triangle_reduction
    families: [euclidean_3_optimal, triangle_free_3_optimal]
    sizes: {smoke: {from: 16, to: 64}, quick: &small_matrices {from: 64, to: 512, per_doubling: 4}, full: *small_matrices}
    presets:
      smoke: {families: [triangle_free_3_optimal]}
      full: {instructions: {triangle_to_3opt: euclidean_3_optimal, three_opt_to_triangle: euclidean_3_optimal}}
    algorithms:
      negative_triangle: &cubic {claim: "comb(n, 3)", memory_claim: n^2, up_to: all}
      triangle_to_3opt: &reducing {claim: n^2, memory_claim: n^2, up_to: all}
      three_opt_to_triangle: *reducing

  # triangle_to_3opt only copies numbers, so its time per number doubles as the matrices outgrow the caches.
  triangle_reduction_large:
    <<: *triangles
    title: From negative triangles to 3-opt, on matrices larger than the caches
    sizes: {smoke: {from: 16, to: 64}, quick: &large_matrices {from: 1218, to: 4300, per_doubling: 5}, full: *large_matrices}
    presets: {smoke: {families: [triangle_free_3_optimal]}, quick: {families: [triangle_free_3_optimal]}}
    algorithms: {negative_triangle: {<<: *cubic, up_to: 2200}, triangle_to_3opt: *reducing}

  # The plain programs, whose steps all cost the same.
  plain_best_3_move:
    title: Best 3-move, plain
    figure: plain_best_moves
    theorem: 6
    problem: plain_best_move
    k: 3
    families: [random_weights]
    sizes: {smoke: {from: 32, to: 81}, quick: {from: 24, to: 128, per_doubling: 4}, full: {from: 24, to: 256, per_doubling: 4}}
    algorithms:
      enumerate: {claim: "comb(n, 3)", up_to: all}
      dp: &third_power {claim: n^3, up_to: all}
      tandem: *third_power

  plain_best_4_move:
    title: Best 4-move, plain
    figure: plain_best_moves
    theorem: 6
    problem: plain_best_move
    k: 4
    families: [random_weights]
    sizes: {smoke: [12, 14, 16, 20, 24], quick: {from: 14, to: 68, per_doubling: 4}, full: {from: 14, to: 160, per_doubling: 4}}
    algorithms:
      enumerate: {claim: "comb(n, 4)", up_to: {smoke: all, quick: 34, full: 56}}
      dp: *third_power
      tandem: *third_power

  plain_best_5_move:
    title: Best 5-move, plain
    figure: plain_best_moves
    theorem: 6
    problem: plain_best_move
    k: 5
    families: [random_weights]
    sizes:
      smoke: [8, 9, 10, 11, 12]
      quick: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 22, 24, 26, 28, 32, 36]
      full: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 22, 24, 26, 28, 32, 36, 40, 48]
    degrees:  # For each k, the degree that the method's bound claims.
      enumerate: {3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9}
      dp: {3: 3, 4: 3, 5: 4, 6: 5, 7: 5, 8: 6, 9: 7}
      tandem: {3: 3, 4: 3, 5: 3, 6: 4, 7: 4, 8: 5, 9: 5}
    algorithms:
      enumerate: {claim: "comb(n, 5)", up_to: {smoke: all, quick: 18, full: 28}}
      dp: {claim: n^4, up_to: all}
      tandem: {claim: n^3, up_to: {smoke: all, quick: 26, full: all}}

  # The tuned programs are raced, and get no verdict: vector instructions hide one factor of n from the clock.
  best_3_move: &tuned
    title: Best 3-move, tuned
    theorem: 6
    problem: best_move
    k: 3
    families: [random_weights, euclidean, euclidean_3_optimal, locally_optimal, triangle_reduction]
    sizes: {smoke: [32, 64], quick: &three [64, 128, 256, 384, 512], full: *three}
    presets:
      smoke: {families: [triangle_reduction]}
      quick: {families: [random_weights], rounds: 3}
      full: {rounds: 3}
    algorithms: {enumerate: &raced {up_to: all}, dp: *raced, tandem: *raced, pruned: *raced}
  best_4_move: {<<: *tuned, title: "Best 4-move, tuned", k: 4, sizes: {smoke: [24, 32], quick: &four [32, 48, 64, 96, 128], full: *four}}
  best_5_move: {<<: *tuned, title: "Best 5-move, tuned", k: 5, sizes: {smoke: [12, 16], quick: &fives [16, 24, 32, 48, 64], full: *fives}}
  best_6_move:
    <<: *tuned
    title: Best 6-move, tuned
    k: 6
    sizes: {smoke: [8, 10], quick: &six [12, 16, 20, 24, 28], full: *six}
    presets: {smoke: {families: [triangle_reduction]}, quick: {families: [random_weights], on_request: true}, full: {rounds: 3}}

  repeated_2opt: &repeated
    title: Repeated 2-opt
    theorem: 7
    problem: local_search
    k: 2
    families: [euclidean, euclidean_nearest, random_weights, random_weights_nearest]
    sizes: {smoke: {from: 64, to: 256}, quick: &moved {from: 724, to: 4096, per_doubling: 4}, full: *moved}
    presets:
      smoke: {families: [random_weights_nearest]}
      quick: {families: [euclidean]}
      full: {instructions: {trees: euclidean}}
    algorithms:
      rescan: {claim: n^2, up_to: 2048}
      trees: {claim: n log n, setup_claim: n^2, memory_claim: n^2, up_to: all}

  repeated_3opt:
    <<: *repeated
    title: Repeated 3-opt
    theorem: appendix
    k: 3
    sizes: {smoke: {from: 24, to: 64}, quick: &moved_thrice {from: 160, to: 486, per_doubling: 5}, full: *moved_thrice}
    algorithms:
      rescan: {claim: n^3, up_to: all}
      trees: {claim: n^2 log n, setup_claim: n^3, memory_claim: n^3, up_to: all}

  planar_count:
    title: Counting improving 2-moves
    theorem: 8
    problem: planar_count
    families: [uniform, clustered]
    sizes:
      smoke: [256, 512, 1024, 2048, 4096]
      quick: {from: 2896, to: 23170}
      full: {from: 2896, to: 65536}
    presets: {smoke: {families: [uniform]}, quick: {families: [uniform]}}
    algorithms:
      enumerate: {<<: *square, up_to: all}
      two_level: {claim: n^(8/5) log n, memory_claim: n, up_to: all}

  planar_count_hub:
    title: Counting, on uneven points
    theorem: 8
    problem: planar_count
    figure: planar_count
    headline: true
    families: [hub, rectangle]
    sizes: [1024, 2048, 4096, 8192, 16384]
    presets: {smoke: {on_request: true}, quick: {families: [hub], rounds: 3}}
    algorithms: {enumerate: *raced, two_level: *raced}  # It has no bound here.

  planar_2opt: &planar
    title: Planar 2-opt detection
    theorem: 8
    problem: planar
    k: 2
    families: [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted, lattice, grazing, grazing_mirrored]
    sizes: *long
    presets:
      smoke: {families: [long_edges]}
      quick: {families: [uniform, grazing]}
      full: {instructions: {lifted: nested}}
    algorithms:
      enumerate: *square
      lifted: &detecting {claim: n^(8/5), second_claim: n log n, memory_claim: n, up_to: all}

  planar_2opt_spread:  # Floating point ends these families near n = 40,000 and 62,000.
    <<: *planar
    title: Planar 2-opt detection on many length scales
    families: [many_scales, many_rings, spokes]
    sizes: &medium {smoke: [256, 512, 1024, 2048, 4096], quick: &spread {from: 1024, to: 32768, per_doubling: 2}, full: *spread}
    presets: {smoke: {families: [spokes]}, quick: {families: [spokes]}}

  planar_2opt_detour:
    <<: *planar
    title: Planar 2-opt detection by detour
    families: [uniform, nested, long_edges, grazing, many_scales, many_rings, spokes]
    sizes: *medium
    presets: {smoke: {families: [spokes]}, quick: {families: [grazing, spokes]}}
    algorithms: {enumerate: *square, detour: *near_linear}

  planar_best_2_move:
    title: Best 2-move in the plane
    theorem: 8
    problem: best_move
    k: 2
    families: [euclidean, locally_optimal, long_edges, grazing]
    sizes: *long
    presets: {smoke: {families: [grazing]}, quick: {families: [euclidean, grazing]}}
    algorithms: {enumerate: *square, lifted: *near_linear}

  planar_3opt: &planar_3
    title: Planar 3-opt detection
    theorem: 8
    problem: planar
    k: 3
    families: [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted, lattice]
    sizes: {smoke: {from: 64, to: 256}, quick: &triples {from: 128, to: 1024, per_doubling: 4}, full: *triples}
    presets: {smoke: {families: [collinear]}, quick: {families: [nested, collinear]}}
    algorithms:
      enumerate: {claim: n^3, memory_claim: n^2, up_to: all}
      lifted: {claim: n^(80/31), second_claim: n^2, memory_claim: n, up_to: all}
      detour: {claim: n^2, memory_claim: n, up_to: all}

  planar_3opt_spread:  # Floating point ends doubling_line at n = 618.
    <<: *planar_3
    title: Planar 3-opt detection on many length scales
    families: [many_scales, many_rings, doubling_line, spokes]
    presets: {smoke: {families: [spokes]}, quick: {families: [doubling_line, spokes]}}
