"""Which column of a header is which field, and what the user has said about that."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Literal, NamedTuple

from ...errors import InputError
from ...messages.wording import quoted
from .. import Decimal
from .sheet import as_shown, column_letters
from .titles import Title, read_title, squeezed, without_remark, words_of
from .units import Unit

IGNORE = "ignore"
LABELS = ("label", "name", "address", "note", "order number")
"""What a column may be that is text for people. All but the first also give it that title."""
Kind = Literal["text", "number", "coordinate", "litres", "minutes", "cost"]
_DIMENSIONS = {
    "litres": ("volume", "mass"),
    "minutes": ("duration",),
    "cost": ("duration", "distance"),
    "coordinate": ("distance",),
}


class Field(NamedTuple):
    """Something that a table may say. A column with the field's own name always wins."""

    titles: str
    """The concepts of its other titles: 'a b, c | d'. Those before a bar win over those after."""
    extras: str = ""
    """Concepts that a title may have as well."""
    kind: Kind = "text"
    required: bool = False
    most: float = math.inf
    replaces: str = ""
    """The required field that it can stand in for."""
    numbers: tuple[int | None, ...] = (None,)
    """Those that its title may have, as in 'open 2'."""
    words: str = ""
    """A title with one of these very words, and with only `extras`, fits best."""

    def takes(self, unit: Unit) -> bool:
        return unit.dimension in _DIMENSIONS.get(self.kind, ())

    def rank(self, title: Title, text: str = "") -> float:
        """How well the title fits: the less the better, and infinite if it does not."""
        if title.number not in self.numbers:
            return math.inf
        if (
            self.words
            and words_of(text) & {*self.words.split()}
            and title.concepts <= {*self.extras.split()}
        ):
            return -0.5
        if title.unit and not self.takes(title.unit):
            return math.inf
        is_a_duration = title.unit and title.unit.dimension == "duration"  # as in 'Loading mins'
        said = title.concepts | {"duration"} if is_a_duration else title.concepts
        for tier, choices in enumerate(self.titles.split("|")):
            for needed in (set(choice.split()) for choice in choices.split(",")):
                if needed and needed <= said and title.concepts <= {*needed, *self.extras.split()}:
                    return tier + 0.5 * ("name" in title.concepts - needed)
        return math.inf


class Layout(NamedTuple):
    name: str
    fields: Mapping[str, Field]
    weighty: str = ""
    """Concepts that make a column look like a rule or a depot, so that it must not be dropped."""
    series: Callable[[list[str], int], str | None] = lambda header, place: None
    """Names a column that is one of several amounts, such as a product or a compartment."""
    replaced: str = ""
    """The required field that such columns stand in for."""
    members: Mapping[str, Field] = MappingProxyType({})
    """What several columns may each be."""
    has_labels: bool = False
    """Whether its other columns are kept as text."""


class Column(NamedTuple):
    place: int
    unit: Unit | None
    chosen: bool = False
    """Whether the user named it."""
    mark: Decimal | None = None
    """The decimal mark that the size of its amounts demands."""


def folded(cell: str) -> str:
    """A cell as a key of a column's words."""
    return " ".join(as_shown(cell).casefold().split())


@dataclass(frozen=True)
class Choices:
    """What the user says about one table. Each column is named by its title or its letter."""

    titles: dict[str, str] = field(default_factory=dict)
    """By field."""
    other_titles: dict[str, str] = field(default_factory=dict)
    """The field of each further title that it has in some file, or on some day."""
    members: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    units: dict[str, Unit] = field(default_factory=dict)
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    """What to read in place of a cell."""
    filed: set[str] = field(default_factory=set)
    """The columns that only the file of answers names. Today's table need not have them."""

    @property
    def named(self) -> list[str]:
        return [
            *self.titles.values(),
            *self.other_titles,
            *self.members,
            *self.labels,
            *self.ignored,
        ]

    @property
    def filed_fields(self) -> set[str]:
        return {name for name, title in self.titles.items() if title in self.filed}


def find_title(header: list[str], wanted: str) -> Column | None:
    """By its title or its letter. A unit in brackets may be added, or may replace the title's."""
    for name in (wanted, without_remark(wanted)):
        for same in (str, squeezed, lambda text: squeezed(without_remark(text))):
            places = [i for i, title in enumerate(header) if title and same(title) == same(name)]
            if len(places) > 1:
                both = " and ".join(map(column_letters, places))
                raise InputError(f"the columns {both} are each {quoted(name)}; name a letter")
            if places:
                unit = read_title(wanted).unit or read_title(header[places[0]]).unit
                return Column(places[0], unit, True)
    letters = [column_letters(place) for place in range(len(header))]
    if (letter := without_remark(wanted)) in letters:
        place = letters.index(letter)
        return Column(place, read_title(wanted).unit or read_title(header[place]).unit, True)
    return None


class Match(NamedTuple):
    """A row, read as a header."""

    columns: dict[str, Column]
    ignored: set[int]
    absent: list[str]
    """Titles that the user named, and the row lacks."""
    ties: dict[str, list[int]]
    series: list[str]
    members: list[tuple[str, Column]]
    """The columns that the user has said to be one of several, each with what it is."""
    labels: dict[int, str]


def match_header(header: list[str], layout: Layout, choices: Choices) -> Match:
    found = {title: find_title(header, title) for title in choices.named}
    columns = {name: column for name, t in choices.titles.items() if (column := found[t])}
    for title, name in choices.other_titles.items():
        if (column := found[title]) and columns.setdefault(name, column) != column:
            raise InputError(f"{quoted(title)} and another column are each said to be the {name}")
    ignored = {column.place for t in choices.ignored if (column := found[t])}
    members = [(name, column) for t, name in choices.members.items() if (column := found[t])]
    labels = {column.place: name for t, name in choices.labels.items() if (column := found[t])}
    taken = {column.place for column in found.values() if column}
    series = {}
    for place in (place for place in range(len(header)) if header[place] and place not in taken):
        if member := layout.series(header, place):
            if member in series:
                raise InputError(f"two columns are each {member}; drop one with --column")
            series[member] = Column(place, read_title(header[place]).unit)
            taken.add(place)
    titles = {i: read_title(text) for i, text in enumerate(header) if text and i not in taken}
    ranks = {
        (name, place): -1
        if _is_named(header[place], name, wanted)
        else wanted.rank(title, header[place])
        for name, wanted in layout.fields.items()
        for place, title in titles.items()
        if name not in columns
    }
    ties: dict[str, list[int]] = {}
    for (name, place), rank in sorted(ranks.items(), key=lambda item: item[1]):
        if rank < math.inf and name not in columns and place not in taken:
            equal = [other for other in titles if other not in taken and ranks[name, other] == rank]
            ties |= {name: equal} if len(equal) > 1 else {}
            columns[name] = Column(place, titles[place].unit)
            taken.add(place)
    absent = [title for title, column in found.items() if not column and title not in choices.filed]
    return Match(columns | series, ignored, absent, ties, list(series), members, labels)


def _is_named(title: str, name: str, wanted: Field) -> bool:
    if (
        wanted.kind == "text"
        and without_remark(title) != title
        and (unit := read_title(title).unit)
    ):
        return unit.dimension != "duration" and _is_named(without_remark(title), name, wanted)
    return squeezed(without_remark(title) or title) == squeezed(name)
