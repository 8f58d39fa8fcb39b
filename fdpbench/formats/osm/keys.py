"""The parts of a restriction's key, like `maxweight:hgv:forward:conditional`."""

from functools import lru_cache
from typing import NamedTuple

from .goods import carries, names_tunnel_category
from .measures import sizes_of

MODES = {
    "destination": "destination",
    "delivery": "delivery",
    "hazmat": "hazmat",
    "tanker": "tanker",
    "hgv_articulated": "",
    "trailer": "",
    "hgv": "hgv",
    "goods": "",
    "motorcar": "",
    "motor_vehicle": "motor_vehicle",
    "vehicle": "vehicle",
    "": "vehicle",
}
"""Whom a key is for, the most specific first, and the condition for being among them.

An empty condition is never known. A tanker may have a trailer, and mappers also use `goods` and
`motorcar` for signs that bar every larger vehicle.
"""
_ONLY_AFTER_A_LIMIT = {"destination", "delivery", "hazmat"}

STATES = {
    *("smoothness", "impassable", "status", "operational_status", "4wd_only", "width", "locked"),
    *("disused", "abandoned", "closed", "destroyed", "demolished", "razed", "proposed"),
    *("construction", "seasonal", "winter_road", "ice_road", "bridge", "ford"),
}
"""The keys that tell whether a road can be driven at all."""
_LIMITS = {f"max{name}" for name in sizes_of(1, 1)}
SIDES = {"left", "right"}
_KINDS_OF_LIMIT = {"", "physical", "legal", *SIDES}
_REMARKS = {"note", "source", "description", "comment", "fixme", "signed", "ref", "check_date"}


class Key(NamedTuple):
    subject: str
    """`access`, `hazmat`, `tunnel_category`, `oneway`, a limit or a state."""
    detail: str
    """The group of goods, or the kind of limit."""
    lanes: bool
    """Whether it gives a value for each lane."""
    mode: str
    direction: str
    conditional: bool
    temporary: bool = False

    @property
    def precedence(self) -> tuple[int, bool, bool]:
        """Among keys on one matter, the lowest decides."""
        return list(MODES).index(self.mode), not self.direction, not self.conditional


@lru_cache(maxsize=2**14)
def parse_key(key: str) -> Key | None:
    """None for a key that cannot restrict a tanker."""
    parts = key.strip().lower().split(":")
    if "temporary" in parts:  # it holds for a time, whether or not its value says for which
        lasting = parse_key(":".join(part for part in parts if part != "temporary"))
        return lasting._replace(conditional=True, temporary=True) if lasting else None
    if _REMARKS.intersection(parts) or parts == ["lanes"]:
        return None

    def take(*words: str) -> str:
        found = [word for word in words if word in parts]
        parts[:] = [part for part in parts if part not in found]
        return found[0] if found else ""

    first = parts[0]
    conditional, direction = bool(take("conditional")), take("forward", "backward")
    lanes = first != "lanes" and bool(take("lanes"))
    if first == "width" and (lanes or direction):  # a lorry may take more than its own lane
        return None
    if first in STATES:  # with more parts it is a prefix, as in `disused:access`
        return Key(first, "", lanes, "", direction, conditional) if parts == [first] else None
    is_limit = first in _LIMITS or first == "oneway"
    mode = take(*(mode for mode in MODES if is_limit or mode not in _ONLY_AFTER_A_LIMIT))
    take("access", "both")
    if names_tunnel_category(":".join(parts)):
        return Key("tunnel_category", ":".join(parts), lanes, mode, direction, conditional)
    subject, detail = (parts[0], ":".join(parts[1:])) if parts else ("access", "")
    if subject == "access":
        concerns_us = bool(mode) or first == "access"
    elif subject == "hazmat":
        concerns_us = carries(detail) is not False
    elif subject in _LIMITS:
        concerns_us = _KINDS_OF_LIMIT.issuperset(detail.split(":"))
    else:
        concerns_us = subject == "oneway" and not detail
    return Key(subject, detail, lanes, mode, direction, conditional) if concerns_us else None
