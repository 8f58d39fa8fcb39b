"""The solver `dp`: dynamic programming over subsets."""
