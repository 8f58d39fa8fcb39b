"""What a tanker costs to drive, in the unit of the roads. Money and metres need a rate between."""

from typing import cast

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.units import Measure
from ..tables.questions import OPEN, answer_line
from ..tables.table import Line, Table
from ..tables.units import UNIT_OF, Unit, in_kilometres
from .inputs import Inputs
from .network.roads import Roads
from .recognition import amounts_in

_RATES = {"cost_per_km": UNIT_OF["km"], "cost_per_hour": UNIT_OF["h"]}
_MEASURES = {UNIT_OF[word]: word for word in ("m", "km", "mi", "s", "min", "h")}


class Rates:
    def __init__(self, fleet: Table, roads: Roads, inputs: Inputs) -> None:
        self._fleet, self._roads, self._settings = fleet, roads, inputs.settings
        self._names = [name for name in _RATES if self._is_given(name)]
        self._has_fixed_costs = any(amounts_in(fleet.values_of("fixed_cost")))
        if self._names and roads.unit is None:
            inputs.questions.ask(
                f"{fleet.place}: it has a {self._names[0]}, and the roads' costs have no unit; "
                "give them one",
                answer_line("roads_unit", OPEN, "km, m, mi, min, s or h"),
            )
        elif self._has_fixed_costs and not (self._names or self._is_given("cost_factor")):
            self._mention_the_missing_rate(inputs)

    def _is_given(self, name: str) -> bool:
        return name in self._settings or bool(self._fleet.values_of(name))

    def _mention_the_missing_rate(self, inputs: Inputs) -> None:
        unit, title = self._roads.unit, quoted(self._fleet.title("fixed_cost"))
        name, span = (
            ("cost_per_hour", "an hour of driving")
            if unit and unit.dimension == "duration"
            else ("cost_per_km", "a kilometre")
        )
        costs = unit.name if unit else "the costs of the roads"
        words = f"{self._fleet.place}: {title} would be added to {costs}"
        if unit in (UNIT_OF["m"], UNIT_OF["s"]):
            inputs.questions.ask(
                f"{words}. What does {span} cost? Add a column {name}, or give one rate for all",
                answer_line(name, OPEN, "a number, in the money of the fixed costs"),
            )
        else:
            notice(f"warning: {words} as it stands. If it is money, add a column {name}")

    @property
    def legs(self) -> Measure | None:
        return cast(Measure | None, _MEASURES.get(self._roads.unit) if self._roads.unit else None)

    @property
    def travel(self) -> Measure | None:
        if self._names:
            return "money"
        return None if self._has_fixed_costs or self._is_given("cost_factor") else self.legs

    def cost_factor(self, line: Line) -> float | None:
        factor = line.optional_number("cost_factor")
        if not self._names or self._roads.unit is None:
            return self._settings.get("cost_factor") if factor is None else factor
        if factor is not None:
            raise line.fault(
                "cost_factor", f"it stands beside a {self._names[0]}; keep one of them"
            )
        rates = {name: rate for name in self._names if (rate := self._rate(line, name)) is not None}
        if not rates:
            raise line.fault(self._names[0], "it is empty; type the tanker's rate, or 0")
        return round(
            sum(rate * self._share(name, self._roads.unit) for name, rate in rates.items() if rate),
            12,
        )

    def _rate(self, line: Line, name: str) -> float | None:
        """For a kilometre or for an hour."""
        if (rate := line.optional_number(name)) is None:
            return cast(float | None, self._settings.get(name))
        unit = self._fleet.columns[name].unit or _RATES[name]
        return rate / (in_kilometres(unit) if unit.dimension == "distance" else unit.factor / 60)

    def _share(self, name: str, leg: Unit) -> float:
        """The kilometres or the hours in one unit of a road's cost."""
        if leg.dimension == _RATES[name].dimension:
            return in_kilometres(leg) if leg.dimension == "distance" else leg.factor / 60
        if self._roads.speed and leg.dimension == "distance":
            return in_kilometres(leg) / self._roads.speed
        raise InputError(
            f"a {name} cannot price roads whose costs are {leg.name}. Pick another cost with "
            f"--cost, or do without that column: --column fleet.ignore={name}"
        )
