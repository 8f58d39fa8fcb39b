"""The command that lists the solvers."""

import inspect

from ..errors import InputError
from .output import say

_LEGEND = (
    "Set a parameter after the solver's name, as in hcsa:dup=5. n is the number of stations. A "
    "short leg is the mean cost from a station to its two nearest neighbours."
)


def solvers() -> None:
    """List the solvers and their parameters."""
    from ..contract.parameters import parameters_of
    from ..contract.registry import parse_spec, solver_names

    for name in solver_names():
        try:
            solver = parse_spec(name).solver_class
        except InputError as error:
            say(f"{name}: {error}")
            continue
        say(f"{name}: {inspect.cleandoc(solver.__doc__ or '').partition(chr(10))[0]}")
        say(f"    tanker rules: {', '.join(solver.tanker_rules) or 'none'}")
        for parameter in parameters_of(solver).values():
            setting = f"{parameter.name}={parameter.default}"
            say(f"    {setting:26}{parameter.meaning}")
            say(f"    {'':26}({parameter.allowed})")
        say()
    say(_LEGEND)
