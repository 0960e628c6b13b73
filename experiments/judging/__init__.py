"""From timings.csv to verdicts."""
