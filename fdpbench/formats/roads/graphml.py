"""GraphML road networks, as OSMnx saves them.

The file is streamed through expat. networkx would hold every attribute of every edge, which takes
gigabytes for a region.
"""

from collections.abc import Iterable
from pathlib import Path
from xml.parsers import expat

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.limits import require_count
from ...model.network import NetworkBuilder
from ..plumbing.files import read_chunks, read_text
from .road_map import RoadMap

_COSTS = ("cost", "weight", "length", "travel_time")
_SECONDS = "travel_time"
_AXES = {"x": "x", "y": "y", "lon": "lon", "lat": "lat", "longitude": "lon", "latitude": "lat"}


def read_graphml(path: Path, cost: str | None, timed: bool = False) -> RoadMap:
    """If `timed`, a road's minutes come from its `travel_time`, which OSMnx gives in seconds."""
    try:
        try:
            return _Reader(cost, timed).read(read_chunks(path))
        except InputError:
            raise
        except (expat.ExpatError, LookupError, ValueError):
            # An editor may have saved it in another encoding than the one that it declares.
            return _Reader(cost, timed).read([read_text(path).lstrip()])
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno}: not valid XML ({expat.ErrorString(error.code)})"
        ) from None


class _Reader:
    def __init__(self, cost: str | None, timed: bool) -> None:
        self._timed = timed
        self._cost, self._network = cost, NetworkBuilder()
        self._directed: bool | None = None
        self._keys: dict[str, tuple[str, str]] = {}
        self._defaults: dict[str, str] = {}
        self._wanted: dict[str, str] = {}
        self._declared: set[str] = set()
        self._item: dict[str, str] = {}
        self._values: dict[str, str] = {}
        self._text: list[str] = []
        self._key: str | None = None
        self._edges = 0
        self._crs: str | None = None
        self._by_degrees = False
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = self._refuse_entities

    def read(self, chunks: Iterable[bytes | str]) -> RoadMap:
        for chunk in chunks:
            try:
                self._parser.Parse(chunk, False)
            except InputError as error:
                raise InputError(f"line {self._parser.CurrentLineNumber}: {error}") from None
            require_count("nodes", len(self._network.index))
            require_count("roads", self._edges)
        self._parser.Parse(b"", True)
        if not self._declared:
            raise InputError("it holds no GraphML nodes")
        if unknown := self._network.index.keys() - self._declared:
            raise InputError(f"an edge has the node {quoted(min(unknown))}, which is not declared")
        return RoadMap.of(self._network.build(bool(self._directed)), self._crs, self._by_degrees)

    def _refuse_entities(self, *_: object) -> None:
        raise InputError("it declares XML entities, which are refused")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "data":
            if attributes.get("key") in self._wanted:
                self._listen(attributes["key"])
        elif tag in ("node", "edge"):
            self._item, self._values = attributes, {}
        elif tag == "key":
            self._item = attributes
            self._keys[self._attribute("id")] = (
                attributes.get("for", "all"),
                attributes.get("attr.name", ""),
            )
        elif tag == "default":
            self._listen(self._attribute("id"))
        elif tag == "graph":
            if self._directed is not None:
                raise InputError("the file holds more than one graph")
            self._directed = attributes.get("edgedefault") == "directed"
            self._choose_keys()

    def _listen(self, key: str) -> None:
        self._key, self._text = key, []
        self._parser.CharacterDataHandler = self._text.append

    def _end(self, tag: str) -> None:
        if self._key is not None:
            if tag == "default":
                self._defaults[self._key] = "".join(self._text)
            elif self._wanted.get(self._key) == "crs":
                self._crs = "".join(self._text)
            elif self._key in self._wanted:
                self._values[self._wanted[self._key]] = "".join(self._text)
            self._key = self._parser.CharacterDataHandler = None
        elif tag == "edge":
            ends = self._attribute("source"), self._attribute("target")
            oneway = {"true": True, "false": False}.get(
                self._item.get("directed", ""), self._directed
            )
            role = "cost" if self._cost == _SECONDS else "time"
            minutes = self._number(role) / 60 if self._timed else None
            self._network.road(*ends, self._number("cost"), oneway, minutes)
            self._edges += 1
        elif tag == "node":
            axes = ("lon", "lat") if "lon" in self._values else ("x", "y")
            self._by_degrees |= axes[0] == "lon"
            position = [self._number(axis) for axis in axes if axis in self._values]
            self._network.node(self._attribute("id"), *position)
            self._declared.add(self._item["id"])

    def _choose_keys(self) -> None:
        of_edges = [name for kind, name in self._keys.values() if kind in ("edge", "all")]
        usual = [name for name in _COSTS if name in of_edges]
        self._cost = self._cost or (usual or ["cost"])[0]
        if self._cost not in of_edges:
            raise InputError(
                f"the edges have no attribute {quoted(self._cost)}; "
                f"choose with --cost from: {listed(sorted(of_edges), 20) or 'none'}"
            )
        self._timed &= _SECONDS in of_edges
        if self._timed:
            notice(f"a road's time is its {_SECONDS}, converted from seconds to minutes")
        passed = listed(sorted({*of_edges} - {self._cost, _SECONDS * self._timed}), 50)
        others = f"; passed over, unless --cost names one: {passed}" * bool(passed)
        notice(f"a road's cost is its {self._cost}{others}")
        for key, (kind, name) in self._keys.items():
            if kind != "node" and name == self._cost:
                self._wanted[key] = "cost"
            elif kind != "node" and name == _SECONDS:
                self._wanted[key] = "time"
            elif kind == "graph" and name == "crs":
                self._wanted[key] = "crs"
            elif kind != "edge" and name in _AXES:
                self._wanted[key] = _AXES[name]
        self._defaults = {
            self._wanted[k]: v for k, v in self._defaults.items() if k in self._wanted
        }

    def _attribute(self, name: str) -> str:
        if not self._item.get(name):
            raise InputError(f"the attribute {name} is missing")
        return self._item[name]

    def _number(self, role: str) -> float:
        text = self._values.get(role, self._defaults.get(role))
        try:
            return float(text or "")
        except ValueError:
            what = {"cost": f"the edge's {self._cost}", "time": f"the edge's {_SECONDS}"}.get(role)
            what = what or f"the node's {role}"
            found = "missing" if text is None else quoted(text)
            raise InputError(f"{what} is {found}; it must be a number") from None
