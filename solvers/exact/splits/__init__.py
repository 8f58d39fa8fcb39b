"""The solver `splits`: branching on the ways to share out the orders."""
