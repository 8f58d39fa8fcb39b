"""Whether any exact solver contradicts dp, on small instances with awkward traits."""

import argparse
import logging
import sys
from collections import Counter

import fdpbench
from tests.solvers.awkward import awkward
from tests.solvers.claims import SWITCHES, contradiction, drawn_spec, is_settled

from .common import header, row

OUTCOMES = ("proved", "a plan or a bound", "declined", "contradicted")


def outcome(instance: fdpbench.Instance, spec: str, best: fdpbench.Score, seconds: float) -> str:
    found = fdpbench.solve(instance, spec, time_limit=seconds)
    if fault := contradiction(found, best):
        print(f"{instance.name}, {spec}: {fault}", file=sys.stderr, flush=True)
        return "contradicted"
    if is_settled(found, best):
        return "proved"
    return "declined" if found.status == "skipped" else "a plan or a bound"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=5000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--stations", type=int, nargs=2, default=(1, 9), help="fewest and most")
    parser.add_argument("--solvers", default=",".join(SWITCHES))
    parser.add_argument("--seconds", type=float, default=3, help="for each run")
    given = parser.parse_args()
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    fewest, most = given.stations
    counts = {solver: Counter[str]() for solver in given.solvers.split(",")}
    for seed in range(given.first_seed, given.first_seed + given.instances):
        instance = awkward(seed, range(fewest, most + 1))
        best = fdpbench.solve(instance, "dp")
        if best.status != "optimal":
            sys.exit(f"{instance.name}, dp: {best.status}: {best.message}")
        for solver, count in counts.items():
            count[outcome(instance, drawn_spec(solver, seed), best.score, given.seconds)] += 1
    header("solver", *OUTCOMES)
    for solver, count in counts.items():
        row(solver, *(count[name] for name in OUTCOMES))
    if any(count["contradicted"] for count in counts.values()):
        sys.exit(1)


if __name__ == "__main__":
    main()
