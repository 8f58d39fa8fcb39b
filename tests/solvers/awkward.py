"""Seeded small instances with the traits that random draws miss.

Zero orders, free roads, shared nodes, equal costs and windows, windows of no width, legs that break
the triangle inequality, and very large and very small numbers.
"""

import itertools
import random
from dataclasses import replace

from fdpbench import Compartment, Instance, Station, Vehicle
from fdpbench.model.network import NetworkBuilder

COSTS = (
    (0, 0, 1),
    (0, 0, 0, 1, 2, 3, 10),
    (5,),
    (0, 5, 5, 10),
    tuple(range(30)),
    (0, 0.1, 0.2, 0.3, 1 / 3, 7.77),
    (0, 1e-9, 2e-9, 3e-9),
    (1e-12, 1e-6, 1, 1e6, 1e12),
    (0, 1, 2, 3, 1e12),
    (1e12, 1e12 - 1e4, 5e11),
    (1e7, 1e7 + 1, 1e7 + 2),
    (1, 1 + 1e-8, 1 + 2e-8),
    (0, 99_998, 99_999),
)
WHOLE_COSTS = tuple(costs for costs in COSTS if all(c < 1e5 and c == int(c) for c in costs))
ORDERS = (
    (0,),
    (0, 0, 1000),
    (0, 1000, 3000),
    (3000,),
    (1000, 1500, 2500, 4000, 4606.252),
    (0, 0.001, 0.002),
    (0, 0.001, 5000),
    (0, 0.001, 1e10, 1e10 - 0.001),
)
FUELS = ("diesel", "petrol")


def awkward(seed, sizes=range(1, 10)):
    """The shapes take turns, so that any run of seeds has them all. `sizes` counts stations."""
    shapes = (_equal_fleet, _mixed_fleet, _planted_day, tied_day, _planted_day, _divided_fleet)
    rng = random.Random(seed)
    instance = shapes[seed % len(shapes)](rng, rng.choice(sizes))
    return replace(instance, name=f"awkward-{seed}")


def _equal_fleet(rng, size):
    """Whole costs, two-way roads and no rule, so that every exact solver takes it."""
    stations = _stations(rng, size)
    nodes = [*(station.id for station in stations), "D"]
    depot, count = rng.choice([None, "D", nodes[0]]), rng.randint(1, 4)
    capacity = max(_capacities(rng, stations, count))
    fleet = [Vehicle(f"V{number}", capacity, depot, depot) for number in range(count)]
    return _instance(rng, stations, fleet, _roads(rng, nodes, rng.choice(WHOLE_COSTS), False))


def _mixed_fleet(rng, size):
    """Depots of their own, which may be stations, and prices and access rules."""
    stations = _stations(rng, size)
    nodes, costs = [*(station.id for station in stations), "D", "E"], rng.choice(COSTS)
    ends, priced = [None, "D", "E", rng.choice(nodes)], rng.random() < 0.4
    fleet = []
    for number, capacity in enumerate(_capacities(rng, stations, rng.randint(1, 3))):
        vehicle = Vehicle(f"V{number}", capacity, rng.choice(ends), rng.choice(ends))
        if priced:
            factor = rng.choice([0, 1e-6, 1, 1, 1.3, 1e6])
            vehicle = replace(vehicle, fixed_cost=rng.choice(costs), cost_factor=factor)
        fleet.append(vehicle)
    if rng.random() < 0.3:
        fleet.append(replace(fleet[0], id="twin"))
    if rng.random() < 0.3:
        admitted = min(len(fleet), 2)
        stations = [
            replace(station, vehicles=[vehicle.id for vehicle in rng.sample(fleet, admitted)])
            for station in stations
        ]
    return _instance(rng, stations, fleet, _roads(rng, nodes, costs, rng.random() < 0.5))


def _divided_fleet(rng, size):
    """Compartments that the orders fill exactly, or miss by a millilitre."""
    instance, litres = _mixed_fleet(rng, size), rng.choice([0.002, 3000, 1e9])
    amounts = [0, 0, litres / 2, litres / 2, litres, litres + 0.001]
    stations = [
        Station(s.id, orders={fuel: rng.choice(amounts) for fuel in FUELS}, vehicles=s.vehicles)
        for s in instance.stations
    ]
    fleet = []
    for vehicle in instance.vehicles:
        parts = [
            Compartment(litres * rng.choice([1, 1, 2]), rng.choice([None] * 6 + [*FUELS]))
            for _ in range(rng.randint(2, 6))
        ]
        hold = {"compartments": parts, "metered": rng.random() < 0.6}
        fleet.append(replace(vehicle, capacity=sum(part.litres for part in parts), **hold))
    return replace(instance, stations=tuple(stations), vehicles=tuple(fleet))


