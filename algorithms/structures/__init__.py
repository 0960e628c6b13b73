"""Data structures, each usable and tested apart from the algorithms."""
