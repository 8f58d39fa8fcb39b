"""Random small instances of every kind that the model has."""

import math
import random
from dataclasses import replace

from hypothesis import settings
from hypothesis import strategies as st

from fdpbench import RULES, Compartment, Instance, Station, Vehicle
from fdpbench.model.network import NetworkBuilder
from tests.support import make

AMOUNTS = st.sampled_from([0, 0, 1, 2, 3, 5, 8, 0.1, 0.2, 2.5, 3.333])
CAPACITIES = st.sampled_from([0.3, 3, 5, 8, 8, 10, 12.5, 40])
COSTS = st.one_of(st.integers(0, 30), st.sampled_from([0.1, 0.25, 7.77, 1000]))
NAMES = st.one_of(
    st.sampled_from(
        ["007", "7", "NA", "1e3", "=1+1", "-x", "'=a", "a,b", 'q"t', "Öl", "a;b", "東"]
    ),
    st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=5),
)


@st.composite
def instances(draw, most=6, names=None):
    """Mixed fleets, junctions, depots, one-way roads, split networks and both leg rules."""
    count, junctions = draw(st.integers(1, most)), draw(st.integers(0, 2))
    nodes = [f"n{i}" for i in range(count + junctions)]
    if names is not None:
        nodes = draw(st.lists(names, min_size=len(nodes), max_size=len(nodes), unique=True))
    node = st.sampled_from(nodes)
    roads = draw(
        st.lists(st.tuples(node, node, COSTS), min_size=count // 2, max_size=3 * len(nodes))
    )
    if draw(st.booleans()):
        roads += [(nodes[i - 1], nodes[i], draw(COSTS)) for i in range(len(nodes))]
    known = sorted({*nodes[:count], *(end for road in roads for end in road[:2])})
    end = st.none() | st.sampled_from(known) if draw(st.booleans()) else st.none()
    fleet = [
        Vehicle(f"v{i}", draw(CAPACITIES), draw(end), draw(end))
        for i in range(draw(st.integers(1, 3)))
    ]
    return make(
        {station: draw(AMOUNTS) for station in nodes[:count]},
        roads,
        fleet,
        directed=draw(st.booleans()),
        service_rate=draw(st.sampled_from([0, 0.44, 3])),
        legs=draw(st.sampled_from(["shortest", "direct"])),
    )


FUELS = ["diesel", "petrol", "süper"]


@st.composite
def days(draw, most=5, rules=RULES, names=None):
    """Any of the above, with a random mix of the tanker rules. A seed draws the many details."""
    plain = draw(instances(most, names))
    used, rng = (
        draw(st.sets(st.sampled_from(rules), min_size=1)),
        random.Random(draw(st.integers())),
    )
    if rng.random() < 0.5:
        used |= set(rng.sample(rules, len(rules) - 1))
    network, nodes = NetworkBuilder(), plain.network.nodes
    for node in nodes:
        network.node(node, rng.randint(0, 9), rng.randint(0, 9))
    for road in plain.network.roads():
        network.road(
            *road, time=rng.choice([None, rng.randint(0, 30), 0.1]) if "times" in used else None
        )
    fleet = [_vehicle(rng, used, vehicle, nodes) for vehicle in plain.vehicles]
    if rng.random() < 0.3:
        fleet.append(replace(fleet[0], id="twin"))
    stations = tuple(_station(rng, used, station, fleet) for station in plain.stations)
    roads = network.build(plain.network.directed)
    return Instance("day", stations, tuple(fleet), roads, plain.service_rate, plain.legs)


def _some(rng, **choices):
    return {key: value for key, value in choices.items() if rng.random() < 0.6}


def _span(rng, longest):
    opens = rng.randint(0, 60)
    return rng.choice([opens, opens, None]), rng.choice(
        [opens + rng.randint(0, longest)] * 3 + [None]
    )


def _station(rng, used, station, fleet):
    rules = {"demand": station.demand}
    if "products" in used and rng.random() < 0.9:
        rules = {
            "orders": {
                f: rng.choice([0, 1, 2, 2.5, 4]) for f in rng.sample(FUELS, rng.randint(1, 2))
            }
        }
    if "times" in used:
        rules |= _some(
            rng, window=_span(rng, 90), service_time=rng.randint(0, 9), ready=rng.randint(0, 50)
        )
    if "access" in used and rng.random() < 0.4:
        rules["vehicles"] = [vehicle.id for vehicle in fleet if rng.random() < 0.6]
    return Station(station.id, **rules)


def _vehicle(rng, used, vehicle, nodes):
    rules = {}
    if "compartments" in used and rng.random() < 0.85:
        products = [None] * 9 + FUELS
        parts = [
            Compartment(rng.randint(1, 5), rng.choice(products)) for _ in range(rng.randint(1, 4))
        ]
        rules |= {
            "compartments": parts,
            "metered": rng.random() < 0.5,
            **_some(rng, capacity=math.inf),
        }
    if "reloads" in used and rng.random() < 0.8:
        rules["reload_at"] = rng.sample(nodes, min(len(nodes), rng.randint(1, 2)))
        rules |= _some(rng, max_trips=rng.randint(1, 3))
    if "times" in used:
        rules |= _some(
            rng,
            shift=_span(rng, 250),
            max_duration=rng.randint(20, 150),
            load_time=rng.randint(0, 9),
        )
    if "vehicle costs" in used:
        rules |= _some(rng, fixed_cost=rng.randint(0, 40), cost_factor=rng.choice([0, 0.5, 1.3, 2]))
    return replace(vehicle, **rules)


FEWER = settings(max_examples=settings().max_examples // 3)
"""For a test whose examples are slow."""
