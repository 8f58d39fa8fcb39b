"""The solver `bound`: a lower bound on travel."""
