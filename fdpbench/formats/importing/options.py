"""What the user may say about the parts of an instance."""

from dataclasses import dataclass

from ...model.legs import LegRule
from .. import Decimal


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
