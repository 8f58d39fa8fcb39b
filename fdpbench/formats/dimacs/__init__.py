"""The DIMACS challenges' files: colouring graphs and road networks."""
