"""Passing a NamedTuple of arrays to kernels by its address.

numba passes a tuple as all its members, and each array as seven words. For a search's whole state
that is over a hundred words in every call, which triples the time to compile and slows each step.
Where the speed-ups cannot be used, a tuple stands for its own reference.
"""

from typing import TypeVar, cast

from . import speed_ups

Fields = TypeVar("Fields")


def by_reference(fields: Fields) -> Fields:
    """It reads like `fields`, in Python and in kernels."""
    if not speed_ups.USABLE:
        return fields
    return cast(Fields, speed_ups.reference_type.Reference(fields))


def by_value(reference: Fields) -> Fields:
    """The tuple itself, which can be part of another."""
    if not speed_ups.USABLE:
        return reference
    return cast(Fields, cast(speed_ups.reference_type.Reference, reference)._fields)
