"""Whether what an exact solver claims agrees with the optimum of `dp`."""

import itertools
import random

from fdpbench.model.ranking import exceeds

SWITCHES = {
    "partition": {
        "start": (0, 0, 1, 40),
        "cuts": ("all", "capacity", "none"),
        "listing": ("true", "false"),
        "nodes": (0, 0, 0, 1, 3),
        "memory": (2000, 2000, 10),
    },
    "mip": {},
    "cpsat": {"start": (0, 0, 1, 40)},
    "splits": {"start": (1, 1, 1000)},
    "bound": {},
}
"""A value that is listed twice is drawn twice as often."""


def drawn_spec(solver, seed):
    rng = random.Random(f"{solver} {seed}")
    return _spec(solver, [rng.choice(values) for values in SWITCHES[solver].values()])


def every_spec(solver):
    choices = (dict.fromkeys(values) for values in SWITCHES[solver].values())
    return [_spec(solver, values) for values in itertools.product(*choices)]


def _spec(solver, values):
    settings = (f"{name}={value}" for name, value in zip(SWITCHES[solver], values, strict=True))
    return ":".join([solver, *settings])


def contradiction(found, best):
    """What is false in the solution `found`, given the score `best` of an optimum; or None."""
    if found.status not in ("optimal", "feasible", "no_plan", "skipped"):
        return f"{found.status}: {found.message}"
    if found.score and found.score.standing.beats(best.standing):
        return f"{found.score.standing} beats the optimum {best.standing}"
    if found.status == "optimal" and best.standing.beats(found.score.standing):
        return f"it proves {found.score.standing}, but the optimum is {best.standing}"
    if best.unserved:
        return None
    if "no plan serves" in found.message:
        return "it says that no plan serves every station"
    if found.bound is not None and exceeds(found.bound, best.travel):
        return f"its bound {found.bound} is above the optimum {best.travel}"
    return None


def is_settled(found, best):
    """Whether it proved the optimum, or rightly that no plan serves every station."""
    if best.unserved and "no plan serves" in found.message:
        return True
    return found.status == "optimal"
