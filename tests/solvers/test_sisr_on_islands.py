"""A few stations on separate networks: routes of one stop, and stations that come and go."""

import random
from itertools import combinations

import pytest

from fdpbench import solve
from fdpbench.formats.native.instance_json import dump_instance
from tests.support import make, rows_of, write


def islands(seed):
    rng = random.Random(seed)
    island = {str(name): rng.randrange(rng.randint(1, 4)) for name in range(rng.randint(8, 12))}
    roads = [
        (a, b, rng.randint(1, 99)) for a, b in combinations(island, 2) if island[a] == island[b]
    ]
    demands = {name: rng.choice([0, 0, rng.randint(1, 9), rng.randint(5, 10)]) for name in island}
    return make(demands, roads, [rng.randint(10, 15)] * 3, name=f"islands-{seed}")


@pytest.mark.workers  # broken routes end in a crash or an endless loop
def test_a_long_search_keeps_its_routes_whole(cli):
    instances = [islands(seed) for seed in (*range(8), 151)]
    for instance in instances:
        write(f"islands/{instance.name}.json", dump_instance(instance))
    budget = "--runs", 1, "--max-evals", 200_000, "--timeout", 60, "--jobs", 1
    cli("compare", "--instances", "islands", "--solvers", "sisr", *budget, "--out", "o")
    runs = rows_of("o/runs.csv")
    assert [run["status"] for run in runs] == ["feasible"] * len(instances)
    optima = [solve(instance, "dp").score for instance in instances]
    assert {run["instance"]: float(run["cost"]) for run in runs} == pytest.approx(
        {instance.name: best.cost for instance, best in zip(instances, optima, strict=True)}
    )
