"""What the user may say about the parts of an instance."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from ...model.legs import LegRule
from .. import Decimal
from ..osm.tags import Lorry


@dataclass(frozen=True)
class ImportOptions:
    cost: str | None = None
    directed: bool = False
    legs: LegRule | None = None
    service_rate: float = 0.0
    decimal: Decimal | None = None
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    """Each like `stations.demand=Gallons`."""
    first_node: int | None = None
    detour: float | None = None
    speed: float | None = None
    products: tuple[str, ...] = ()
    """The titles of the stations' columns that are products, beside those with a fuel's name."""
    lorry: Lorry | None = None
    answers: Path | None = None
    """The file of `--columns`."""
    date: str | datetime.date | None = None
    times: Path | None = None


def names_in(text: str | None) -> tuple[str, ...]:
    return tuple(name.strip() for name in (text or "").split(",") if name.strip())
