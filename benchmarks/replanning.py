"""Replanning at 1 s beside a cold start at 10 s, after five new orders and a closed station."""

import argparse
from dataclasses import replace

import fdpbench
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint

from .common import header, row

STATIONS, NEW = 250, 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(6))
    header("seed", "served, cold", "served, replanned", "travel against cold", "drivers changed")
    for seed in parser.parse_args().seeds:
        recipe = Recipe(seed, slack=10, service_rate=0)
        whole = Blueprint("planar", STATIONS + NEW, recipe, 500, day=Day(terminals=3)).build("day")
        before = replace(whole, stations=whole.stations[NEW:])
        after = replace(whole, stations=whole.stations[:-1])
        earlier = fdpbench.solve(before, time_limit=10).plan
        cold = fdpbench.solve(after, time_limit=10).score
        warm = fdpbench.solve(after, time_limit=1, start=earlier)
        changed = len({*warm.plan.routes} - {*earlier.routes})
        above = f"{warm.score.travel / cold.travel - 1:+.2%}"
        row(seed, cold.served, warm.score.served, above, f"{changed} of {len(warm.plan.routes)}")


if __name__ == "__main__":
    main()
