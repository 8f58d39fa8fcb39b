"""An instance from three parts: stations, roads and a fleet."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import listed
from ...model.instance import Instance
from ...model.legs import LegRule
from ...model.network import Network
from .. import Decimal
from ..dimacs.roads import read_gr
from ..plumbing.files import kind_of, read_text, stem_of
from ..plumbing.ids import mention_look_alikes
from ..roads.graphml import read_graphml
from ..tables.sheet import Sheet, text_sheets
from ..tables.table import header_key
from ..tables.workbook import read_workbook
from .parts import read_depots, read_fleet, read_roads, read_sites
from .placing import mention_cut_off, place_sites

_SHEET_NAMES = {
    "stations": ("stations", "station", "sites", "customers", "orders"),
    "roads": ("roads", "road", "edges", "network", "matrix", "costs", "distances"),
    "fleet": ("fleet", "vehicles", "tankers", "trucks"),
}
_MAPS = (".graphml", ".xml", ".gr")


@dataclass(frozen=True)
class ImportOptions:
    cost: str | None = None
    directed: bool = False
    legs: LegRule | None = None
    service_rate: float = 0.0
    decimal: Decimal | None = None
    encoding: str | None = None


def import_instance(
    stations: Path, roads: Path, fleet: Path, name: str, options: ImportOptions
) -> Instance:
    files = _Files(options.encoding)
    with files.sheets(stations, "stations") as sheets:
        sites = read_sites(sheets, options.decimal)
    network = _read_network(roads, files, options)
    is_map = kind_of(roads) in _MAPS
    with files.place(stations, "stations"):
        network = place_sites(sites, network, is_map)
    with files.sheets(fleet, "fleet") as sheets:
        # On a map, a position says where a new depot lies. In a table, it is only for drawing.
        depots = read_depots(sheets, options.decimal)
        depots = [depot for depot in depots if (depot.station.id in network.index) != is_map]
        network = place_sites(depots, network, is_map) if depots else network
    with files.sheets(fleet, "fleet") as sheets:
        vehicles = read_fleet(sheets, options.decimal, network.index.__contains__)
    rules = options.service_rate, options.legs or "shortest"
    instance = Instance(name, tuple(site.station for site in sites), vehicles, network, *rules)
    mention_cut_off(instance)
    return instance


def read_workbook_instance(path: Path, decimal: Decimal | None) -> Instance:
    return import_instance(path, path, path, stem_of(path), ImportOptions(decimal=decimal))


def _read_network(path: Path, files: "_Files", options: ImportOptions) -> Network:
    if kind_of(path) == ".gr":
        if options.cost:
            notice(f"{path}: its arcs have one cost each, so --cost is ignored")
        return read_gr(path)
    if kind_of(path) in _MAPS:
        with located(path):
            return read_graphml(path, options.cost)
    with files.sheets(path, "roads") as sheets:
        network = read_roads(sheets, options.decimal, options.cost, options.directed)
    mention_look_alikes(network.nodes)
    return network


class _Files:
    """Opens each workbook once, and names the file and the sheet in any message."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding
        self._books: dict[Path, dict[str, Sheet]] = {}

    @contextmanager
    def sheets(self, path: Path, part: str) -> Iterator[Iterable[Sheet]]:
        with self.place(path, part):
            if path in self._books:
                yield [self._books[path][self._title(path, part)]]
            else:
                yield text_sheets(read_text(path, self._encoding))

    def place(self, path: Path, part: str) -> AbstractContextManager[None]:
        with located(path):
            if kind_of(path) in (".xls", ".ods"):
                raise InputError("this kind of workbook is not read; save it as .xlsx")
            if kind_of(path) not in (".xlsx", ".xlsm"):
                return located(path)
            if path not in self._books:
                self._books[path] = read_workbook(path)
            return located(f"{path}: sheet {self._title(path, part)}")

    def _title(self, path: Path, part: str) -> str:
        titles = [title for title, sheet in self._books[path].items() if sheet.rows]
        named = [t for name in _SHEET_NAMES[part] for t in titles if header_key(t) == name]
        if not named and len(titles) != 1:
            raise InputError(f"it has no sheet named {part}; it has {listed(titles) or 'none'}")
        return (named or titles)[0]
