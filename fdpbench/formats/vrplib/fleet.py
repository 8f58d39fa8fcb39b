"""The vehicles of a `.vrp` file, numbered from 1."""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ...messages.notices import notice
from ...model.limits import require_count
from ...model.parties import Vehicle
from .nodes import Nodes
from .text import VrpText, numbers_in

# Each may stand as one value for all vehicles, or as a section with a row for each.
_NUMBERS = {
    "capacity": "CAPACITY",
    "max_duration": "VEHICLES_MAX_DURATION",
    "fixed_cost": "VEHICLES_FIXED_COST",
    "cost_factor": "VEHICLES_UNIT_DISTANCE_COST",
    "max_trips": "VEHICLES_MAX_RELOADS",
}
_HOME, _TERMINALS, _CLIENTS = (
    f"VEHICLES_{name}_SECTION" for name in ("DEPOT", "RELOAD_DEPOT", "ALLOWED_CLIENTS")
)
_COSTS_IN_THE_FILE = 100


class Fleet:
    KEYS = (
        *("VEHICLES", "DISTANCE", _HOME, _TERMINALS, _CLIENTS),
        *(key + end for key in _NUMBERS.values() for end in ("", "_SECTION")),
    )

    def __init__(
        self, file: VrpText, nodes: Nodes, kind: str, wanted: int | None, name: str
    ) -> None:
        self._file, self._nodes, self._kind = file, nodes, kind
        sections = [
            key for key in (*(f"{k}_SECTION" for k in _NUMBERS.values()), _HOME) if key in file
        ]
        own = len(file.rows(sections[0])) if sections else None
        own = file.count("VEHICLES") if "VEHICLES" in file else own
        if own and wanted not in (None, own):
            notice(f"{name}: the file has {own} vehicles, so --vehicles is ignored")
        self._count = own or wanted or (1 if kind.endswith("TSP") else max(1, nodes.count - 1))
        require_count("vehicles", self._count)
        self._numbers = {k: found for k, key in _NUMBERS.items() if (found := self._each(key))}
        self.has_costs = bool({"fixed_cost", "cost_factor"} & self._numbers.keys())

    def admitted(self) -> dict[str, tuple[str, ...]]:
        """The vehicles of each node, if the file limits them."""
        if _CLIENTS not in self._file:
            return {}
        clients = {str(v + 1): set(nodes) for v, nodes in enumerate(self._lists(_CLIENTS))}
        return {node: tuple(v for v in clients if node in clients[v]) for node in self._nodes.ids}

    def vehicles(self, depots: Mapping[str, Any]) -> tuple[Vehicle, ...]:
        """`depots` has the window of each, which is the shift of its vehicles."""
        if len(depots) > 1 and _HOME not in self._file:
            raise self._file.fault("DEPOT_SECTION", f"it has several depots, and no {_HOME}")
        homes = self._lists(_HOME) if _HOME in self._file else [list(depots)] * self._count
        terminals = self._lists(_TERMINALS) if _TERMINALS in self._file else [[]] * self._count
        fleet = []
        for v, (home, reload_at) in enumerate(zip(homes, terminals, strict=True)):
            if len(home) != 1 or not depots.keys() >= {*home, *reload_at}:
                raise InputError(f"vehicle {v + 1} needs one home, and may reload only at depots")
            if any(depots[terminal] != depots[home[0]] for terminal in reload_at):
                raise InputError(
                    f"vehicle {v + 1} reloads at a depot with other hours than its home"
                )
            rules = self._rules(v)
            rules.update(start=home[0], shift=depots[home[0]], reload_at=reload_at)
            fleet.append(
                Vehicle(str(v + 1), end=None if self._kind == "OVRP" else home[0], **rules)
            )
        return tuple(fleet)

    def _rules(self, vehicle: int) -> dict[str, Any]:
        rules = {keyword: values[vehicle] for keyword, values in self._numbers.items()}
        if "capacity" not in rules:
            free = self._kind.endswith("TSP") and "DEMAND_SECTION" not in self._file
            rules["capacity"] = 1.0 if free else self._file.number("CAPACITY")
        if "DISTANCE" in self._file and (limit := self._file.number("DISTANCE")):
            rules["max_duration"] = min(limit, rules.get("max_duration", limit))
        if "max_trips" in rules:
            rules["max_trips"] += 1
        if self._kind in ("HFVRP", "HVRP") and "cost_factor" in rules:
            rules |= {
                k: rules[k] / _COSTS_IN_THE_FILE
                for k in ("fixed_cost", "cost_factor")
                if k in rules
            }
        return rules

    def _each(self, key: str) -> list[float]:
        if f"{key}_SECTION" in self._file:
            return list(self._file.table(f"{key}_SECTION", 2, self._count)[:, 1].tolist())
        return [self._file.number(key)] * self._count if key in self._file else []

    def _lists(self, key: str) -> list[list[str]]:
        """The nodes in each vehicle's row."""
        rows = sorted((numbers_in(*row) for row in self._file.rows(key)), key=lambda row: row[0])
        if [row[0] for row in rows] != list(range(1, self._count + 1)):
            raise self._file.fault(
                key, f"{key} needs a row for each vehicle from 1 to {self._count}"
            )
        return [self._nodes.named(key, row[1:]) for row in rows]
