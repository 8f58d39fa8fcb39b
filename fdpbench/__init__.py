"""A benchmark for the Fuel Distribution Problem.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.3.0"

if TYPE_CHECKING:
    from .api import check, compare, itineraries, load, solve
    from .contract.problem import Problem
    from .contract.solver import Result, Run, Solver, parameter
    from .errors import InputError
    from .formats.roads.networkx_graph import from_networkx
    from .jobs.solve import Solution
    from .model.checker import Score
    from .model.instance import Instance
    from .model.itinerary import Itinerary
    from .model.parties import Station, Vehicle
    from .model.plan import Plan, Reload, Route
    from .model.rules import RULES
    from .model.rules.breaks import DriverBreak
    from .model.rules.compartments import Compartment
    from .model.rules.terminals import Terminal
    from .model.units import Units

__all__ = [
    "RULES",
    "Compartment",
    "DriverBreak",
    "InputError",
    "Instance",
    "Itinerary",
    "Plan",
    "Problem",
    "Reload",
    "Result",
    "Route",
    "Run",
    "Score",
    "Solution",
    "Solver",
    "Station",
    "Terminal",
    "Units",
    "Vehicle",
    "check",
    "compare",
    "from_networkx",
    "itineraries",
    "load",
    "parameter",
    "solve",
]

# Names load on first use, so that the command line starts without numpy.
_HOMES = {
    "api": ("check", "compare", "itineraries", "load", "solve"),
    "errors": ("InputError",),
    "formats.roads.networkx_graph": ("from_networkx",),
    "model.checker": ("Score",),
    "model.instance": ("Instance",),
    "model.itinerary": ("Itinerary",),
    "model.parties": ("Station", "Vehicle"),
    "model.rules": ("RULES",),
    "model.rules.breaks": ("DriverBreak",),
    "model.rules.compartments": ("Compartment",),
    "model.rules.terminals": ("Terminal",),
    "model.units": ("Units",),
    "model.plan": ("Plan", "Reload", "Route"),
    "contract.problem": ("Problem",),
    "jobs.solve": ("Solution",),
    "contract.solver": ("Result", "Run", "Solver", "parameter"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
