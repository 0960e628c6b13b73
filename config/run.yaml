# What the workflow runs unless it is told otherwise, as by `snakemake --config preset=smoke rounds=3`.
# README.md in this folder names every key. The built-in experiments are in config.yaml, and yours replace them.

preset: quick
