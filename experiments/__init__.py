"""The harness: problems, measuring, judging, figures and the report."""
