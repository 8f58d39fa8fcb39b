"""The paper's solvers: searches over permutations, and the scheme that decodes them."""
