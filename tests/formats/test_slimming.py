import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from fdpbench import InputError, load
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.formats.roads.slimming import slimmed
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from tests.strategies import days
from tests.support import write


def assert_same_legs(instance):
    stored = load(write("a.json", dump_instance(slimmed(instance, large=0))))
    afresh = replace(stored, network=replace(stored.network, table=None))
    assert stored.network.table is not None
    for slim in (stored, afresh):
        np.testing.assert_allclose(slim.leg_costs, instance.leg_costs, rtol=1e-12)
        np.testing.assert_allclose(slim.leg_times, instance.leg_times, rtol=1e-12)
    return stored


@given(days(most=6))
def test_legs_stay_exact_on_odd_networks(instance):
    assert_same_legs(replace(instance, legs="shortest"))


@pytest.mark.parametrize(("family", "one_way"), [("planar", 0), ("planar", 30), ("grid", 10)])
def test_legs_stay_exact_where_many_paths_are_equally_cheap(family, one_way):
    town = Blueprint(family, 12, Recipe(1), 1500, depot=True, one_way=one_way).build("town")
    rng, count = np.random.default_rng(0), town.network.road_count
    roads = replace(town.network, costs=rng.integers(1, 4, count) / 10, times=rng.random(count))
    assert len(assert_same_legs(replace(town, network=roads)).network.nodes) < 300


def test_a_damaged_packed_network_is_refused():
    town = slimmed(Blueprint("planar", 5, Recipe(1), 50).build("town"), large=0)
    document = json.loads(dump_instance(town))
    document["packed"] = document["packed"][:100] + document["packed"][104:]
    with pytest.raises(InputError, match='"packed" is damaged'):
        load(write("a.json", json.dumps(document)))
