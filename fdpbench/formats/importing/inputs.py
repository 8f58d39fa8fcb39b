"""The files and sheets that an import reads."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ..plumbing.files import kind_of, read_text
from ..tables.columns import Layout, parse_choices
from ..tables.sheet import Sheet, text_sheets
from ..tables.table import Table, find_table
from ..tables.titles import squeezed, without_remark
from ..tables.workbook import read_workbook
from .layouts import LAYOUTS
from .options import ImportOptions

_SHEET_NAMES = {
    "stations": "stations station sites customers orders tankstellen kunden clients stazioni "
    "clienti estaciones clientes",
    "roads": "roads road edges network matrix costs distances strassen strade carreteras",
    "fleet": "fleet vehicles tankers trucks flotte fuhrpark fahrzeuge vehicules flotta veicoli "
    "flota vehiculos",
    "depots": "depots depot terminals lager depositi depositos",
}


class Inputs:
    """Opens each workbook once, and names the file and the sheet in any message."""

    def __init__(self, options: ImportOptions) -> None:
        self.options = options
        cost = [f"roads.cost={options.cost}"] if options.cost else []
        self.choices = parse_choices([*cost, *options.columns], LAYOUTS)
        self.timed = False
        """Whether the stations or the fleet have times, so that the roads need theirs."""
        self._books: dict[Path, dict[str, Sheet]] = {}
        self._used: set[tuple[Path, str]] = set()

    @contextmanager
    def sheets(self, path: Path, layout: Layout) -> Iterator[Iterable[Sheet]]:
        with located(place := self.place(path, layout)):
            if path not in self._books:
                yield text_sheets(read_text(path, self.options.encoding, has_names=True))
                return
            self._used.add((path, title := self._title(path, layout)))
            for remark in self._books[path][title].remarks:
                notice(f"{place}: {remark}")
            yield [self._books[path][title]]

    def table(self, path: Path, layout: Layout) -> Table:
        with self.sheets(path, layout) as sheets:
            return find_table(sheets, layout, self.choices[layout.name], self.options.decimal)

    def place(self, path: Path, layout: Layout) -> str:
        with located(path):
            return f"{path}: sheet {self._title(path, layout)}" if self._book(path) else str(path)

    def has_sheet(self, path: Path, layout: Layout) -> bool:
        with located(path):
            return bool(self._book(path) and self._named(path, layout))

    def mention_other_sheets(self) -> None:
        for path, book in self._books.items():
            if passed := [t for t in book if book[t].rows and (path, t) not in self._used]:
                notice(f"{path}: sheets passed over: {listed(map(quoted, passed), 50)}")

    def _book(self, path: Path) -> bool:
        if kind_of(path) in (".xls", ".ods"):
            raise InputError("this kind of workbook is not read; save it as .xlsx")
        if kind_of(path) in (".xlsx", ".xlsm") and path not in self._books:
            self._books[path] = read_workbook(path)
        return path in self._books

    def _named(self, path: Path, layout: Layout) -> list[str]:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        return [t for name in _SHEET_NAMES[layout.name].split() for t in titles if _key(t) == name]

    def _title(self, path: Path, layout: Layout) -> str:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        named = self._named(path, layout)
        if not named and len(titles) != 1:
            raise InputError(
                f"it has no sheet named {layout.name}; it has {listed(titles) or 'none'}"
            )
        return (named or titles)[0]


def _key(title: str) -> str:
    return squeezed(without_remark(title))
