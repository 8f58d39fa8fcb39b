"""Speed and quality measurements. Run each from the root: python -m benchmarks.NAME."""
