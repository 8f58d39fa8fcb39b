"""The solver `cpsat`: a model with a routes constraint, for OR-Tools."""
