"""What several solvers share: compiling, tours, packing and scales."""
