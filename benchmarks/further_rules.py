"""Generated days with several windows, priorities, terminals and breaks: sisr's speed and rank."""

import argparse
import statistics
from dataclasses import replace

import fdpbench
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint

from .common import header, row

FURTHER = {
    "split_windows": 30,
    "priorities": 30,
    "terminal_limits": 50,
    "starts_empty": 50,
    "break_minutes": 45,
}
TERMINALS = {120: 2, 500: 4}
"""For each number of stations."""
SOLVERS = ("sisr", "ortools", "pyvrp", "vroom", "hcsa", "ga", "naive", "dbo", "dbp")
STEPS, ROUNDS = 100_000, 5


def both_days(stations: int, seed: int) -> tuple[fdpbench.Instance, fdpbench.Instance]:
    """With the four rules, and with the same orders and fleet without them."""
    recipe, day = Recipe(seed, slack=30, service_rate=0), Day(terminals=TERMINALS[stations])
    blueprint = Blueprint("planar", stations, recipe, 2 * stations, day=replace(day, **FURTHER))
    real = blueprint.build(f"real-{stations}")
    recipe = replace(recipe, vehicles=len(real.vehicles))
    return real, replace(blueprint, recipe=recipe, day=day).build(f"day-{stations}")


def steps_a_second(instance: fdpbench.Instance, seed: int) -> float:
    return STEPS / fdpbench.solve(instance, "sisr", seed=seed, max_evals=STEPS).seconds


def outcome(instance: fdpbench.Instance, solver: str, seconds: float) -> str:
    solution = fdpbench.solve(instance, solver, time_limit=seconds)
    if solution.score is None:
        return solution.status
    served = "+".join(map(str, solution.score.standing.by_priority))
    return f"{solution.score.travel:,.0f} ({served})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=10)
    given = parser.parse_args()
    days = {stations: both_days(stations, given.seed) for stations in TERMINALS}
    header("stations", "steps a second, with the rules", "without them", "ratio")
    for stations, pair in days.items():
        rounds = [[steps_a_second(day, seed) for day in pair] for seed in range(ROUNDS)]
        real, plain = map(statistics.median, zip(*rounds, strict=True))
        row(stations, f"{real:,.0f}", f"{plain:,.0f}", f"{real / plain:.2f}")
    header("solver", *(f"{stations} stations" for stations in days))
    for solver in SOLVERS:
        row(solver, *(outcome(real, solver, given.seconds) for real, _ in days.values()))


if __name__ == "__main__":
    main()
