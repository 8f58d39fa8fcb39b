"""The units that a header may name, and what each is in litres, kilograms or minutes."""

from typing import NamedTuple


class Unit(NamedTuple):
    name: str
    dimension: str
    factor: float = 1.0

    def times(self, multiple: int) -> "Unit":
        return Unit(f"{multiple:,} {self.name}", self.dimension, multiple * self.factor)


LITRES = Unit("litres", "volume")
US_GALLONS = Unit("US gallons", "volume", 3.785411784)
IMPERIAL_GALLONS = Unit("imperial gallons", "volume", 4.54609)
HHMM = Unit("hours and minutes", "clock")
"""Times of day without their colon, like 630 or 6.30."""
BASE = {"volume": "litres", "mass": "kilograms", "duration": "minutes"}

_WORDS = {
    LITRES: "l lt ltr ltrs lts litre litres liter liters litri litro litros litry litrow litraa "
    "л литров литры 升",
    Unit("millilitres", "volume", 0.001): "ml millilitres milliliters",
    Unit("hectolitres", "volume", 100): "hl hectolitres hectoliters hektoliter ettolitri",
    Unit("cubic metres", "volume", 1000): "kl m3 cbm mc kilolitre kilolitres kiloliter kiloliters "
    "cubic kubikmeter м3 立方米",
    US_GALLONS: "gal gals gallon gallons usg usgal galones galloni gallonen",
    IMPERIAL_GALLONS: "impgal ukgal",
    Unit("barrels", "volume", 158.987294928): "bbl bbls barrel barrels",
    Unit("kilograms", "mass"): "kg kgs kilo kilos kilogram kilograms kilogramm кг 千克 公斤",
    Unit("tonnes", "mass", 1000): "t mt ton tons tonne tonnes tonnen tonnellate toneladas 吨",
    Unit("pounds", "mass", 0.45359237): "lb lbs pounds",
    Unit("seconds", "duration", 1 / 60): "s sec secs second seconds sekunden secondes secondi",
    Unit("minutes", "duration"): "min mins minute minutes minuten minuti minutos minuty мин 分钟",
    Unit("hours", "duration", 60): "h hr hrs hour hours std stunden heures ore horas uur",
    Unit("kilometres", "distance"): "km kms kilometre kilometres kilometer kilometers chilometri "
    "kilometros км 公里",
    Unit("metres", "distance"): "m metre metres meters metri metros",
    Unit("miles", "distance"): "mi mile miles",
}
UNIT_OF = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_MULTIPLES = {"100": 100, "000": 1000, "1000": 1000, "000s": 1000, "k": 1000}
_MULTIPLES |= dict.fromkeys(("thousand", "thousands", "tsd", "tausend", "mille"), 1000)
_QUALIFIERS = ("us", "uk", "imp", "imperial", "x", "per")


def take_unit(words: list[str]) -> tuple[Unit | None, list[str]]:
    """The unit among the words, and the other words."""
    named = [word for word in words if word in UNIT_OF]
    if not named:
        return None, words
    unit = UNIT_OF["cubic" if "cubic" in named else named[-1]]
    used = {word for word in named if UNIT_OF[word] == unit or "cubic" in named}
    if unit == US_GALLONS and {"uk", "imp", "imperial"} & {*words}:
        unit = IMPERIAL_GALLONS
    multiple = next((word for word in words if word in _MULTIPLES and word not in used), None)
    if multiple:
        unit = unit.times(_MULTIPLES[multiple])
    return unit, [word for word in words if word not in (*used, *_QUALIFIERS, multiple)]


def in_kilometres(unit: Unit) -> float:
    """Of a distance. Its own factor is 1, because a road's cost keeps its unit."""
    return {"metres": 0.001, "miles": 1.609344}.get(unit.name, 1.0) * unit.factor


def bare_multiple(words: list[str]) -> Unit | None:
    """As in 'Demand (000s)': so many of the usual unit."""
    words = [word for word in words if word not in ("x", "in")]
    multiple = _MULTIPLES.get("".join(words))
    return LITRES.times(multiple) if multiple else None
