"""Counting the 2-moves that improve a planar tour."""
