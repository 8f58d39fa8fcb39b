"""The files and sheets that an import reads."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ..plumbing.files import kind_of, read_text
from ..tables.answers import read_answers
from ..tables.columns import Choices, Layout, find_title
from ..tables.header import Header, find_header
from ..tables.questions import OPEN, Questions, answer_line
from ..tables.sheet import Sheet, text_sheets
from ..tables.table import Table, column_option
from ..tables.titles import read_title, squeezed, unit_named, without_remark
from ..tables.units import Unit
from ..tables.workbook import read_workbook
from .asking.proposals import likely_column, likely_field
from .layouts import LAYOUTS, STATIONS
from .options import ImportOptions

_SHEET_NAMES = {
    "stations": "stations station sites customers orders tankstellen kunden clients stazioni "
    "clienti estaciones clientes",
    "sites": "",
    "roads": "roads road edges network matrix costs distances strassen strade carreteras",
    "fleet": "fleet vehicles tankers trucks flotte fuhrpark fahrzeuge vehicules flotta veicoli "
    "flota vehiculos",
    "depots": "depots depot terminals lager depositi depositos",
    "times": "times time traveltimes durations minutes zeiten fahrzeiten temps durees tempi "
    "tiempos",
}


class Inputs:
    """Opens each workbook once, and names the file and the sheet in any message."""

    def __init__(self, options: ImportOptions) -> None:
        self.options = options
        cost = [f"roads.cost={options.cost}"] if options.cost else []
        answers = read_answers([*cost, *options.columns], options.answers, LAYOUTS)
        self.choices, self.settings, self._sheet_of = (
            answers.choices,
            answers.settings,
            answers.sheets,
        )
        self.decimal = options.decimal or self.settings.get("decimal")
        self.speed: float | None = (
            self.settings.get("speed") if options.speed is None else options.speed
        )
        self.questions = Questions()
        self.by_the_clock = False
        """Whether any table has times of day, so that other times are real ones too."""
        self._met: set[tuple[str, str]] = set()
        self.timed = False
        """Whether the stations or the fleet have times, so that the roads need theirs."""
        self._books: dict[Path, dict[str, Sheet]] = {}
        self._used: set[tuple[Path, str]] = set()

    @contextmanager
    def sheets(self, path: Path, layout: Layout) -> Iterator[Iterable[Sheet]]:
        with located(place := self.place(path, layout)):
            if path not in self._books:
                encoding = self.options.encoding or self.settings.get("encoding")
                yield text_sheets(read_text(path, encoding, has_names=True))
                return
            self._used.add((path, title := self._title(path, layout)))
            for remark in self._books[path][title].remarks:
                notice(f"{place}: {remark}")
            yield [self._books[path][title]]

    def table(self, path: Path, layout: Layout) -> Table:
        with self.sheets(path, layout) as sheets:
            header = find_header(sheets, layout, self.choices[layout.name], self.decimal)
        return self.settled(header, self.place(path, layout))

    def settled(self, header: Header, place: str) -> Table:
        """Its table. What its header leaves open becomes questions."""
        table, layout = replace(header.table, place=place), header.table.layout
        for title in header.absent:
            titles = listed(map(quoted, filter(None, table.header)), 20)
            raise InputError(
                f"{place}: --column names {quoted(title)}, and the closest row has {titles}"
            )
        for name, places in header.ties.items():
            option = column_option(layout, name, table.name_of(places[0]))
            self.questions.ask(
                f"{place}: {header.tie(name)}; say which, as in {option}",
                *(
                    answer_line(
                        table.key(p, "is"), name if p == places[0] else likely_field(table, p)
                    )
                    for p in places
                ),
            )
        open_places = [p for p in table.labels if p not in table.chosen_labels]
        for name in header.missing:
            likely = [p for p in [likely_column(table, name, open_places)] if p is not None]
            open_places = [p for p in open_places if p not in likely]
            self.questions.ask(
                f"{place}: {header.lacks(name)}; name it with --column {layout.name}.{name}=TITLE",
                *(
                    answer_line(table.key(p, "is"), name, "if this is the right column")
                    for p in likely
                ),
                is_vital=True,
            )
            table = replace(
                table, chosen_labels={**table.chosen_labels, **dict.fromkeys(likely, "label")}
            )
        tied = [p for places in header.ties.values() for p in places[1:]]
        filed = self.choices[layout.name].filed
        self._met |= {(layout.name, title) for title in filed if find_title(table.header, title)}
        return replace(table, chosen_labels={**table.chosen_labels, **dict.fromkeys(tied, "label")})

    def place(self, path: Path, layout: Layout) -> str:
        with located(path):
            return f"{path}: sheet {self._title(path, layout)}" if self._book(path) else str(path)

    def has_sheet(self, path: Path, layout: Layout) -> bool:
        """One with more than a header."""
        with located(path):
            named = self._named(path, layout) if self._book(path) else []
            return bool(named) and len(self._books[path][named[0]].rows) > 1

    def mention_what_was_not_used(self) -> None:
        filed = {(name, title) for name, own in self.choices.items() for title in own.filed}
        if unmet := [f"{name}.{quoted(title)}" for name, title in sorted(filed - self._met)]:
            notice(
                f"warning: {self.options.answers} names columns that are not there: {listed(unmet)}"
            )
        for path, book in self._books.items():
            if passed := [
                t
                for t in book
                if book[t].rows
                and not _is_an_empty_table(t, book[t])
                and (path, t) not in self._used
            ]:
                notice(f"{path}: sheets passed over: {listed(map(quoted, passed), 50)}")

    def sheet_unit(self, path: Path, layout: Layout) -> Unit | None:
        """The one in a name like 'distances (km)'."""
        return read_title(self._title(path, layout)).unit if self._book(path) else None

    def _book(self, path: Path) -> bool:
        if kind_of(path) in (".xls", ".ods"):
            raise InputError("this kind of workbook is not read; save it as .xlsx")
        if kind_of(path) in (".xlsx", ".xlsm") and path not in self._books:
            self._books[path] = read_workbook(path)
        return path in self._books

    def _named(self, path: Path, layout: Layout) -> list[str]:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        if chosen := self._sheet_of.get(layout.name):
            return [title for title in titles if squeezed(title) == squeezed(chosen)]
        free = [title for title in titles if title not in self._sheet_of.values()]
        return [t for name in _SHEET_NAMES[layout.name].split() for t in free if _key(t) == name]

    def ask_for_sheets(self, wanted: Iterable[tuple[Path, Layout]]) -> None:
        """For all tables at once."""
        for path, layout in wanted:
            with located(path):
                is_a_book = self._book(path)
            if (
                is_a_book
                and sum(bool(s.rows) for s in self._books[path].values()) > 1
                and not self._named(path, layout)
            ):
                self._ask_for_sheet(path, layout)
        self.questions.stop_for_answers()

    def part_orders_from_sites(self, path: Path) -> None:
        """Beside a sheet of orders, a sheet of stations without any amounts has the sites."""
        with located(path):
            named = self._named(path, STATIONS) if self._book(path) else []
            if len(named) == 2 and _key(named[1]) == "orders" and "sites" not in self._sheet_of:
                header = find_header([self._books[path][named[0]]], STATIONS, Choices(), None)
                if "demand" in header.missing:
                    self._sheet_of |= {"sites": named[0], "stations": named[1]}

    def _ask_for_sheet(self, path: Path, layout: Layout) -> None:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        self.questions.ask(
            f"{path}: it has no sheet named {layout.name}; it has {listed(titles) or 'none'}",
            answer_line(f"sheets.{layout.name}", OPEN, "the sheet's name"),
        )

    def _title(self, path: Path, layout: Layout) -> str:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        named = self._named(path, layout)
        if not named and len(titles) != 1:
            self._ask_for_sheet(path, layout)
            self.questions.stop_for_answers()
        return (named or titles)[0]


def _key(title: str) -> str:
    """Without a unit: 'distances_km' is 'distances'."""
    *words, last = re.split(r"[\s_]+", without_remark(title))
    return squeezed(" ".join(words) if words and unit_named(last) else without_remark(title))


def _is_an_empty_table(title: str, sheet: Sheet) -> bool:
    return len(sheet.rows) == 1 and _key(title) in _SHEET_NAMES
