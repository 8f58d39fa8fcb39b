"""The field that a column most likely is. It fills in an answer, and settles nothing."""

from collections.abc import Iterable

from ...tables.columns import Field
from ...tables.table import Table
from ...tables.titles import read_title
from ..recognition import amounts_in

_NO_AMOUNTS = {"id", "code", "number", "latitude", "longitude", "x", "y", "date", "priority"}


def _likeness(table: Table, place: int, field: Field) -> float:
    """The share of the title that the field explains, if its cells are of the field's kind."""
    title, are_numbers = read_title(table.header_of(place)), bool(amounts_in(table.values(place)))
    is_an_amount = field.kind in ("litres", "cost", "number", "coordinate")
    if (is_an_amount and not are_numbers) or (title.unit and not field.takes(title.unit)):
        return 0.0
    needed = (set(choice.split()) for choice in field.titles.replace("|", ",").split(","))
    shared = max((len(own) for own in needed if own and own <= title.concepts), default=0)
    if field.kind in ("litres", "cost") and not title.concepts & _NO_AMOUNTS:
        shared += bool(title.unit) + ("weight" in title.concepts)
    elif field.kind in ("litres", "cost"):
        return 0.0
    return shared / (len(title.concepts) + 1)


def likely_field(table: Table, place: int) -> str:
    """Among those that the table lacks; else a label."""
    fields = table.layout.fields
    free = {
        n: _likeness(table, place, fields[n])
        for n in fields
        if n not in table.columns and not fields[n].required
    }
    named = {
        name: fit for name, fit in free.items() if fields[name].titles and not name.endswith("_2")
    }
    best = max(named, key=named.__getitem__, default="label")
    return best if named.get(best, 0) >= 0.5 else "label"


def likely_column(table: Table, name: str, places: Iterable[int]) -> int | None:
    """For a field that the table must have. Without any sign, the first column of its kind."""
    field = table.layout.fields[name]

    def fit(place: int) -> tuple[float, bool, int]:
        cells, concepts = table.values(place), read_title(table.header_of(place)).concepts
        is_an_amount = bool(amounts_in(cells)) and not concepts & _NO_AMOUNTS
        sign = _likeness(table, place, field) + (name == "id" and bool(concepts & {"id", "code"}))
        return sign, is_an_amount == (field.kind != "text"), -place

    return max(places, key=fit, default=None)
