"""What a person should check about an imported instance."""

from collections import Counter

import numpy as np

from ...messages.notices import notice
from ...messages.wording import counted, listed
from ...model.instance import Instance
from ...model.litres import in_litres, millilitres
from ...model.network import Network
from ...model.rules.products import UNNAMED
from ...model.rules.times import limits
from ...model.straight import StraightNetwork, great_circle
from ..tables.questions import answer_line
from ..tables.table import Table
from ..tables.titles import read_title
from .asking.scales import ask_for_a_unit, short_times
from .hours import DAY
from .inputs import Inputs

_FAR_KILOMETRES, _TIMES_AS_FAR = 300, 10


def ask_about_unreachable_hours(instance: Instance, orders: Table, inputs: Inputs) -> None:
    """Where numbers that were taken for minutes leave a station out of every tanker's reach."""
    network = instance.network
    if "close" in (short := short_times(orders)):
        starts = [instance.depot_point[vehicle.start] for vehicle in instance.vehicles]
        soonest = instance.leg_times[starts, : len(instance.stations)].min(axis=0)
        if (soonest > [limits(station.window)[1] for station in instance.stations]).any():
            cause = "may be an hour of the day, or minutes"
            ask_for_a_unit(orders, short, "h", cause, inputs.questions)
    is_a_plane = isinstance(network, StraightNetwork) and network.metric == "plane"
    if (
        is_a_plane
        and inputs.by_the_clock
        and not inputs.speed
        and np.ptp(network.xy, axis=0).max() > 2 * DAY
    ):
        inputs.questions.ask(
            f"{orders.place}: x and y lie too far apart for a unit to take a minute; say how many "
            "of them a tanker drives in an hour, with --speed",
            answer_line("speed", 50_000, "if they are metres"),
        )


def review(instance: Instance) -> None:
    _mention_totals(instance)
    _mention_rules(instance)
    _mention_depots_among_stations(instance)
    _mention_cut_off(instance)
    _mention_far_off(instance)


def _mention_totals(instance: Instance) -> None:
    unit = instance.units.amounts
    ordered = in_litres(sum(millilitres(station.demand) for station in instance.stations), unit)
    held = in_litres(sum(millilitres(vehicle.capacity) for vehicle in instance.vehicles), unit)
    depots = [node for node in instance.depot_point if node is not None]
    free = sum(vehicle.start is None for vehicle in instance.vehicles)
    parts = [
        f"{counted(len(instance.stations), 'station')} ordering {ordered}",
        f"{counted(len(instance.vehicles), 'tanker')} holding {held}",
        counted(len(depots), "depot") + f" ({listed(depots)})" * bool(depots),
        f"{counted(free, 'tanker')} without a start" * bool(free),
    ]
    notice(f"in all: {'; '.join(filter(None, parts))}")


def _mention_rules(instance: Instance) -> None:
    ordered: Counter[str] = Counter()
    for station in instance.stations:
        ordered.update(station.wanted)
    totals = listed(
        f"{product} {in_litres(amount, instance.units.amounts)}"
        for product, amount in ordered.items()
    )
    if instance.rules:
        notice(
            f"rules: {', '.join(instance.rules)}{f'; orders: {totals}' * (UNNAMED not in ordered)}"
        )
    kept_for = {part.product for v in instance.vehicles for part in v.compartments if part.product}
    if idle := sorted(kept_for - ordered.keys()):
        notice(f"warning: some compartments are only for {listed(idle)}, which nobody orders")
    is_straight = isinstance(instance.network, StraightNetwork)  # its speed has been mentioned
    if "times" in instance.rules and not instance.network.has_times and not is_straight:
        notice("a leg takes as many minutes as it costs; a road's time, or --speed, changes that")
    if any(
        vehicle.max_trips not in (None, 1) and not vehicle.reload_at
        for vehicle in instance.vehicles
    ):
        notice("warning: a vehicle with max_trips and no reload_at makes only one trip")
    elif "times" in instance.rules and "reloads" not in instance.rules:
        notice("each tanker makes one trip; to allow more, give the fleet a column reload_at")


def mention_roads(network: Network, path: object) -> None:
    """A pair of equally dear one-way roads counts as one two-way road."""
    one_way, two_way = 0, network.road_count
    if network.directed and network.road_count:
        pairs = network.tails * len(network.nodes) + network.heads
        reverse = network.heads * len(network.nodes) + network.tails
        back = np.minimum(np.searchsorted(pairs, reverse), len(pairs) - 1)
        one_way = int(((pairs[back] != reverse) | (network.costs[back] != network.costs)).sum())
        two_way = (network.road_count - one_way) // 2
    notice(f"{path}: {counted(two_way, 'two-way road')} and {counted(one_way, 'one-way road')}")


def _mention_depots_among_stations(instance: Instance) -> None:
    if idle := [
        station.id
        for station in instance.stations
        if not station.demand
        and (station.id in instance.depot_point or "depot" in read_title(station.id).concepts)
    ]:
        notice(
            f"warning: {listed(idle)}: a depot in the stations' table is a station too, and a "
            "tanker must visit it. If it is only a depot, delete its row, or move that to a table "
            "of depots (--depots, or a sheet of that name)"
        )


def _mention_cut_off(instance: Instance) -> None:
    """Name the stations that cannot both reach, and be reached from, the part with the depots."""
    network = instance.network
    parts = network.components("strong")
    own = parts[[network.index[station.id] for station in instance.stations]]
    depots = parts[[network.index[node] for node in instance.depot_point if node is not None]]
    main = depots if len(depots) else [np.bincount(own).argmax()]
    if len(apart := np.flatnonzero(~np.isin(own, main))):
        cause = "one-way streets or gaps" if network.directed else "gaps"
        notice(
            f"{cause} in the network cut off {counted(len(apart), 'station')} from the "
            f"{'depot' if len(depots) else 'others'}, so that there is no way there and back: "
            f"{listed((instance.stations[i].id for i in apart), 200)}"
        )


def _mention_far_off(instance: Instance) -> None:
    """A failed search for an address leaves 0, 0, or a town of the same name elsewhere."""
    network = instance.network
    if not isinstance(network, StraightNetwork) or network.metric != "earth":
        return
    away = great_circle(network.xy, np.median(network.xy, axis=0))
    if len(
        far := np.flatnonzero(away > max(_FAR_KILOMETRES, _TIMES_AS_FAR * float(np.median(away))))
    ):
        names = (f"{network.nodes[node]} ({away[node]:,.0f} km)" for node in far)
        notice(f"warning: check the positions that lie far from all others: {listed(names, 30)}")
