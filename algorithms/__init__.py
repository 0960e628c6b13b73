"""The paper's algorithms and their baselines. Nothing here knows of files or tables."""
