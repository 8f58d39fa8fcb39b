"""Access: only some vehicles may serve a station."""

from dataclasses import dataclass

from ...messages.wording import listed
from .reloads import distinct_ids


@dataclass(frozen=True, kw_only=True)
class Access:
    vehicles: tuple[str, ...] | None = None
    """The ids of the only vehicles that may serve it; None admits all."""

    def _check_access(self) -> None:
        if self.vehicles is not None:
            object.__setattr__(self, "vehicles", distinct_ids(self.vehicles))

    def admits(self, vehicle: str) -> bool:
        return self.vehicles is None or vehicle in self.vehicles


def violation(station: Access, name: str) -> str:
    """A sentence without its subject, the vehicle."""
    others = f"only {listed(station.vehicles)}" if station.vehicles else "no vehicle"
    return f"may not serve {name}; {others} may"
