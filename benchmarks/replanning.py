"""Replanning at 1 s beside a cold start at 10 s, after five new orders and a closed station."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import fdpbench
from fdpbench.dispatch.plan_files import write_plan
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint

from .common import header, row

STATIONS, NEW = 250, 5
PRICES = (None, 0)


def before_and_after(seed: int) -> tuple[fdpbench.Instance, fdpbench.Instance]:
    recipe = Recipe(seed, slack=10, service_rate=0)
    whole = Blueprint("planar", STATIONS + NEW, recipe, 500, day=Day(terminals=3)).build("day")
    return replace(whole, stations=whole.stations[NEW:]), replace(
        whole, stations=whole.stations[:-1]
    )


def seconds_with_the_page(seed: int, earlier: fdpbench.Plan) -> float:
    """The whole command, in mid-morning and with a late tanker. It is the median of three."""
    before, after = before_and_after(seed)
    events = ["--now", "09:30", "--late", f"{earlier.routes[0].vehicle}=45", "--time-limit", "1"]
    command = [
        sys.executable,
        "-m",
        "fdpbench",
        "solve",
        "after.json",
        "--from",
        "plan.json",
        *events,
    ]
    times = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "after.json").write_text(dump_instance(after), "utf-8")
        write_plan(Path(folder, "plan.json"), before, earlier)
        for _ in range(3):
            began = time.perf_counter()
            subprocess.run(
                [*command, "--out", "new.html"], cwd=folder, check=True, capture_output=True
            )
            times.append(time.perf_counter() - began)
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(6))
    header("seed", "change price", "served", "travel against cold", "drivers changed")
    for seed in parser.parse_args().seeds:
        before, after = before_and_after(seed)
        earlier = fdpbench.solve(before, time_limit=10).plan
        cold = fdpbench.solve(after, time_limit=10).score
        for price in PRICES:
            warm = fdpbench.solve(after, time_limit=1, start=earlier, change_price=price)
            served = f"{warm.score.served} (cold: {cold.served})"
            above = f"{warm.score.travel / cold.travel - 1:+.2%}"
            changed = f"{len(warm.changed)} of {len(warm.plan.routes)}"
            row(seed, "default" if price is None else price, served, above, changed)
    print(f"\nthe last day, with its page: {seconds_with_the_page(seed, earlier):.1f} s")


if __name__ == "__main__":
    main()
