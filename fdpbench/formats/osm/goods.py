"""Which signs for dangerous goods concern petrol and diesel in a tank.

Under the ADR, the treaty on dangerous goods by road, both are flammable liquids (class 3) with the
tunnel restriction code D/E: in a tank they may not pass a tunnel of category D or E.
"""

import re

_CARRIED = {
    "",
    "water",
    "explosive",  # this sign also covers readily inflammable goods
    "explosives",
    "flammable",
    "inflammable",
    "3",
    "a",  # no tunnel code, but Finland's group with the lowest thresholds
    "d",
    "e",
    "d/e",
}
_NOT_CARRIED = {"b", "c", "radioactive", "nuclear", "toxic", "corrosive", "infectious", "gas"}
_OTHER_CLASSES = re.compile(r"[124-9](\.\d)?")
_CATEGORY_WORDS = {"hazmat", "adr", "tunnel", "cat", "category", "code", "restriction"}


def carries(group: str) -> bool | None:
    """Whether the load is of the group that follows `hazmat:`. None for an unknown group."""
    group = re.sub(r"^class[:_ ]?", "", group.lower())
    if group in _CARRIED:
        return True
    if group in _NOT_CARRIED or _OTHER_CLASSES.fullmatch(group):
        return False
    return None


def names_tunnel_category(key: str) -> bool:
    """Like `hazmat:adr_tunnel_cat`, `hazmat:tunnel_cat` or `tunnel:adr_category`."""
    words = set(re.split("[:_]", key))
    if not words <= _CATEGORY_WORDS:
        return False
    if "tunnel" in words:
        return bool(words & {"hazmat", "adr", "cat", "category"})
    return "adr" in words


def may_pass_tunnel(category: str) -> bool | None:
    """None if the category is not understood."""
    letters = set(re.findall(r"\w+", category)) - {"adr", "cat", "category"}
    if letters & {"d", "e"}:
        return False
    if letters and letters <= {"a", "b", "c", "none", "yes"}:
        return True
    return None
