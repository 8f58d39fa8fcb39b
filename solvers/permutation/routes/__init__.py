"""HCSA with routes as its cells: `hcsa:refine=routes`."""
