"""From instances to timings.csv."""
