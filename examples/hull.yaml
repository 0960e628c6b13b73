experiments:
  hull:
    title: Convex hull
    families: ["hull:circle", "hull:square"]
    sizes: {from: 64, to: 512}
    same_output: true
    clock: cpu
    algorithms:
      wrapping: {function: "hull:wrap", claim: n^2}  # The first is the baseline, and the control of any lower claim.
      chain: {function: "hull:chain", claim: n log n}
      insertion: {function: "hull:insert_and_scan", claim: n log n}  # A false claim, to see it rejected.