def _planted_day(rng, size):
    """Windows around the timetable of a hidden plan, which is thus only just in time."""
    instance, unit = _mixed_fleet(rng, size), rng.choice([1, 1, 1, 0.1, 1e-3, 1e6])
    network = instance.network
    minutes = [unit * rng.choice([0, 0, 5, 5, 10, 30]) for _ in range(network.road_count)]
    instance = replace(instance, network=_with_times(network, minutes))
    routes = {vehicle.id: [] for vehicle in instance.vehicles}
    for station in rng.sample(instance.stations, len(instance.stations)):
        routes[rng.choice(station.vehicles or list(routes))].append(station)
    late = rng.choice([0, 0, 1e6, 2e8 if unit > 1 else 9e8])
    stations, fleet = [], []
    for vehicle in instance.vehicles:
        timed = _timetable(rng, instance, vehicle, routes[vehicle.id], unit, late)
        fleet.append(timed[0])
        stations += timed[1]
    return replace(instance, stations=tuple(stations), vehicles=tuple(fleet))


def _timetable(rng, instance, vehicle, route, unit, late):
    """The vehicle and its stations, with limits that this route keeps."""

    def around(minute):
        early, tardy = (unit * rng.choice([0, 0, 10, 60]) for _ in range(2))
        opens, closes = max(0, minute - early), minute + tardy
        return rng.choice([(opens, closes)] * 3 + [(opens, None), (None, closes), None])

    def drive(tail, head):
        minutes = float(instance.leg_times[tail, head])
        return minutes if minutes < float("inf") else 0

    begins, load_time = rng.choice([0, late]), unit * rng.choice([0, 0, 5])
    now, here, stations = begins + load_time, instance.depot_point[vehicle.start], []
    for station in route:
        there, takes = instance.station_point[station.id], unit * rng.choice([0, 10])
        now += drive(here, there) + unit * rng.choice([0, 0, 20])
        now += late if now < late and rng.random() < 0.2 else 0
        ready = rng.choice([0, 0, 0, begins])
        stations.append(replace(station, window=around(now), service_time=takes, ready=ready))
        now, here = now + takes, there
    now += drive(here, instance.depot_point[vehicle.end])
    limits = {
        "shift": rng.choice([None, (begins, now), (None, now + 60 * unit)]),
        "max_duration": rng.choice([None, None, now - begins, 150 * unit]),
        "capacity": max(vehicle.capacity, sum(station.demand for station in route)),
    }
    return replace(vehicle, load_time=load_time, **limits), stations


def tied_day(rng, size):
    """A forecourt of stations, calls without an order after them, and then long waits.

    Each order of the first stops costs the same. Some end sooner, and a wait makes them equal.
    There are at least five stations.
    """
    windows, order = [(0, 60), (50, 60), (rng.choice([0, 40]), 60)], rng.choice([3000, 5000])
    forecourt = [(order, window) for window in windows[: 2 + (size > 6)]]
    calls = [(0, (rng.choice([60, 60, 60, 0]), 100)) for _ in range(1 + (size > 7))]
    later = [
        (rng.choice([0, 500, 1000]), (100 * wait, 100 * wait + rng.choice([0, 10])))
        for wait in range(2, 2 + max(2, size - len(forecourt + calls)))
    ]
    stations = [
        Station(f"S{number}", demand, window=window, service_time=10)
        for number, (demand, window) in enumerate(forecourt + calls + later)
    ]
    network, nodes = NetworkBuilder(), ["D", *(station.id for station in stations)]
    for place, node in enumerate(nodes):
        free = 1 < place <= len(forecourt + calls)
        network.road(nodes[place - 1], node, 0 if free else rng.randint(1, 14))
    capacity = sum(station.demand for station in stations) + rng.choice([0, 1000])
    fleet = [Vehicle(f"V{number}", capacity, "D", "D") for number in range(rng.randint(1, 3))]
    return _instance(rng, rng.sample(stations, len(stations)), fleet, network.build(False))


def _stations(rng, count):
    orders = rng.choice(ORDERS)
    return [Station(f"S{number}", rng.choice(orders)) for number in range(count)]


def _capacities(rng, stations, count):
    """The loads of some split of the orders: exactly, with room to spare, or a millilitre short."""
    loads, spare = [0.0] * count, rng.choice([1, 1, 1.5, 3])
    for station in stations:
        loads[rng.randrange(count)] += station.demand
    short = rng.choice([0, 0, 0, 0, 0.001])
    return [min(1e11, max(0.001, spare * load - short)) for load in loads]


def _roads(rng, nodes, costs, directed):
    """A ring, which may be broken, and any share of the other roads."""
    network, share, gaps = NetworkBuilder(), rng.choice([0, 0.3, 1, 1]), rng.choice([0] * 5 + [0.3])
    for node in nodes:
        network.node(node)
    for place, node in enumerate(nodes):
        if rng.random() >= gaps:
            network.road(nodes[place - 1], node, rng.choice(costs))
    pairs = itertools.permutations if directed else itertools.combinations
    for tail, head in pairs(nodes, 2):
        if rng.random() < share:
            network.road(tail, head, rng.choice(costs))
    return network.build(directed)


def _with_times(network, minutes):
    timed = NetworkBuilder()
    for node in network.nodes:
        timed.node(node)
    for road, time in zip(network.roads(), minutes, strict=True):
        timed.road(*road, time=time)
    return timed.build(network.directed)


def _instance(rng, stations, fleet, network):
    service_rate, legs = rng.choice([0, 0, 0.44, 1e6]), rng.choice(["shortest", "direct"])
    return Instance("awkward", tuple(stations), tuple(fleet), network, service_rate, legs)
