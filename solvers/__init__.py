"""The built-in solvers. They use the model and the solver contract, and nothing else of the bench.

Each package describes its method in its `__init__.py`, and imports only from those above it here.

    common/        compiling with numba, the tanker rules for kernels, and a first plan
    sisr/          ruin and recreate: the best heuristic here
    permutation/   the paper's solvers: HCSA, a genetic algorithm and three baselines
    adapters/      PyVRP, OR-Tools, VROOM and HGS-CVRP
    exact/         optimal plans and lower bounds
"""
