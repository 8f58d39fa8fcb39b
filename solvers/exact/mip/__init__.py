"""The solver `mip`: a compact mixed-integer program."""
