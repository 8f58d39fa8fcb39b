"""Random small instances of every kind that the model has."""

import math
import random
from contextlib import suppress
from dataclasses import replace

from hypothesis import settings
from hypothesis import strategies as st

from fdpbench import (
    RULES,
    Compartment,
    DriverBreak,
    InputError,
    Instance,
    Station,
    Terminal,
    Vehicle,
)
from fdpbench.model.network import NetworkBuilder
from fdpbench.model.rules import FURTHER_RULES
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


@st.composite
def real_days(draw, most=5, rules=RULES, further=FURTHER_RULES, names=None):
    """A day of `days`, with a random mix of windows, priorities, terminals and breaks."""
    day = draw(days(most, rules, names))
    used, rng = (
        draw(st.sets(st.sampled_from(further), min_size=1)),
        random.Random(draw(st.integers())),
    )
    if rng.random() < 0.5:
        used |= set(further)
    nodes = day.network.nodes
    fleet = tuple(_real_vehicle(rng, used, vehicle, nodes) for vehicle in day.vehicles)
    depots = sorted({node for v in fleet for node in (v.start, *v.reload_at) if node}) or nodes
    stations = tuple(_real_station(rng, used, station, depots) for station in day.stations)
    terminals = tuple(
        Terminal(node, **_some(rng, products=rng.sample(FUELS, 2), window=_span(rng, 120)))
        for node in depots
        if "terminals" in used and rng.random() < 0.6
    )
    return replace(day, stations=stations, vehicles=fleet, terminals=terminals)


def _real_station(rng, used, station, depots):
    rules = {}
    if "windows" in used and rng.random() < 0.7:
        minute, windows = rng.randint(-1, 20), []
        for _ in range(rng.randint(2, 4)):
            opens = minute + rng.randint(1, 40)
            windows.append((opens, minute := opens + rng.randint(0, 25)))
        rules |= {"window": None, "windows": windows}
    if "priorities" in used:
        rules["priority"] = rng.choice(["high", "normal", "low"])
    if "terminals" in used and rng.random() < 0.25:
        rules["load_at"] = rng.sample(depots, min(len(depots), rng.randint(1, 2)))
    return replace(station, **rules)


def _real_vehicle(rng, used, vehicle, nodes):
    if "terminals" in used and rng.random() < 0.5:
        terminals = {"reload_at": rng.sample(nodes, min(len(nodes), 2)), "max_trips": 1}
        vehicle = replace(vehicle, starts_empty=True, **({} if vehicle.reload_at else terminals))
    if "breaks" in used and rng.random() < 0.8:
        keywords = _some(rng, window=_span(rng, 50), needed_above=rng.randint(0, 60))
        rest = DriverBreak(minutes=rng.randint(1, 25), **keywords)
        with suppress(InputError):  # it may not fit the shift
            vehicle = replace(vehicle, driver_break=rest)
    return vehicle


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


def random_route(rng, problem, vehicle, most=4):
    """Its points. It nearly always loads where it must, but may break any other rule."""
    route = rng.sample(range(problem.stations), rng.randint(1, min(most, problem.stations)))
    if terminals := problem.reload_at[vehicle]:
        if len(route) > 1 and rng.random() < 0.4:
            route.insert(rng.randint(1, len(route) - 1), rng.choice(terminals))
        if problem.starts_empty[vehicle] != (rng.random() < 0.05):
            route.insert(0, rng.choice(terminals))
    return route


FEWER = settings(max_examples=settings().max_examples // 3)
"""For a test whose examples are slow."""
