"""A benchmark instance on the roads and the fuel stations of a real map."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..formats.importing.network.placing import with_sites
from ..formats.importing.network.snapping import snap_stations
from ..formats.importing.rows import Site
from ..formats.osm.fuel_stations import read_fuel_stations
from ..formats.osm.streets import read_osm
from ..formats.osm.tags import Lorry
from ..formats.roads.slimming import slimmed
from ..generators.synthetic import Blueprint
from ..model.instance import Instance
from ..model.units import Units


def generate_on_map(
    path: Path, blueprint: Blueprint, every: bool, name: str, lorry: Lorry | None
) -> Instance:
    """With `every` station, or with as many as the blueprint says. Costs are minutes."""
    stations = read_fuel_stations(path)
    if not every:
        if blueprint.stations > len(stations):
            raise InputError(f"--stations is {blueprint.stations}, and {path} has {len(stations)}")
        order = np.random.RandomState([blueprint.recipe.weights_seed, 5]).permutation(len(stations))
        stations = [stations[number] for number in sorted(order[: blueprint.stations])]
    sites = [
        Site(s.name, row, None, (s.longitude, s.latitude), True) for row, s in enumerate(stations)
    ]
    roads = read_osm(
        path, lorry or Lorry(), "travel_time", np.array([site.position for site in sites])
    )
    parts = roads.network.components("strong")
    hosts = snap_stations(sites, roads, [int(np.argmax(parts == np.bincount(parts).argmax()))])
    network = with_sites(roads.network, sites, hosts)
    network = replace(network, costs=network.road_times(), times=None)
    chosen = np.array([network.index[site.id] for site in sites])
    instance = blueprint.on(network, chosen, name, in_minutes=True)
    has_own_costs = any(vehicle.has_own_costs for vehicle in instance.vehicles)
    units = Units(legs="min", travel="money" if has_own_costs else "min")
    return slimmed(replace(instance, units=units))
