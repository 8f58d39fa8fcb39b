"""Which column of a header is which field, and what the user has said about that."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...errors import InputError
from ...messages.wording import listed, quoted, suggestion
from .sheet import column_letters
from .titles import Title, read_title, squeezed, without_remark
from .units import Unit

IGNORE = "ignore"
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

    def rank(self, title: Title) -> float:
        """How well the title fits: the less the better, and infinite if it does not."""
        if title.number is not None:
            return math.inf
        if title.unit and title.unit.dimension not in _DIMENSIONS.get(self.kind, ()):
            return math.inf
        for tier, choices in enumerate(self.titles.split("|")):
            for needed in (set(choice.split()) for choice in choices.split(",")):
                if needed and needed <= title.concepts <= {*needed, *self.extras.split()}:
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


class Column(NamedTuple):
    place: int
    unit: Unit | None
    chosen: bool = False
    """Whether the user named it."""


@dataclass(frozen=True)
class Choices:
    """What `--column` says about one table."""

    titles: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)


def parse_choices(settings: Iterable[str], layouts: Iterable[Layout]) -> dict[str, Choices]:
    fields = {layout.name: [*layout.fields, IGNORE] for layout in layouts}
    choices = {table: Choices() for table in fields}
    for setting in settings:
        form = re.fullmatch(r"\s*(\w+)\.(\w+)\s*=(.*\S.*)", setting, re.DOTALL)
        place = f"--column {quoted(setting)}"
        if not form or form[1] not in fields:
            raise InputError(f"{place}: write TABLE.FIELD=TITLE; the tables are {listed(fields)}")
        table, name, title = form[1], form[2], form[3].strip()
        if name not in fields[table]:
            hint = suggestion(name, fields[table])
            raise InputError(
                f"{place}: no such field{hint}; choose from {listed(fields[table], 30)}"
            )
        if name == IGNORE:
            choices[table].ignored.append(title)
        elif choices[table].titles.setdefault(name, title) != title:
            raise InputError(f"{place}: {table}.{name} is given twice")
    return choices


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


def match_header(header: list[str], layout: Layout, choices: Choices) -> Match:
    found = {t: find_title(header, t) for t in (*choices.titles.values(), *choices.ignored)}
    columns = {name: column for name, t in choices.titles.items() if (column := found[t])}
    ignored = {column.place for t in choices.ignored if (column := found[t])}
    taken = ignored | {column.place for column in columns.values()}
    series = {}
    for place in (place for place in range(len(header)) if header[place] and place not in taken):
        if member := layout.series(header, place):
            if member in series:
                raise InputError(f"two columns are each {member}; drop one with --column")
            series[member] = Column(place, read_title(header[place]).unit)
            taken.add(place)
    titles = {i: read_title(text) for i, text in enumerate(header) if text and i not in taken}
    ranks = {
        (name, place): -1 if _is_named(header[place], name) else wanted.rank(title)
        for name, wanted in layout.fields.items()
        for place, title in titles.items()
        if name not in choices.titles
    }
    ties: dict[str, list[int]] = {}
    for (name, place), rank in sorted(ranks.items(), key=lambda item: item[1]):
        if rank < math.inf and name not in columns and place not in taken:
            equal = [other for other in titles if other not in taken and ranks[name, other] == rank]
            ties |= {name: equal} if len(equal) > 1 else {}
            columns[name] = Column(place, titles[place].unit)
            taken.add(place)
    absent = [title for title, column in found.items() if not column]
    return Match(columns | series, ignored, absent, ties, list(series))


def _is_named(title: str, name: str) -> bool:
    return squeezed(without_remark(title) or title) == squeezed(name)
