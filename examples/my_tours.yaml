experiments:
  my_tours:
    problem: pyramidal
    families: [uniform, "my_tours:wave"]
    sizes: {from: 512, to: 8192, per_doubling: 2}
    presets:
      quick: {budget_seconds: 2}
    algorithms:
      quadratic: {claim: n^2}
      mine: {function: "my_tours:solve", claim: n log n}  # A false claim, to see it rejected.
