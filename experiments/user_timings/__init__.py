"""Judging timings that a user brings, for `fit` and `fit_claim`."""
