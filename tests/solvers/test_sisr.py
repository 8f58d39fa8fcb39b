"""What `sisr` makes of a small budget, of several cores, and of its parameters."""

import pytest

from fdpbench import InputError, load, solve
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from tests.support import solved


def excess_of_a_short_run(instance, seed):
    short = solved(instance, "sisr", 50 * len(instance.stations), seed=seed).score
    assert short.unserved == ()
    return short.travel / solved(instance, "sisr", 150_000).score.travel - 1


@pytest.mark.parametrize("seed", range(3))
def test_fifty_steps_a_station_come_within_a_tenth_of_a_long_run(cli, seed):
    town = "--stations", 70, "--vehicles", 4, "--depot", "--slack", 3
    cli("generate", *town, "--out", "town.json")
    assert excess_of_a_short_run(load("town.json"), seed) < 0.1


def test_fifty_steps_a_station_pay_on_a_public_instance(shared):
    assert excess_of_a_short_run(load(shared / "data/cvrplib/A-n32-k5.vrp"), 0) < 0.1


@pytest.mark.workers
def test_several_jobs_give_the_best_plan_of_their_seeds(cli):
    name, steps = "dimacs/queen8_8", 500
    alone = [solve(name, seed=seed, max_evals=steps).score.travel for seed in range(6)]
    for first in (alone.index(min(alone[:5])), alone.index(max(alone[:5]))):
        found = cli(
            "solve", name, "--max-evals", steps, "--seed", first, "--jobs", 2, "--json"
        ).json
        assert (found["travel"], found["evaluations"]) == (min(alone[first : first + 2]), 2 * steps)
    assert len(set(alone)) > 2


@pytest.mark.parametrize("search", ["trips", "long_routes"])
def test_either_search_finds_the_optimum_of_a_plain_instance(search):
    instance = Blueprint("planar", 12, Recipe(slack=10), depot=True).build("small")
    found = solved(instance, f"sisr:search={search}", 60_000).score.cost
    assert found == pytest.approx(solve(instance, "dp").score.cost)


def test_a_temperature_of_zero_is_refused():
    with pytest.raises(InputError, match="hot is 0; it must be above 0, or -1 to fit"):
        solve("tiny/queen-8", "sisr:hot=0")
