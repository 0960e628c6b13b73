# The built-in experiments. README.md in this folder explains each key, and docs/method.md the sizes.

presets:
  smoke: {seeds: 1, rounds: 1, budget_seconds: 0.02, stretch_seconds: 0, refine_seconds: 0, timeout_seconds: 30, memory_gib: 4}
  quick: {seeds: 1, rounds: 3, budget_seconds: 0.06, stretch_seconds: 40, refine_seconds: 1.5, timeout_seconds: 60, memory_gib: 6}
  full: {seeds: 3, rounds: 2, budget_seconds: 0.08, stretch_seconds: 60, refine_seconds: 3, timeout_seconds: 180, memory_gib: 12}

# Which method answers for which result, in the paper's order. Each method is a row of answers.csv.
answers:
  - theorem: 1
    title: Shortest pyramidal tour
    claim: n log^2 n
    experiments: [pyramidal]
    algorithms: [voronoi]
    headline: crossover
  - {theorem: 1, title: Shortest bitonic tour, claim: n log n, experiments: [bitonic], algorithms: [sweep], headline: crossover}
  - {theorem: 2, title: Union of disks, claim: n log n, experiments: [disk_union], algorithms: [disks]}
  - {theorem: 3, title: Bottleneck decision, claim: n log n, experiments: [bottleneck_decision], algorithms: [disks]}
  - {theorem: 4, title: Bottleneck tour, claim: n log^3 n, experiments: [bottleneck], algorithms: [voronoi]}
  - &reduction
    theorem: 5
    title: 3-opt reductions
    claim: n^2
    experiments: [triangle_reduction_large]
    algorithms: [triangle_to_3opt]
    caveat: This is the cost of a reduction. No experiment can show that 3-opt needs cubic time.
  - {<<: *reduction, experiments: [triangle_reduction], algorithms: [three_opt_to_triangle]}
  - {theorem: 6, title: Best 3-move, claim: n^3, experiments: [plain_best_3_move], algorithms: [dp, tandem], headline: details}
  - {theorem: 6, title: Best 4-move, claim: n^3, experiments: [plain_best_4_move], algorithms: [dp], headline: table}
  - {theorem: 6, title: Best 4-move, claim: n^3, experiments: [plain_best_4_move], algorithms: [tandem], headline: details}
  - {theorem: 6, title: Best 5-move, claim: n^4, experiments: [plain_best_5_move], algorithms: [dp], headline: growth}
  - {theorem: 6, title: Best 5-move, claim: n^3, experiments: [plain_best_5_move], algorithms: [tandem], headline: growth}
  - {theorem: 6, title: Best 4-move, claim: n^3, experiments: [best_4_move], algorithms: [dp]}
  - {theorem: 6, title: Best 5-move, claim: n^4, experiments: [best_5_move], algorithms: [dp], headline: details}
  - {theorem: 6, title: Best 5-move, claim: n^3, experiments: [best_5_move], algorithms: [tandem], headline: details}
  - {theorem: 6, title: Best 6-move, claim: n^5, experiments: [best_6_move], algorithms: [dp]}
  - {theorem: 6, title: Best 6-move, claim: n^4, experiments: [best_6_move], algorithms: [tandem]}
  - &one_signature
    theorem: 6
    title: Best k-move, one signature
    claim: n^3
    formula: n^(⌊2k/3⌋+1)
    experiments: [plain_3_move]
    algorithms: [dp]
  - {<<: *one_signature, claim: n^3, experiments: [plain_4_move]}
  - {<<: *one_signature, claim: n^4, experiments: [plain_5_move]}
  - {<<: *one_signature, claim: n^5, experiments: [plain_6_move]}
  - {<<: *one_signature, claim: n^5, experiments: [plain_7_move]}
  - {<<: *one_signature, claim: n^6, experiments: [plain_8_move]}
  - {<<: *one_signature, claim: n^7, experiments: [plain_9_move]}
  - &tandem {<<: *one_signature, formula: n^(⌊k/2⌋+1) for k = 4 to 9, algorithms: [tandem]}
  - {<<: *tandem, claim: n^3, experiments: [plain_4_move]}
  - {<<: *tandem, claim: n^3, experiments: [plain_5_move]}
  - {<<: *tandem, claim: n^4, experiments: [plain_6_move]}
  - {<<: *tandem, claim: n^4, experiments: [plain_7_move]}
  - {<<: *tandem, claim: n^5, experiments: [plain_8_move]}
  - {<<: *tandem, claim: n^5, experiments: [plain_9_move]}
  - {theorem: 7, title: "Repeated 2-opt, per move", claim: n log n, experiments: [repeated_2opt], algorithms: [trees]}
  - theorem: 7
    title: Repeated 3-opt, per move
    claim: n^2 log n
    experiments: [repeated_3opt]
    algorithms: [trees]
  - theorem: 8
    title: Counting improving 2-moves
    claim: n^(8/5) log n
    experiments: [planar_count]
    algorithms: [two_level]
    headline: growth
    caveat: >-
      We allow one logarithm beside n^(8/5), as the ε in the paper's n^(8/5+ε) does, because near ties cost that much.
      This bound is for random tours: the count is exact on every input, but can take n² steps.
  - &detection
    theorem: 8
    title: Planar 2-opt detection
    claim: n log n
    experiments: [planar_2opt, planar_2opt_spread]
    algorithms: [lifted]
    headline: table
    caveat: &our_proof The ranges that it searches are the paper's, and the guarantee is ours.
  - {<<: *detection, claim: n^(8/5), headline: details}
  - {theorem: 8, title: Planar 2-opt detection, claim: n log n, experiments: [planar_2opt, planar_2opt_spread], algorithms: [detour], headline: details}
  - {theorem: 8, title: Best 2-move in the plane, claim: n log n, experiments: [planar_best_2_move], algorithms: [lifted], caveat: *our_proof}
  - &three_opt
    theorem: 8
    title: Planar 3-opt detection
    claim: n^2
    experiments: [planar_3opt, planar_3opt_spread]
    algorithms: [lifted]
    caveat: *our_proof
  - {<<: *three_opt, claim: n^(80/31)}
  - {theorem: 8, title: Planar 3-opt detection, claim: n^2, experiments: [planar_3opt, planar_3opt_spread], algorithms: [detour]}

