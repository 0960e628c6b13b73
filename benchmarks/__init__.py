"""Speed and memory targets, measured side by side. Run `python -m benchmarks --help` in the checkout."""
