"""Weights, lengths and speeds as a map writes them, and the tanker's own."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

Units = Mapping[str, float]

TONNES: Units = {
    **dict.fromkeys(("", "t", "tonne", "tonnes"), 1),
    **dict.fromkeys(("lb", "lbs"), 0.00045359237),
    "kg": 0.001,
    "st": 0.90718474,
    "lt": 1.016047,
}
METRES: Units = {
    **dict.fromkeys(("", "m", "metre", "metres", "meter", "meters"), 1),
    **dict.fromkeys(("ft", "feet", "'", "′", "’"), 0.3048),
    "cm": 0.01,
}
KILOMETRES_AN_HOUR: Units = {"": 1, "km/h": 1, "kph": 1, "kmh": 1, "mph": 1.609344}

_NUMBER = r"\d+(?:\.\d+|,\d\d?)?"
_FEET_AND_INCHES = re.compile(r"(\d+)\s*(?:['′’]|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:[\"″”]|''|in)?")
_HEAVIEST_RIGID_LORRY = 32
_HEAVIEST_AXLE = 11.5
_LIGHTEST_MEAN_AXLE = 7.5


class Size(NamedTuple):
    """One measure of the tanker. Where it is not given, only its bounds are known."""

    least: float
    most: float
    units: Units

    def read(self, text: str) -> float | None:
        """A bare number that is far too large has lost its unit, like 7500 for kilograms."""
        found = amount(text, self.units)
        too_large = 1000 if self.units is TONNES else 100
        if found and found >= too_large and re.fullmatch(_NUMBER, text.strip()):
            return None
        return found


def sizes_of(weight: float, height: float) -> dict[str, Size]:
    """By the word that follows `max` in a key. The upper bounds are the EU's for a lorry."""
    weights = ("weight", "weightrating", "actualweight", "gcweight", "gcweightrating")
    shortest, longest = (12, 18.75) if weight > _HEAVIEST_RIGID_LORRY else (5, 12)
    fewest_axles = max(2, math.ceil(weight / _HEAVIEST_AXLE))
    most_axles = max(2, math.ceil(weight / _LIGHTEST_MEAN_AXLE))
    return {
        **dict.fromkeys(weights, Size(weight, weight, TONNES)),
        "height": Size(height, height, METRES),
        "length": Size(shortest, longest, METRES),
        "width": Size(2, 2.55, METRES),
        "axleload": Size(min(weight / 6, _HEAVIEST_AXLE), min(weight, _HEAVIEST_AXLE), TONNES),
        "axles": Size(fewest_axles, most_axles, {"": 1}),
        "bogieweight": Size(0, min(weight, 24), TONNES),
        "unladenweight": Size(0, weight, TONNES),
    }


def amount(text: str, units: Units) -> float | None:
    """In the unit that a bare number has, or None if it is not understood."""
    text = text.strip().lower()
    if units is METRES and (feet := _FEET_AND_INCHES.fullmatch(text)):
        return 0.0254 * (12 * float(feet[1]) + float(feet[2]))
    found = re.fullmatch(rf"({_NUMBER})\s*(\S*)", text)
    if not found or found[2] not in units:
        return None
    return round(float(found[1].replace(",", ".")) * units[found[2]], 9)
