"""Whether one value of a restriction lets a tanker pass: True, False, or None if not known."""

from .conditions import LOCAL_PURPOSES, OTHER_USERS, Journey, all_of, any_of
from .goods import carries, may_pass_tunnel
from .keys import SIDES, STATES, Key
from .measures import Size

_OPEN = {"yes", "designated", "permissive", "official", "discouraged", "unknown"}
_CLOSED = {"no", "restricted", *OTHER_USERS}
_NO_LIMIT = {"none", "default", "unsigned", "no", "no_sign", "no_indications"}
_YES, _NO = {"yes", "true", "1"}, {"no", "false", "0"}
_TOO_ROUGH = {"horrible", "very_horrible", "impassable"}
_OUT_OF_USE = {"impassable", "closed", "abandoned", "disused", "destroyed", "construction"}
_OUT_OF_USE |= {"collapsed", "demolished", "razed", "removed"}
_OPEN_DURING_WORKS = {"minor", "widening"}


def lets_pass(key: Key, value: str, direction: str, journey: Journey) -> bool | None:
    """One open lane is enough, and a lane without a value is open."""
    if not key.lanes:
        return _lets_pass(key, value, direction, journey)
    lanes = (lane.strip() for lane in value.split("|"))
    return any_of(not lane or _lets_pass(key, lane, direction, journey) for lane in lanes)


def _lets_pass(key: Key, value: str, direction: str, journey: Journey) -> bool | None:
    if key.subject == "access":
        return _gives_access(value, journey)
    if key.subject == "hazmat":
        access = _gives_access(value, journey)
        if carries(key.detail):
            return access
        return None if access is False else True  # an unknown group, or no group at all
    if key.subject == "tunnel_category":
        return may_pass_tunnel(value)
    if key.subject == "oneway":
        return _allows_direction(value, direction)
    if key.subject in STATES:
        return _is_drivable(key.subject, value, journey)
    size = journey.sizes[key.subject.removeprefix("max")]
    fits = all_of(_fits(size, limit.strip()) for limit in value.split(";"))
    if not fits and SIDES.intersection(key.detail.split(":")):
        return None  # an arch may be higher in the middle
    return fits


def _gives_access(value: str, journey: Journey) -> bool | None:
    rights = {right.strip() for right in value.split(";")}
    if rights & _OPEN or (journey.local and rights & LOCAL_PURPOSES):
        return True
    return False if rights & (_CLOSED | LOCAL_PURPOSES) else None


def _allows_direction(value: str, direction: str) -> bool | None:
    """A `reversible` road changes its direction by the hour, so neither is known."""
    if value in _NO or value == "alternating":
        return True
    if value in _YES:
        return direction == "forward"
    if value in ("-1", "reverse"):
        return direction == "backward"
    return None


def _fits(size: Size, text: str) -> bool | None:
    if text in _NO_LIMIT:
        return True
    limit = size.read(text)
    if limit is None or size.least <= limit < size.most:
        return None
    return limit >= size.most


def _is_drivable(state: str, value: str, journey: Journey) -> bool | None:
    words = {word.strip().replace(" ", "_") for word in value.split(";")}
    if state == "smoothness":
        return not words & _TOO_ROUGH
    if state in ("status", "operational_status", "bridge", "ford"):
        return not words & _OUT_OF_USE
    if state == "width":  # mostly an estimate, so it counts only where no lorry fits
        size = journey.sizes["width"]
        width = size.read(value)
        return not width or width > size.least
    if state in ("seasonal", "winter_road", "ice_road"):
        return True if value in _NO else None
    if state == "construction" and value not in _YES:  # a class of road may be left over
        return True if value in _NO | _OPEN_DURING_WORKS else None
    return value not in _YES
