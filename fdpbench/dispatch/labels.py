"""The labels of stations and vehicles as columns, as a line of text, and as JSON."""

from collections.abc import Sequence

from ..formats.plumbing.json_document import Document
from ..messages.wording import printable
from ..model.instance import Instance
from ..model.parties import Station, Vehicle


class LabelColumns:
    """A column for each title. Its prefix keeps a label apart from the plan's own columns."""

    def __init__(self, kind: str, parties: Sequence[Station | Vehicle]) -> None:
        self._labels = {party.id: party.labels for party in parties}
        self._titles = [*dict.fromkeys(title for party in parties for title in party.labels)]
        self.header = [f"{kind} label: {printable(title)}" for title in self._titles]

    def cells(self, name: str | None) -> list[str]:
        """Each on one line, since a cell of several can look like further rows."""
        labels = self._labels.get(name or "", {})
        return [printable(labels.get(title, "")) for title in self._titles]


def labels_in_words(party: Station | Vehicle) -> str:
    return "; ".join(f"{title}: {text}" for title, text in party.labels.items())


def label_objects(instance: Instance) -> Document:
    """The key `labels`, by id; nothing for an instance without any."""
    stations = {station.id: station.labels for station in instance.stations if station.labels}
    vehicles = {vehicle.id: vehicle.labels for vehicle in instance.vehicles if vehicle.labels}
    return {"labels": {"stations": stations, "vehicles": vehicles}} if stations or vehicles else {}
