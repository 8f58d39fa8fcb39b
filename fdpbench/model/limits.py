"""How large an instance and its numbers may be."""

import math

from ..errors import InputError

MAX_COUNT = {"stations": 20_000, "vehicles": 20_000, "nodes": 5_000_000, "roads": 15_000_000}

# 20,000 amounts of this size, in millilitres, still add up within a 64-bit integer.
MAX_LITRES = 1e11
MAX_COST = 1e12


def require_count(kind: str, count: int) -> None:
    """Refuse more stations, vehicles, nodes or roads than fdpbench can hold."""
    if count > MAX_COUNT[kind]:
        raise InputError(f"{count:,} {kind} are more than the limit of {MAX_COUNT[kind]:,}")


def require_amount(what: str, value: float, most: float = MAX_COST) -> None:
    """Refuse a number that is not finite, is negative, or is beyond `most`."""
    if not math.isfinite(value):
        raise InputError(f"{what} is {value}; it must be a finite number")
    if value < 0:
        raise InputError(f"{what} is {value:.15g}; it must not be negative")
    if value > most:
        raise InputError(f"{what} is {value:.15g}; the limit is {most:g}")
