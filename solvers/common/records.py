"""Typed records for kernels: a class names and describes the fields, and numpy holds the values.

class Stop(Record):
    vehicle: int
    arrival: float

stops = new_records(Stop, 100)
stops[7].arrival = 2.5      # one field, in Python or in a kernel
stops["vehicle"] = -1       # a whole column, in Python
"""

from collections.abc import Iterator
from typing import Annotated, Any, Protocol, TypeVar, cast, get_type_hints, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Index = Annotated[int, np.uint32]
"""A number that is never negative, so that an array is read at it without a check of its sign."""

_STORED_AS: dict[object, type] = {
    int: np.int64,
    float: np.float64,
    bool: np.bool_,
    Index: np.uint32,
}


class Record:
    """A subclass is never instantiated. Its fields are of the types int, float, bool and Index."""


Kind = TypeVar("Kind", bound=Record, covariant=True)


class Records(Protocol[Kind]):
    """A numpy array of records, as a type checker should see it."""

    @overload
    def __getitem__(self, place: int) -> Kind: ...
    @overload
    def __getitem__(self, place: slice) -> "Records[Kind]": ...
    @overload
    def __getitem__(self, place: str) -> NDArray[Any]: ...
    def __setitem__(self, field: str, values: ArrayLike) -> None: ...
    def __iter__(self) -> Iterator[Kind]: ...
    def __len__(self) -> int: ...


def new_records(kind: type[Kind], count: int = 1) -> Records[Kind]:
    """Every field starts at zero."""
    return cast(Records[Kind], np.zeros(count, _numpy_type(kind)))


def copied(records: Records[Kind]) -> Records[Kind]:
    return cast(Records[Kind], np.asarray(records).copy())


def copy_records(target: Records[Kind], source: Records[Kind]) -> None:
    np.copyto(np.asarray(target), np.asarray(source))


def _numpy_type(kind: type) -> np.dtype[Any]:
    fields = get_type_hints(kind, include_extras=True)
    if taken := [name for name in fields if hasattr(np.record, name)]:
        raise TypeError(f"{kind.__name__}.{taken[0]} would be hidden by numpy's own attribute")
    layout = np.dtype([(name, _STORED_AS[hint]) for name, hint in fields.items()], align=True)
    return np.dtype((np.record, layout))