experiments:
  pyramidal:
    title: Shortest pyramidal tour
    theorem: 1
    problem: pyramidal
    families: [uniform, clustered, shuffled, grid, line, strip, spiral, parabola, fan, focus]
    sizes:  # Powers of two: the logarithmic method's time per point is a sawtooth between them.
      smoke: {from: 256, to: 4096}
      quick: {from: 2048, to: 65536}
      full: {from: 2048, to: 262144}
    presets:
      smoke: {families: [fan]}
      quick: {families: [uniform, fan]}
      full: {seeds: 1, rounds: 4, budget_seconds: 0.25, refine_seconds: 10, instructions: {voronoi: parabola}}
    levels:
      families: [strip, fan]
      sizes:
        smoke: {from: 256, to: 1024}
        quick: {from: 256, to: 16384}
        full: {from: 256, to: 262144}
    algorithms:
      quadratic:
        claim: n^2
        memory_claim: n
        sizes: {quick: {from: 2048, to: 32768}, full: {from: 2048, to: 262144}}
      voronoi:
        claim: n log^2 n
        memory_claim: n
        sizes: {quick: {from: 2048, to: 65536}, full: {from: 2048, to: 262144}}
      kdtree:
      auto:

  bitonic:
    title: Shortest bitonic tour
    theorem: 1
    problem: bitonic
    families: [uniform, clustered, grid, strip, spiral, parabola, wall, zigzag]
    sizes:
      smoke: {from: 256, to: 4096}
      quick: {from: 2048, to: 131072}
      full: {from: 2048, to: 1048576}
    presets:
      smoke: {families: [zigzag]}
      quick: {families: [uniform, zigzag], race_at: 65536, budget_seconds: 0.12}
      full: {race_at: 65536, rounds: 3, budget_seconds: 0.12}
    algorithms:
      quadratic:
        claim: n^2
        memory_claim: n
        sizes: {quick: {from: 2048, to: 16384}, full: {from: 2048, to: 65536}}
      sweep:
        claim: n log n
        memory_claim: n
        sizes: {quick: {from: 4096, to: 131072}, full: {from: 4096, to: 1048576}}
      voronoi: {claim: n log^2 n}

  disk_union:
    title: Union of congruent disks
    theorem: 2
    problem: disk_union
    families: [uniform, dense, facing_arcs, sorted_arcs]
    sizes:
      smoke: {from: 1024, to: 16384}
      quick: {from: 512, to: 262144, per_doubling: 2}
      full: {from: 512, to: 262144, per_doubling: 2}
    presets:
      smoke: {families: [facing_arcs]}
      quick: {families: [uniform, facing_arcs]}
      full: {instructions: {disks: facing_arcs}}
    algorithms:
      scan: {claim: n^2, memory_claim: n}
      disks: {claim: n log n, memory_claim: n, up_to: 262144}

  bottleneck_decision:
    title: Bottleneck decision, at and just below the optimum
    theorem: 3
    problem: bottleneck_decision
    families: [uniform, strip, facing_arcs, disjointness, emptying, two_columns]
    sizes:
      smoke: {from: 1024, to: 16384}
      quick: {from: 512, to: 262144, per_doubling: 2}
      full: {from: 512, to: 262144, per_doubling: 2}
    presets:
      smoke: {families: [two_columns]}
      quick: {families: [facing_arcs, two_columns]}
      full: {instructions: {disks: disjointness}}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n}
      disks: {claim: n log n, memory_claim: n, up_to: 262144}

  bottleneck:
    title: Bottleneck pyramidal tour
    theorem: 4
    problem: bottleneck
    families: [uniform, shuffled, strip, facing_arcs, disjointness, emptying]
    sizes:  # Powers of two, as for Theorem 1.
      smoke: {from: 512, to: 8192}
      quick: {from: 1024, to: 32768}
      full: {from: 1024, to: 131072}
    presets:
      smoke: {families: [facing_arcs]}
      quick: {families: [uniform, facing_arcs], rounds: 6}
      full: {budget_seconds: 0.6, instructions: {voronoi: emptying}}
    algorithms:
      quadratic: {claim: n^2, memory_claim: n, up_to: {quick: 32768, full: 65536}}
      voronoi: {claim: n log^3 n, memory_claim: n log n, up_to: 131072}
      bisection:

  triangle_reduction:
    title: 3-opt and negative triangles
    theorem: 5
    problem: triangle_reduction
    families: [euclidean_3_optimal, triangle_free_3_optimal]
    sizes:
      smoke: {from: 16, to: 64, per_doubling: 2}
      quick: {from: 128, to: 609, per_doubling: 4}
      full: {from: 128, to: 862, per_doubling: 4}
    presets:
      smoke: {families: [triangle_free_3_optimal]}
      full: {instructions: {triangle_to_3opt: euclidean_3_optimal, three_opt_to_triangle: euclidean_3_optimal}}
    algorithms:
      negative_triangle: {claim: "comb(n, 3)", memory_claim: n^2}
      triangle_to_3opt: {claim: n^2, memory_claim: n^2, up_to: 862}
      three_opt_to_triangle: {claim: n^2, memory_claim: n^2, up_to: 724}

  # triangle_to_3opt only copies numbers, so its time per number doubles as the matrices outgrow the caches.
  triangle_reduction_large:
    title: From negative triangles to 3-opt, on matrices larger than the caches
    theorem: 5
    problem: triangle_reduction
    families: [euclidean_3_optimal, triangle_free_3_optimal]
    sizes:
      smoke: {from: 16, to: 64, per_doubling: 2}
      quick: {from: 1218, to: 4300, per_doubling: 5}
      full: {from: 1218, to: 4300, per_doubling: 5}
    presets:
      smoke: {families: [triangle_free_3_optimal]}
      quick: {families: [triangle_free_3_optimal], rounds: 8}
      full: {seeds: 1, rounds: 8}
    algorithms:
      negative_triangle: {claim: "comb(n, 3)", memory_claim: n^2}
      triangle_to_3opt: {claim: n^2, memory_claim: n^2, up_to: 4300}

  best_3_move:
    title: Best 3-move
    theorem: 6
    problem: best_move
    k: 3
    families: &graphs [random_weights, euclidean, euclidean_3_optimal, locally_optimal, triangle_reduction]
    sizes:
      smoke: {from: 64, to: 256, per_doubling: 2}
      quick: {from: 64, to: 1024, per_doubling: 3}
      full: {from: 64, to: 2048, per_doubling: 3}
    presets:
      smoke: {families: [triangle_reduction]}
      quick: {families: [euclidean_3_optimal], budget_seconds: 0.02, rounds: 2, refine_seconds: 0}
      full: {budget_seconds: 0.04, rounds: 1, refine_seconds: 0}
    algorithms:
      enumerate: {claim: "comb(n, 3)", memory_claim: n^2}
      dp: {claim: "comb(n, 3)", memory_claim: n^2}
      tandem: {claim: n^3, memory_claim: n^2}
      pruned:

  best_4_move:
    title: Best 4-move
    theorem: 6
    problem: best_move
    k: 4
    families: *graphs
    sizes:
      smoke: {from: 24, to: 96, per_doubling: 2}
      quick: {from: 32, to: 512, per_doubling: 3}
      full: {from: 32, to: 1024, per_doubling: 3}
    presets:
      smoke: {families: [triangle_reduction]}
      quick: {families: [random_weights], rounds: 2, refine_seconds: 0}
      full: {seeds: 1, refine_seconds: 0, instructions: {dp: triangle_reduction}}
    algorithms:
      enumerate: {claim: "comb(n, 4)", memory_claim: n^2, up_to: 203}
      dp: {claim: "comb(n - 1, 3)", memory_claim: n^2, up_to: 512}
      tandem: {claim: n^3, memory_claim: n^2, up_to: 406}
      pruned:

  best_5_move:
    title: Best 5-move
    theorem: 6
    problem: best_move
    k: 5
    families: *graphs
    sizes:
      smoke: [16, 20, 24]
      quick: &five [16, 20, 24, 32, 40, 48, 64, 80, 96, 128]
      full: *five
    presets:
      smoke: {families: [triangle_reduction]}
      quick: {families: [random_weights], race_at: 64, rounds: 2, refine_seconds: 0}
      full: {seeds: 1, race_at: 64, refine_seconds: 0}
    algorithms:
      enumerate:
        claim: comb(n, 5)
        memory_claim: n^2
        sizes: {quick: &fewer_five [16, 20, 24, 32, 40], full: [16, 20, 24, 32, 40, 48, 56, 64]}
      dp:
        claim: comb(n - 1, 4)
        control_claim: n^3
        memory_claim: n^2
        sizes: {quick: *fewer_five, full: [16, 20, 24, 32, 40, 48, 56, 64, 80, 96, 128]}
      tandem:
        claim: n^3
        memory_claim: n^2
        sizes: {quick: [40, 48, 64, 80, 96, 128], full: [40, 48, 64, 80, 96, 128, 160, 200, 256, 320]}
      pruned:

  best_6_move:
    title: Best 6-move
    theorem: 6
    problem: best_move
    k: 6
    families: *graphs
    sizes:
      smoke: [8, 10, 12, 14, 16]
      quick: &six [10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 32, 36, 40, 48, 56, 64, 80]
      full: *six
    presets:
      smoke: {families: [triangle_reduction]}
      quick: {families: [random_weights], on_request: true, rounds: 2, refine_seconds: 0}
      full: {seeds: 1, refine_seconds: 0}
    algorithms:
      enumerate: {claim: "comb(n, 6)", memory_claim: n^2, up_to: 32}
      dp: {claim: "comb(n - 1, 5)", memory_claim: n^2, up_to: 48}
      tandem: {claim: n^4, memory_claim: n^2, up_to: 56}
      pruned:

  # The plain programs, whose steps all cost the same, on the whole problem.
  plain_best_3_move: &plain_best
    title: Best k-move, written plainly
    theorem: 6
    figure: plain_best_moves
    problem: plain_best_move
    k: 3
    families: [random_weights]
    sizes: {smoke: {from: 32, to: 128, per_doubling: 2}}
    presets:
      quick: {rounds: 12, refine_seconds: 2}
      full: {seeds: 1, rounds: 12}
    algorithms:
      enumerate:
        claim: comb(n, 3)
        sizes: &three {quick: {from: 40, to: 127, per_doubling: 3}, full: {from: 40, to: 320, per_doubling: 3}}
      dp: {claim: n^3, sizes: *three}
      tandem: {claim: n^3, sizes: *three}

  plain_best_4_move:
    <<: *plain_best
    k: 4
    sizes: {smoke: [12, 14, 16, 20, 24]}
    algorithms:
      enumerate:
        claim: comb(n, 4)
        sizes: {quick: [16, 18, 20, 24, 28, 32], full: [16, 20, 24, 28, 32, 40, 48, 64, 80]}
      dp:
        claim: n^3
        sizes: &four {quick: [20, 24, 28, 32, 40, 48, 64], full: [20, 24, 32, 40, 48, 64, 80, 100, 128, 160]}
      tandem: {claim: n^3, sizes: *four}

  plain_best_5_move:
    <<: *plain_best
    k: 5
    sizes: {smoke: [8, 9, 10, 11, 12]}
    degrees:  # For each k, the degree that the method's bound claims.
      enumerate: {3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9}
      dp: {3: 3, 4: 3, 5: 4, 6: 5, 7: 5, 8: 6, 9: 7}
      tandem: {3: 3, 4: 3, 5: 3, 6: 4, 7: 4, 8: 5, 9: 5}
    algorithms:
      enumerate:
        claim: comb(n, 5)
        sizes: {quick: [12, 13, 14, 16, 18, 20], full: [12, 14, 16, 18, 20, 24, 28, 32, 40]}
      dp:
        claim: n^4
        sizes: {quick: [12, 13, 14, 16, 18, 20, 24], full: [12, 14, 16, 18, 20, 24, 28, 32, 40, 48]}
      tandem:
        claim: n^3
        sizes: {quick: [12, 14, 16, 18, 20, 24, 28], full: [12, 14, 16, 20, 24, 28, 32, 40, 48, 64]}

  # The plain programs on the hardest signature alone.
  # With m = ⌈k/3⌉ free edges and f = k - m frozen ones, the paper takes (m n + f) comb(n, f) steps.
  # With f frozen edges, tandem takes ((k - f - 1) n^2 + n + f) comb(n, f).
  plain_3_move: &plain
    title: Best move of the hardest signature, written plainly
    theorem: 6
    figure: plain_moves
    problem: plain_move
    on_request: true
    k: 3
    families: [random_weights, triangle_free_3_optimal]
    presets:
      smoke: {families: [random_weights]}
      quick: {families: [random_weights], rounds: 10, refine_seconds: 2}
      full: {rounds: 6, refine_seconds: 4, instructions: {dp: random_weights}}
    sizes: {from: 81, to: 512, per_doubling: 3}
    algorithms:
      enumerate: {claim: "comb(n, 3)", up_to: 257}
      dp: {claim: "(n + 2) comb(n, 2)", up_to: 257}
      tandem: {claim: "(n^2 + n + 1) n", up_to: 204}

  plain_4_move:
    <<: *plain
    k: 4
    sizes: {from: 38, to: 512, per_doubling: 4}
    algorithms:
      enumerate: {claim: "comb(n, 4)", up_to: 76}
      dp: {claim: "(2 n + 2) comb(n, 2)", up_to: 181}
      tandem: {claim: "(2 n^2 + n + 1) n", up_to: 128}

  plain_5_move:
    <<: *plain
    k: 5
    sizes: {from: 26, to: 135, per_doubling: 7}
    algorithms:
      enumerate: {claim: "comb(n, 5)", up_to: 47}
      dp: {claim: "(2 n + 3) comb(n, 3)", up_to: 77}
      tandem: {claim: "(3 n^2 + n + 1) n", up_to: 115}

  plain_6_move:
    <<: *plain
    k: 6
    sizes: {from: 20, to: 64, per_doubling: 8}
    algorithms:
      enumerate: {claim: "comb(n, 6)", up_to: 34}
      dp: {claim: "(2 n + 4) comb(n, 4)", up_to: 40}
      tandem: {claim: "(3 n^2 + n + 2) comb(n, 2)", up_to: 44}

  plain_7_move:
    <<: *plain
    k: 7
    sizes: {from: 19, to: 64, per_doubling: 11}
    algorithms:
      enumerate: {claim: "comb(n, 7)", up_to: 26}
      dp: {claim: "(3 n + 4) comb(n, 4)", up_to: 36}
      tandem: {claim: "(4 n^2 + n + 2) comb(n, 2)", up_to: 34}

  plain_8_move:
    <<: *plain
    k: 8
    sizes: {from: 18, to: 42, per_doubling: 13}
    algorithms:
      enumerate: {claim: "comb(n, 8)", up_to: 26}
      dp: {claim: "(3 n + 5) comb(n, 5)", up_to: 29}
      tandem: {claim: "(4 n^2 + n + 3) comb(n, 3)", up_to: 24}

  plain_9_move:
    <<: *plain
    k: 9
    sizes: [17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 28, 30]
    algorithms:
      enumerate: {claim: "comb(n, 9)", up_to: 24}
      dp: {claim: "(3 n + 6) comb(n, 6)", up_to: 25}
      tandem: {claim: "(5 n^2 + n + 3) comb(n, 3)", up_to: 28}

  # The tuned programs on that signature. With m free edges, dp fills m comb(n - m + 1, k - m + 1) cells.
  # Each claim is that count, with m = ⌈k/3⌉.
  hardest_3_move: &hardest
    title: Best move of the hardest signature
    theorem: 6
    figure: hardest_moves
    problem: hardest_move
    on_request: true
    k: 3
    families: [random_weights, triangle_free_3_optimal]
    presets:
      smoke: {families: [random_weights]}
      quick: {families: [random_weights], rounds: 2, refine_seconds: 0}
      full: {rounds: 1, refine_seconds: 0}
    sizes: {from: 128, to: 2048, per_doubling: 3}
    algorithms:
      enumerate: {claim: "comb(n, 3)"}
      dp: {claim: "comb(n, 3)"}

  hardest_4_move:
    <<: *hardest
    k: 4
    sizes: {from: 64, to: 2048, per_doubling: 3}
    algorithms:
      enumerate: {claim: "comb(n, 4)"}
      dp: {claim: "comb(n - 1, 3)"}

  hardest_5_move:
    <<: *hardest
    k: 5
    sizes: {from: 45, to: 215, per_doubling: 4}
    algorithms:
      enumerate: {claim: "comb(n, 5)"}
      dp: {claim: "comb(n - 1, 4)"}

  hardest_6_move:
    <<: *hardest
    k: 6
    sizes: {from: 24, to: 256, per_doubling: 5}
    algorithms:
      enumerate: {claim: "comb(n, 6)"}
      dp: {claim: "comb(n - 1, 5)"}

  hardest_7_move:
    <<: *hardest
    k: 7
    sizes: {from: 16, to: 256, per_doubling: 5}
    algorithms:
      enumerate: {claim: "comb(n, 7)"}
      dp: {claim: "comb(n - 2, 5)"}

  hardest_8_move:
    <<: *hardest
    k: 8
    sizes: {from: 16, to: 128, per_doubling: 6}
    algorithms:
      enumerate: {claim: "comb(n, 8)"}
      dp: {claim: "comb(n - 2, 6)"}

  hardest_9_move:
    <<: *hardest
    k: 9
    sizes: {from: 16, to: 64, per_doubling: 7}
    algorithms:
      enumerate: {claim: "comb(n, 9)"}
      dp: {claim: "comb(n - 2, 7)"}

  repeated_2opt:
    title: Repeated 2-opt
    theorem: 7
    problem: local_search
    k: 2
    families: &starts [euclidean, euclidean_nearest, random_weights, random_weights_nearest]
    sizes:
      smoke: {from: 64, to: 1024}
      quick: {from: 724, to: 4096, per_doubling: 4}
      full: {from: 724, to: 8192, per_doubling: 4}
    presets:
      smoke: {families: [random_weights_nearest]}
      quick: {families: [euclidean], rounds: 8}
      full: {seeds: 1, rounds: 6, instructions: {trees: euclidean}}
    algorithms:
      rescan: {claim: n^2, up_to: 2896}
      trees: {claim: n log n, setup_claim: n^2, memory_claim: n^2, up_to: 8192}
      auto:

  repeated_3opt:
    title: Repeated 3-opt
    theorem: appendix
    problem: local_search
    k: 3
    families: *starts
    sizes:
      smoke: {from: 24, to: 96, per_doubling: 2}
      quick: {from: 160, to: 486, per_doubling: 5}
      full: {from: 160, to: 641, per_doubling: 5}
    presets:
      smoke: {families: [random_weights_nearest]}
      quick: {families: [euclidean], rounds: 8}
      full: {seeds: 1, rounds: 6, instructions: {trees: euclidean}}
    algorithms:
      rescan: {claim: n^3, up_to: 485}
      trees: {claim: n^2 log n, setup_claim: n^3, memory_claim: n^3, up_to: 641}
      auto:

  planar_count:
    title: Counting improving 2-moves
    theorem: 8
    problem: planar_count
    families: [uniform, clustered]
    sizes: {smoke: {from: 512, to: 2048, per_doubling: 2}}
    presets:
      smoke: {families: [uniform]}
      quick: {race_at: 65536}
      full: {seeds: 1, rounds: 8, race_at: 65536}
    algorithms:
      enumerate:
        claim: n^2
        memory_claim: n
        sizes: {quick: {from: 2048, to: 16384, per_doubling: 2}, full: &counted {from: 2048, to: 131072, per_doubling: 2}}
      two_level:
        claim: n^(8/5) log n
        memory_claim: n
        sizes: {quick: {from: 2048, to: 32768, per_doubling: 2}, full: *counted}

  planar_count_hub:
    title: Counting improving 2-moves, on an input that defeats two_level
    theorem: 8
    problem: planar_count
    families: [hub]
    sizes: {smoke: {from: 512, to: 2048, per_doubling: 2}}
    presets:
      smoke: {on_request: true}
      quick: {on_request: true}
      full: {seeds: 1}
    algorithms:
      enumerate: {claim: n^2, sizes: {quick: &hub {from: 2048, to: 32768}, full: *hub}}
      two_level: {sizes: {quick: *hub, full: *hub}}  # It has no bound here.

  planar_2opt:
    title: Planar 2-opt detection
    theorem: 8
    problem: planar
    k: 2
    families: [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted, lattice, grazing, grazing_mirrored]
    sizes:
      smoke: {from: 256, to: 4096}
      quick: &detected {from: 2048, to: 32768, per_doubling: 2}
      full: &more_detected {from: 2048, to: 131072, per_doubling: 2}
    presets:
      smoke: {families: [long_edges]}
      quick: {families: [uniform, grazing], race_at: 32768}
      full: {race_at: 32768, instructions: {lifted: nested, detour: nested}}
    algorithms:
      enumerate: &all_pairs {claim: n^2, memory_claim: n, sizes: {quick: &scanned {from: 2048, to: 32768}, full: *scanned}}
      lifted: {claim: n^(8/5), second_claim: n log n, memory_claim: n, sizes: {quick: *more_detected, full: *more_detected}}
      radius: {claim: n^(8/5), memory_claim: n}
      detour: {claim: n^(8/5), second_claim: n log n, memory_claim: n, sizes: {quick: *detected, full: *more_detected}}

  planar_2opt_spread:
    title: Planar 2-opt detection on exponentially many length scales
    theorem: 8
    problem: planar
    k: 2
    families: [many_scales, many_rings, spokes]
    sizes:  # Floating point ends these families near n = 40,000 and 62,000.
      smoke: {from: 64, to: 4096}
      quick: *detected
      full: *detected
    presets:
      smoke: {families: [spokes]}
      quick: {families: [spokes], race_at: 32768}
      full: {race_at: 32768}
    algorithms:
      enumerate: *all_pairs
      lifted: {claim: n^(8/5), second_claim: n log n, memory_claim: n, sizes: {quick: *detected, full: *detected}}
      radius:  # It has no bound on these.
      detour: {claim: n^(8/5), second_claim: n log n, memory_claim: n, sizes: {quick: *detected, full: *detected}}

  planar_best_2_move:
    title: Best 2-move in the plane
    theorem: 8
    problem: best_move
    k: 2
    families: [euclidean, locally_optimal, long_edges, grazing]
    sizes:
      smoke: {from: 256, to: 4096}
      quick: *detected
      full: *more_detected
    presets:
      smoke: {families: [grazing]}
      quick: {families: [euclidean, grazing], race_at: 32768}
      full: {race_at: 32768}
    algorithms:
      enumerate: *all_pairs
      lifted: {claim: n log n, memory_claim: n, sizes: {quick: *detected, full: *more_detected}}

  planar_3opt:
    title: Planar 3-opt detection
    theorem: 8
    problem: planar
    k: 3
    families: [uniform, clustered, grid, circle, nested, long_edges, two_lines, collinear, planted, lattice]
    sizes:
      smoke: {from: 64, to: 256, per_doubling: 2}
      quick: {from: 32, to: 4096, per_doubling: 3}
      full: {from: 32, to: 8192, per_doubling: 3}
    presets:
      smoke: {families: [collinear]}
      quick: {families: [nested, collinear]}
    algorithms: &planar_3
      enumerate: {claim: n^3, memory_claim: n^2}
      lifted: {claim: n^(80/31), second_claim: n^2, memory_claim: n, up_to: 2048}
      radius: {claim: n^(80/31), memory_claim: n}
      detour: {claim: n^(80/31), second_claim: n^2, memory_claim: n}

  planar_3opt_spread:
    title: Planar 3-opt detection on exponentially many length scales
    theorem: 8
    problem: planar
    k: 3
    families: [many_scales, many_rings, doubling_line, spokes]
    sizes:
      smoke: {from: 64, to: 256, per_doubling: 2}
      quick: {from: 32, to: 4096, per_doubling: 4}
      full: {from: 32, to: 8192, per_doubling: 4}
    presets:
      smoke: {families: [spokes]}
      quick: {families: [many_scales, doubling_line, spokes]}
    algorithms:
      <<: *planar_3
      radius:
