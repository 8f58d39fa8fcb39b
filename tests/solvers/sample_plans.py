"""Plans from solvers that compile quickly even with plain `njit`.

Between them they use random numbers, unsigned indices, records and a state passed by reference.
"""

from fdpbench import Problem, Run, load
from fdpbench.contract.registry import parse_spec


def sample_plans():
    cases = [("dbp", "dimacs/queen7_7"), ("dp", "tiny-tankers/day-8")]
    return [
        parse_spec(solver).build().solve(Problem.of(load(name)), Run(seed=1)).routes
        for solver, name in cases
    ]
