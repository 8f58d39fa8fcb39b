"""What a solver gets and returns, its parameters, and finding it by name."""
