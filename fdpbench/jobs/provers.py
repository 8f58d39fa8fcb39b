"""Which exact methods suit an instance."""

from collections.abc import Iterator

from ..contract.problem import Problem
from ..contract.registry import Spec, parse_spec
from ..model.instance import Instance

_QUICK_FOR_MIP = 16
_LONGEST_MEAN_ROUTE = 22
"""Beyond this many stations for each vehicle, `partition` and `cpsat` prove next to nothing."""


def provers(instance: Instance) -> Iterator[Spec]:
    """Those that take it, the likeliest first."""
    stations, names = len(instance.stations), ["dp"]
    names += ["mip"] * (stations <= _QUICK_FOR_MIP)
    short_routes = stations <= _LONGEST_MEAN_ROUTE * len(instance.vehicles)
    names += ["partition", "splits", "cpsat", "mip"] if short_routes else ["splits", "mip"]
    for spec in map(parse_spec, dict.fromkeys(names)):
        handled = set(instance.rules) <= set(spec.solver_class.tanker_rules)
        if handled and not spec.build().skip(Problem.of(instance)):
            yield spec
