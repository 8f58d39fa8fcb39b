"""Evaluations a second of the compiled searches, beside the plain-Python assignment scheme."""

import random
import statistics
import time

import fdpbench
from tests.plain_assignment import PlainScheme

from .common import graphs, header, options, row

NAMES = ("queen8_8", "myciel7", "DSJC125.5", "rand125-3891", "queen16_16")
ROUNDS = 9


def plain_rate(scheme: PlainScheme, stations: int) -> float:
    rng = random.Random(0)
    orders = [rng.sample(range(stations), stations) for _ in range(20_000 // stations)]
    began = time.perf_counter()
    for order in orders:
        scheme.decode(order, lambda idle, _: rng.choice(idle))
    return len(orders) / (time.perf_counter() - began)


def compiled_rate(instance: fdpbench.Instance, solver: str, seed: int) -> float:
    """A whole run at the paper's budget, with its set-up and its operators."""
    budget = 50_000 if len(instance.stations) < 100 else 500_000
    return budget / fdpbench.solve(instance, solver, seed=seed, max_evals=budget).seconds


def main() -> None:
    header("instance", "plain Python", "hcsa", "ratio", "ga", "ratio")
    for instance in graphs(options(__doc__).parse_args().graphs):
        if instance.name not in NAMES:
            continue
        scheme, n = PlainScheme(fdpbench.Problem.of(instance)), len(instance.stations)
        rounds = [
            (
                plain_rate(scheme, n),
                compiled_rate(instance, "hcsa", seed),
                compiled_rate(instance, "ga", seed),
            )
            for seed in range(ROUNDS)
        ]
        plain, hcsa, ga = map(statistics.median, zip(*rounds, strict=True))
        row(
            instance.name,
            *(f"{value:,.0f}" for value in (plain, hcsa, hcsa / plain, ga, ga / plain)),
        )


if __name__ == "__main__":
    main()
