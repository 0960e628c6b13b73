"""A small adapter for each benchmark tool. Each gives a `ToolOutput`, which `output.py` turns into series."""
