"""The built-in solvers. They use the model and the solver contract, nothing else of the bench."""
