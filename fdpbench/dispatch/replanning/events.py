"""What a dispatcher reports beside the changed orders."""

import math
from collections.abc import Collection, Iterable, Mapping
from numbers import Real
from typing import NamedTuple, Self

from ...errors import InputError
from ...messages.wording import listed, quoted
from ...model.instance import Instance
from ...model.plan import Plan
from ...model.rules.reloads import distinct_ids
from ...model.rules.times import LATEST


class Events(NamedTuple):
    now: str | float | None
    late: Mapping[str, float]
    """The minutes by which each of these tankers is behind its timetable."""
    out_of_service: tuple[str, ...]
    failed: tuple[str, ...]

    @classmethod
    def of(
        cls,
        now: str | float | None = None,
        late: Mapping[str, float] | None = None,
        out_of_service: Iterable[str] | None = None,
        failed: Iterable[str] | None = None,
    ) -> Self:
        if not isinstance(late, Mapping | None):
            raise InputError(f"late is {quoted(late)}; it must be like {{'T1': 45}}")
        delays = {str(name): _minutes(name, minutes) for name, minutes in (late or {}).items()}
        events = cls(now, delays, distinct_ids(out_of_service or ()), distinct_ids(failed or ()))
        for flag, names in events._by_flag().items():
            if names and now is None:
                raise InputError(f"{flag} needs the time of day; give it with --now")
        return events

    def _by_flag(self) -> dict[str, Collection[str]]:
        return {
            "--late": self.late,
            "--out-of-service": self.out_of_service,
            "--failed": self.failed,
        }

    def require_known(self, instance: Instance, plan: Plan) -> None:
        """A tanker or a station may have left the instance, as long as the plan has it."""
        tankers = dict.fromkeys([*instance.vehicle_named, *(r.vehicle for r in plan.routes)])
        stations = dict.fromkeys(
            [*instance.station_point, *(s for r in plan.routes for s in r.stops)]
        )
        for flag, names in self._by_flag().items():
            kind, known = ("station", stations) if flag == "--failed" else ("tanker", tankers)
            for name in (name for name in names if name not in known):
                raise InputError(
                    f"{flag} names {quoted(name)}, which is no {kind} of the instance or the plan; "
                    f"they have {listed(known)}"
                )


def delays_in(options: Iterable[str]) -> dict[str, float]:
    """From options like T1=45."""
    delays: dict[str, float] = {}
    for option in options:
        name, _, minutes = (part.strip() for part in option.rpartition("="))
        if not name or not minutes.replace(".", "", 1).isdecimal():
            raise InputError(
                f"--late is {quoted(option)}; it must be a tanker and its minutes, like T1=45"
            )
        if name in delays:
            raise InputError(f"--late names {quoted(name)} twice; give its whole delay once")
        delays[name] = float(minutes)
    return delays


def _minutes(name: object, minutes: object) -> float:
    value = float(minutes) if isinstance(minutes, Real) else math.nan
    if not 0 <= value <= LATEST:
        raise InputError(f"{name} is late by {quoted(minutes)}; it must be minutes, from 0")
    return value
