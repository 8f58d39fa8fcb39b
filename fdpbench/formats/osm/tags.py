"""What the tags of a way or a node mean for a fuel tanker."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError
from .barriers import BLOCKING, LINEAR, PASSABLE, TOO_NARROW, barriers_in
from .conditions import ALL_HOURS, Journey
from .keys import Key, parse_key
from .measures import KILOMETRES_AN_HOUR, amount, sizes_of
from .restrictions import END_OF_TEMPORARY, Restrictions

Tags = Mapping[str, str]

SPEEDS = {
    "motorway": 80,
    "trunk": 70,
    "primary": 55,
    "secondary": 50,
    "tertiary": 40,
    "motorway_link": 45,
    "trunk_link": 40,
    "primary_link": 35,
    "secondary_link": 30,
    "tertiary_link": 30,
    "unclassified": 30,
    "residential": 25,
    "road": 25,
    "service": 15,
    "living_street": 7,
}
"""The classes of road that a tanker may use, and its speed on each in km/h."""
_SHARE_OF_THE_LIMIT = 0.9

_SPEED_LIMITS = ("maxspeed", "maxspeed:hgv")
_LOCAL_SERVICES = {"parking_aisle", "driveway", "drive-through"}
_SHARED_KEYS = {"barrier", "opening_hours", END_OF_TEMPORARY}
_WAY_KEYS = {"highway", "service", "area", "junction", *_SPEED_LIMITS, *_SHARED_KEYS}

_NOT_OF_THE_ROAD = {"oneway", "disused", "abandoned", "closed", "destroyed", "demolished", "razed"}
_NOT_OF_THE_ROAD |= {"proposed", "construction", "seasonal", "operational_status", "width"}
"""On a node that is a thing of its own, like a level crossing, these describe that thing."""
_THINGS = {"amenity", "shop", "tourism", "leisure", "emergency", "railway", "public_transport"}
_THINGS |= {"highway", "crossing", "ford", "traffic_calming", "man_made", "power", "waterway"}
_PLACES = {"amenity", "shop", "tourism", "leisure"}
_DRIVEN_THROUGH = {"parking_entrance", "weighbridge", "car_wash", "ferry_terminal"}


class Use(IntEnum):
    BARRED, LOCAL, OPEN = range(3)
    """LOCAL is only for getting to a place on that road, and away from it."""


@dataclass(frozen=True)
class Lorry:
    weight: float = 40.0
    height: float = 4.0

    def __post_init__(self) -> None:
        for name, most, unit in (("weight", 200, "tonnes"), ("height", 10, "metres")):
            if not 0 < (value := getattr(self, name)) <= most:
                raise InputError(f"--{name} is {value:g}; it must be in {unit}, from 0 to {most}")


class Verdict(NamedTuple):
    forward: Use
    backward: Use
    doubts: tuple[str, ...] = ()
    """The tags that could not be evaluated, and without which it might be more open."""

    def closed_by(self, doubts: list[str]) -> "Verdict":
        """A road that is closed anyway needs no further doubts."""
        if not doubts or self.forward == self.backward == Use.BARRED:
            return self
        return Verdict(Use.BARRED, Use.BARRED, (*self.doubts, *doubts))


@lru_cache(maxsize=2**14)
def matters_on_a_way(key: str) -> bool:
    return key in _WAY_KEYS or parse_key(key) is not None


def matters_on_a_node(key: str) -> bool:
    return key in _THINGS or key in _SHARED_KEYS or parse_key(key) is not None


def speed_on(tags: Tags) -> float:
    """In km/h, or 0 for a way that is no road for lorries."""
    speed = SPEEDS.get(tags["highway"])
    if not speed or tags.get("area") == "yes" or tags.get("service", "").startswith("emergency"):
        return 0
    limits = (amount(tags.get(key, ""), KILOMETRES_AN_HOUR) for key in _SPEED_LIMITS)
    return min([speed, *(_SHARE_OF_THE_LIMIT * limit for limit in limits if limit)])


class Reading:
    """Whatever cannot be evaluated counts against the tanker."""

    def __init__(self, lorry: Lorry) -> None:
        sizes, today = sizes_of(lorry.weight, lorry.height), date.today()
        self._through = Journey(sizes, today, local=False)
        self._local = Journey(sizes, today, local=True)

    def of_way(self, tags: Tags) -> Verdict:
        if tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular"):
            tags = {**tags, "oneway": tags.get("oneway") or "yes"}
        most = Use.LOCAL if tags.get("service") in _LOCAL_SERVICES else Use.OPEN
        doubts = _doubts_at_a_passage(tags)
        if barriers_in(tags) - PASSABLE - LINEAR:  # it may stand on the road or beside it
            doubts.append(f"barrier={tags['barrier']}")
        return self._verdict(tags, most).closed_by(doubts)

    def of_node(self, tags: Tags) -> Verdict:
        """Its directions are those of the way that it lies on."""
        keys = {name: key for name in tags if (key := parse_key(name))}
        rules = {name: tags[name] for name, key in keys.items() if _is_of_the_road(key, tags)}
        rules[END_OF_TEMPORARY] = tags.get(END_OF_TEMPORARY, "")
        if barriers_in(tags):
            return self._at_a_barrier(tags, rules).closed_by(_doubts_at_a_passage(tags))
        verdict = self._verdict(rules, Use.OPEN)
        if tags.get("amenity") == "fuel":  # the road may lead under its roof, or past it
            roof = {name: tags[name] for name, key in keys.items() if key.subject == "maxheight"}
            if self._verdict(roof, Use.OPEN) != Verdict(Use.OPEN, Use.OPEN):
                return verdict.closed_by([f"{name}={value}" for name, value in roof.items()])
        return verdict

    def _at_a_barrier(self, tags: Tags, rules: Tags) -> Verdict:
        kinds = barriers_in(tags)
        if kinds <= PASSABLE:
            return self._verdict(rules, Use.OPEN)
        barred = "motor_vehicle" if kinds & TOO_NARROW else "access"
        verdict = self._verdict({barred: "no", **rules}, Use.OPEN)
        if kinds & BLOCKING or verdict == self._verdict(rules, Use.OPEN):
            return verdict
        return verdict._replace(doubts=(*verdict.doubts, f"barrier={tags['barrier']}"))

    def _verdict(self, tags: Tags, most: Use) -> Verdict:
        restrictions = Restrictions(tags, self._local.today)
        uses, doubts = list[Use](), list[str]()
        for direction in ("forward", "backward"):
            local = restrictions.answer(direction, self._local)
            doubts += local.doubts
            if not local.passes:
                uses.append(Use.BARRED)
            elif most == Use.LOCAL:
                uses.append(Use.LOCAL)
            else:
                through = restrictions.answer(direction, self._through)
                doubts += through.doubts
                uses.append(Use.OPEN if through.passes else Use.LOCAL)
        return Verdict(uses[0], uses[1], tuple(dict.fromkeys(doubts)))


def _doubts_at_a_passage(tags: Tags) -> list[str]:
    """Those that a way or a barrier raises, whoever has the right to pass."""
    doubts = []
    if (hours := tags.get("opening_hours", "").strip()) and hours.lower() not in ALL_HOURS:
        doubts.append(f"opening_hours={hours}")
    subjects = (key.subject for name in tags if (key := parse_key(name)))
    if "height_restrictor" in barriers_in(tags) and "maxheight" not in subjects:
        doubts.append("barrier=height_restrictor without maxheight")
    return doubts


def _is_of_the_road(key: Key, node: Tags) -> bool:
    """A private car park or a disused railway crossing on a road does not close the road."""
    if "barrier" in node:
        return key.subject == "width" or key.subject not in _NOT_OF_THE_ROAD
    if _THINGS.isdisjoint(node):
        return key.subject != "oneway"
    if _THINGS.intersection(node) <= _PLACES and node.get("amenity") not in _DRIVEN_THROUGH:
        return False
    if key.subject == "access" and not key.mode:
        is_beside = node.get("highway") in ("crossing", "bus_stop", "elevator", "street_lamp")
        return not is_beside and _THINGS.intersection(node) <= {"highway", "ford"}
    return key.subject not in _NOT_OF_THE_ROAD
