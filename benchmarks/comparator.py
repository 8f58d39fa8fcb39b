"""What the bench adds to a program's run, and the time of a large report."""

import argparse
import json
import logging
import random
import statistics
import tempfile
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import fdpbench
from fdpbench.catalogue.sources import load_catalogued
from fdpbench.experiment import store
from fdpbench.experiment.checked_run import TracePoint
from fdpbench.experiment.protocol import Protocol
from fdpbench.experiment.runner import Execution, run_missing
from fdpbench.experiment.specs import parse_specs
from fdpbench.experiment.task import plan_tasks
from fdpbench.formats.instance_files import ReadOptions

from .common import header, row, timed_command

RUNS = 100
INSTANCES, SOLVERS, SEEDS, IMPROVEMENTS = 100, 5, 10, 60


def milliseconds_a_run(instance: Path, folder: Path) -> float:
    """The whole time from one stored run to the next, for a program that only prints a file."""
    command = ["sh", "-c", 'cat "$0"', str(instance.with_suffix(".sol").resolve()), "{seed}"]
    (program := folder / "cat.toml").write_text(f"command = {json.dumps(command)}")
    (member,) = load_catalogued([instance], ReadOptions())
    tasks, moments = plan_tasks([member.instance], parse_specs(program), Protocol(RUNS)), []
    execution = Execution(1, progress=lambda *_: moments.append(time.perf_counter()))
    with store.writing(folder / instance.stem) as kept:
        run_missing(kept, [member], tasks, execution)
        assert {run.status for run in kept.runs()} == {"feasible"}
    return 1000 * statistics.fmean(b - a for a, b in pairwise(moments[1:]))


def fill_store(published: Path, folder: Path) -> None:
    """Each X instance twice, with its published plan as each run's, and with invented traces."""
    fdpbench.compare(published, published, jobs=1, out=folder / "once")
    with store.reading(folder / "once") as once:
        members, runs = once.catalogued(), {run.instance: run for run in once.runs()}
    rng = random.Random(0)
    with store.writing(folder / "large") as large:
        for number in range(INSTANCES):
            member, name = members[number % len(members)], f"instance-{number}"
            large.add_instance(replace(member, instance=replace(member.instance, name=name)))
            run = replace(runs[member.instance.name], instance=name, seeded=True, protocol="10 s")
            run = replace(run, time_limit=10.0, seconds=10.0, cpu_seconds=10.0)
            for solver in (f"solver-{k}" for k in range(SOLVERS)):
                large.add_column(solver)
                for seed in range(SEEDS):
                    times = sorted(10 * rng.random() ** 3 for _ in range(IMPROVEMENTS))
                    travels = (run.travel * (1 + 0.002 * k) for k in reversed(range(IMPROVEMENTS)))
                    trace = [
                        TracePoint(moment, None, None, run.stations, travel, travel)
                        for moment, travel in zip(times, travels, strict=True)
                    ]
                    own = {"solver": solver, "column": solver, "seed": seed, "trace": trace}
                    large.add_run(replace(run, key=f"{name} {solver} {seed}", **own))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/")
    published = parser.parse_args().shared / "data/cvrplib-x"
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    by_size = sorted(published.glob("*.vrp"), key=lambda path: path.stat().st_size)
    header("what", "time")
    with tempfile.TemporaryDirectory() as scratch:
        for instance in (by_size[0], by_size[-1]):
            cost = milliseconds_a_run(instance, Path(scratch))
            row(f"a program's run on {instance.stem}", f"{cost:.0f} ms")
        fill_store(published, Path(scratch))
        _, seconds, gigabytes = timed_command("report", Path(scratch, "large"))
    row(f"a report on {INSTANCES * SOLVERS * SEEDS:,} runs", f"{seconds:.0f} s, {gigabytes:.2f} GB")


if __name__ == "__main__":
    main()
