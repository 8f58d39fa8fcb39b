"""The solver `partition`: branch, cut and price."""
