"""Deliveries on record whose station has since ordered something else."""

from collections.abc import Iterator

from ..model.instance import Instance
from ..model.past import Past
from ..model.resumed import cargo_of
from ..model.rules.times import clock


def outdated_deliveries(instance: Instance, tanker: str, past: Past | None) -> dict[str, str]:
    """Each such station, with a warning. Its priority and labels are those of the later order."""
    return dict(_outdated(instance, tanker, past)) if past else {}


def _outdated(instance: Instance, tanker: str, past: Past) -> Iterator[tuple[str, str]]:
    points, unit = instance.station_point, instance.units.amounts
    for call, cargo, _ in past.entries:
        if call.action != "unload" or cargo is None or call.place not in points:
            continue
        ordered = cargo_of(instance.stations[points[call.place]])
        is_same_fuel = cargo.products in (None, ordered.products)
        if cargo.millilitres != ordered.millilitres or not is_same_fuel:
            yield (
                call.place,
                f"{call.place} now orders {ordered.in_words(unit)}, but {tanker} delivered "
                f"{cargo.in_words(unit)} at {clock(call.begins)}. It is not served again: "
                "list any further order as another station, with an id of its own",
            )
