"""The nodes, ways and relations of a file in XML, JSON or PBF, with what osmium would drop."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import printable, quoted
from .forms import MAX_BYTES, start_of, unpacked

KINDS = ("node", "way", "relation")
Position = tuple[float, float]
"""Longitude and latitude."""

_CHUNK_BYTES = 2**16
_LONGEST_REMARK = 200
_FAILURE = re.compile("error|timed out|out of memory", re.IGNORECASE)
_NO_TEXT = re.compile(r"[\x00\ud800-\udfff]")
"""JSON can hold these, and osmium crashes on them."""
_NO_OBJECTS = ("area", "count")
"""What else Overpass may list."""
_CHANGES = "it lists changes to a map, and is no map; apply them, as with `osmium apply-changes`"


@dataclass
class Element:
    kind: str
    id: int
    version: int
    deleted: bool
    tags: dict[str, str]
    position: Position | None = None
    """A node's own, or the centre that Overpass gives for a way or a relation."""
    nodes: list[tuple[int | None, Position | None]] = field(default_factory=list)
    """A way's nodes. Overpass may give their ids, their positions, or both."""
    ways: list[int] = field(default_factory=list)
    """The ways among a relation's members."""


@dataclass
class Remark:
    """What the server says of its reply."""

    text: str

    def heed(self) -> None:
        words = printable(" ".join(self.text.split()))[:_LONGEST_REMARK]
        if _FAILURE.search(self.text):
            raise InputError(
                f"the reply is incomplete, for the server says: {words.rstrip('.')}. Ask for a "
                "smaller area, raise the query's `timeout` or `maxsize`, or use an .osm.pbf extract"
            )
        notice(f"warning: the map's server remarks: {words}")


def read_elements(path: Path, form: str) -> Iterator[Element | Remark]:
    if form == "pbf":
        return _from_pbf(path)
    start = start_of(path)
    if re.search("<html|<!doctype html", start, re.IGNORECASE):
        cause = re.search(r"Error</strong>:([^<]*)", start)
        says = f" ({printable(' '.join(cause[1].split()))[:_LONGEST_REMARK]})" if cause else ""
        raise InputError(f"it is a web page, and no map{says}; download the map again")
    return _from_json(path) if start.startswith("{") else _from_xml(path)


def _from_pbf(path: Path) -> Iterator[Element]:
    import osmium

    objects: Any = osmium.FileProcessor(osmium.io.File(str(path.absolute()), "pbf"))
    for item in objects:
        kind = KINDS["nwr".index(item.type_str())]
        element = Element(kind, item.id, item.version, item.deleted, dict(item.tags))
        if kind == "node" and item.location.valid():
            element.position = item.lon, item.lat
        elif kind == "way":
            element.nodes = [(node.ref, None) for node in item.nodes]
        elif kind == "relation":
            element.ways = [member.ref for member in item.members if member.type == "w"]
        yield element


def _from_xml(path: Path) -> Iterator[Element | Remark]:
    for item in _children_of_the_root(path):
        if item.tag == "remark":
            yield Remark(item.text or "")
        elif item.tag == "error":
            yield Remark(f"error: {item.text or ''}")
        elif item.tag == "action":
            raise InputError(_CHANGES)
        elif item.tag in KINDS:
            fields: dict[str, Any] = {**item.attrib, "type": item.tag}
            fields |= {part.tag: part.attrib for part in item if part.tag in ("center", "bounds")}
            fields["tags"] = {tag.get("k", ""): tag.get("v", "") for tag in item.findall("tag")}
            fields["nodes"] = [node.get("ref") for node in item.findall("nd")]
            fields["geometry"] = [node.attrib for node in item.findall("nd")]
            fields["members"] = [member.attrib for member in item.findall("member")]
            yield _element(fields)


def _children_of_the_root(path: Path) -> Iterator[ElementTree.Element]:
    parser: Any = ElementTree.XMLPullParser(("start", "end"))
    open_elements: list[ElementTree.Element] = []
    if "<!ENTITY" in start_of(path):
        raise ValueError("it declares XML entities")
    with unpacked(path) as file:
        chunk = file.read(_CHUNK_BYTES).lstrip()
        while chunk:
            parser.feed(chunk)
            for event, item in parser.read_events():
                if event == "start":
                    if not open_elements:
                        _require_map(item.tag)
                    open_elements.append(item)
                    continue
                open_elements.pop()
                if len(open_elements) == 1:
                    yield item
                    open_elements[0].remove(item)
            chunk = file.read(_CHUNK_BYTES)
    parser.close()


def _require_map(root: str) -> None:
    if root == "osmChange":
        raise InputError(_CHANGES)
    if root != "osm":
        raise ValueError(f"it starts with <{root}>, not <osm>")


def _from_json(path: Path) -> Iterator[Element | Remark]:
    most = MAX_BYTES["pbf"]
    with unpacked(path) as file:
        if len(data := file.read(most + 1)) > most:
            raise InputError(
                f"JSON is read up to {most // 2**20} MB; ask for XML, with `[out:xml]`"
            )
    reply = json.loads(data)
    if reply.get("remark"):
        yield Remark(str(reply["remark"]))
    if not isinstance(reply.get("elements"), list):
        raise InputError(
            'this JSON has no list of "elements", so it is no reply of Overpass. GeoJSON is not '
            "read; export the raw OpenStreetMap data"
        )
    for number, fields in enumerate(reply["elements"]):
        if not isinstance(fields, dict):
            raise InputError(f"elements[{number}] must be an object")
        if (kind := fields.get("type")) in KINDS:
            yield _element(fields)
        elif kind not in _NO_OBJECTS:
            raise InputError(
                f"elements[{number}]: its type is {quoted(kind)}; it must be node, way or relation"
            )


def _element(fields: Mapping[str, Any]) -> Element:
    """From the fields that Overpass writes in JSON."""
    try:
        refs, geometry = fields.get("nodes") or [], fields.get("geometry") or []
        members = fields.get("members") or []
        return Element(
            fields["type"],
            _number(fields["id"]),
            _number(fields.get("version") or 0),
            fields.get("action") == "delete" or fields.get("visible") in ("false", False),
            _tags(fields.get("tags") or {}),
            _position(fields) or _position(fields.get("center")) or _middle(fields.get("bounds")),
            [
                (None if ref is None else _number(ref), _position(point))
                for ref, point in zip_longest(refs, geometry)
            ],
            [_number(member["ref"]) for member in members if member["type"] == "way"],
        )
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        place = f"{fields['type']} {fields.get('id', 'without an id')}"
        raise InputError(printable(f"{place} is damaged: {cause}")) from None


def _tags(given: Mapping[str, Any]) -> dict[str, str]:
    tags = {key: str(value) for key, value in given.items() if value is not None}
    for key, value in tags.items():
        if _NO_TEXT.search(key + value):
            raise ValueError(f"its tag {quoted(key)} holds a character that is no text")
    return tags


def _number(value: Any) -> int:
    if abs(number := int(value)) >= 2**62:
        raise ValueError(f"the number {number} is too large")
    return number


def _position(fields: Mapping[str, Any] | None) -> Position | None:
    """None also for one that is off the globe, which osmium treats as missing too."""
    if not fields or fields.get("lon") is None or fields.get("lat") is None:
        return None
    longitude, latitude = float(fields["lon"]), float(fields["lat"])
    return (longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else None


def _middle(bounds: Mapping[str, Any] | None) -> Position | None:
    if not bounds:
        return None
    return _position(
        {
            axis: (float(bounds[f"min{axis}"]) + float(bounds[f"max{axis}"])) / 2
            for axis in ("lon", "lat")
        }
    )
