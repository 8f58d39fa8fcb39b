"""The labels of stations and vehicles as columns, as a line of text, and as JSON."""

from collections.abc import Sequence

from ..formats.plumbing.json_document import Document
from ..formats.tables.titles import read_title
from ..messages.wording import printable
from ..model.instance import Instance
from ..model.parties import Station, Vehicle

_SITE = frozenset({"station", "customer"})


class LabelColumns:
    """A column for each title. Its prefix keeps a label apart from the plan's own columns."""

    def __init__(self, kind: str, parties: Sequence[Station | Vehicle]) -> None:
        self._labels = {party.id: party.labels for party in parties}
        self._titles = _titles(parties)
        self.header = [f"{kind} label: {printable(title)}" for title in self._titles]

    def cells(self, name: str | None) -> list[str]:
        """Each on one line, since a cell of several can look like further rows."""
        labels = self._labels.get(name or "", {})
        return [printable(labels.get(title, "")) for title in self._titles]


def labels_in_words(party: Station | Vehicle) -> str:
    return "; ".join(f"{title}: {text}" for title, text in party.labels.items())


def filled_labels(party: Station | Vehicle) -> dict[str, str]:
    return {title: text for title, text in party.labels.items() if text.strip()}


def name_and_others(station: Station) -> tuple[str, dict[str, str]]:
    """The label that is its name, or nothing, and its other labels. A name like its id is none."""
    labels = filled_labels(station)
    ranks = {title: rank for title in labels if (rank := _rank_as_name(title)) is not None}
    name = labels.pop(min(ranks, key=ranks.__getitem__)) if ranks else ""
    return "" if name == station.id else name, labels


def _rank_as_name(title: str) -> int | None:
    """'Site name' comes before 'Customer', and that before 'Contact name'."""
    concepts = read_title(title).concepts
    if "name" in concepts:
        return 0 if concepts - {"name"} <= _SITE else 2
    return 1 if concepts and concepts <= _SITE else None


def label_titles(instance: Instance) -> dict[str, list[str]]:
    """Those of the `stations` and of the `vehicles`, where they have any."""
    titles = {"stations": _titles(instance.stations), "vehicles": _titles(instance.vehicles)}
    return {kind: own for kind, own in titles.items() if own}


def _titles(parties: Sequence[Station | Vehicle]) -> list[str]:
    return [*dict.fromkeys(title for party in parties for title in party.labels)]


def label_objects(instance: Instance) -> Document:
    """The key `labels`, by id; nothing for an instance without any."""
    stations = {station.id: station.labels for station in instance.stations if station.labels}
    vehicles = {vehicle.id: vehicle.labels for vehicle in instance.vehicles if vehicle.labels}
    return {"labels": {"stations": stations, "vehicles": vehicles}} if stations or vehicles else {}
