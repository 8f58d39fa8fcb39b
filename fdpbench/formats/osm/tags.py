"""What OpenStreetMap's tags mean for a fuel tanker."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

from ...errors import InputError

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

_MODES = ("hgv", "motor_vehicle", "vehicle", "access")
"""The first of these that is given decides."""
_GOODS = ("hazmat", "hazmat:water", "hazmat:D", "hazmat:E")
"""Petrol and diesel in tanks pollute water, and are barred from tunnels of category D and E."""
_OPEN = {"yes", "designated", "permissive", "official", "discouraged", "unknown"}
_LOCAL = {"destination", "delivery", "customers", "local"}
_LOCAL_SERVICES = {"parking_aisle", "driveway", "drive-through"}
_PASSABLE = {"gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control"}
_PASSABLE |= {"cattle_grid", "height_restrictor", "entrance", "arch", "kerb", "no"}

_TONNES = {"": 1, "t": 1, "kg": 0.001, "st": 0.9071847, "lt": 1.016047, "lbs": 0.0004535924}
_METRES = {"": 1, "m": 1, "cm": 0.01, "ft": 0.3048}
_KILOMETRES = {"": 1, "km/h": 1, "kph": 1, "kmh": 1, "mph": 1.609344}
_NO_LIMIT = {"none", "default", "unsigned", "no", "no_sign", "no_indications"}
_WEIGHTS = ("maxweight", "maxweight:hgv", "maxweightrating", "maxweightrating:hgv")
_HEIGHTS = ("maxheight", "maxheight:physical")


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


class Reading:
    """It keeps the limits that it could not read. Those bar the road."""

    def __init__(self, lorry: Lorry) -> None:
        self._lorry = lorry
        self.unreadable: dict[str, None] = {}

    def of_way(self, tags: Tags) -> tuple[Use, Use, float]:
        """Its use forward and backward, and the speed on it."""
        speed, service = SPEEDS.get(tags["highway"]), tags.get("service", "")
        if not speed or tags.get("area") == "yes" or service.startswith("emergency"):
            return Use.BARRED, Use.BARRED, 0
        most = Use.LOCAL if service in _LOCAL_SERVICES else Use.OPEN
        forward, backward = (
            min(most, self._use(tags, side)) if allowed else Use.BARRED
            for side, allowed in zip((":forward", ":backward"), _directions(tags), strict=True)
        )
        limits = (_amount(tags.get(key, ""), _KILOMETRES) for key in ("maxspeed", "maxspeed:hgv"))
        return (
            forward,
            backward,
            min([speed, *(_SHARE_OF_THE_LIMIT * kmh for kmh in limits if kmh)]),
        )

    def blocks(self, tags: Tags) -> bool:
        """Whether a node with these tags cannot be driven through."""
        stated = any(mode in tags for mode in _MODES)
        solid = tags.get("barrier", "no") not in _PASSABLE and not stated
        return solid or tags.get("locked") == "yes" or self._use(tags, "") == Use.BARRED

    def _use(self, tags: Tags, side: str) -> Use:
        def value(key: str) -> str | None:
            return tags.get(key + side, tags.get(key))

        access = next(filter(None, map(value, _MODES)), "yes")
        use = min(map(_permission, [access, *filter(None, map(value, _GOODS))]))
        sizes = (_WEIGHTS, _TONNES, self._lorry.weight), (_HEIGHTS, _METRES, self._lorry.height)
        for keys, units, own in sizes:
            for key, limit in ((key, text) for key in keys if (text := value(key))):
                if self._limit(key, limit, units) < own:
                    lifted = re.search(
                        r"none\s*@\s*\(?(destination|delivery)", tags.get(f"{key}:conditional", "")
                    )
                    use = min(use, Use.LOCAL if lifted else Use.BARRED)
        return use

    def _limit(self, key: str, text: str, units: Mapping[str, float]) -> float:
        if text.strip().lower() in _NO_LIMIT:
            return float("inf")
        amounts = [_amount(part, units) or 0.0 for part in text.split(";")]
        if not all(amounts):
            self.unreadable[f"{key}={text}"] = None
        return min(amounts)


def _permission(text: str) -> Use:
    values = {part.strip() for part in text.lower().split(";")}
    return Use.OPEN if values & _OPEN else Use.LOCAL if values & _LOCAL else Use.BARRED


def _directions(tags: Tags) -> tuple[bool, bool]:
    """A reversible road changes its direction by the hour, so neither can be relied on."""
    implied = tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular")
    keys = ("oneway:hgv", "oneway:motor_vehicle", "oneway")
    oneway = next(filter(None, map(tags.get, keys)), "yes" if implied else "no").lower()
    if oneway == "reversible":
        return False, False
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")


def _amount(text: str, units: Mapping[str, float]) -> float | None:
    text = text.strip().lower()
    if units is _METRES and (
        feet := re.fullmatch(r"(\d+)\s*['′]\s*(?:(\d+)\s*(?:\"|″|''))?", text)
    ):
        return 0.0254 * (12 * int(feet[1]) + int(feet[2] or 0))
    found = re.fullmatch(r"(\d+(?:\.\d+|,\d\d?)?)\s*(\S*)", text)
    if not found or found[2] not in units:
        return None
    return float(found[1].replace(",", ".")) * units[found[2]]
