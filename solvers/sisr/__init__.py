"""Ruin and recreate with string removal and annealing."""
