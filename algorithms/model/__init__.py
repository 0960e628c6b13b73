"""Instances, tours and moves, their metrics, and the checks on input."""
