"""Telling the form of an OpenStreetMap file, and whether osmium can read it as it is."""

import bz2
import gzip
import re
import zlib
from array import array
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

import numpy as np

from ...errors import InputError

MAX_BYTES = {"pbf": 500 * 2**20, "osm": 2**32, "osm.gz": 2**30, "osm.bz2": 2**30}
_PACKINGS = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2", b"\0\0": "pbf"}
_SUFFIXES = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".osh", ".osh.gz", ".osh.bz2")
_HEAD_BYTES = 2**13
_CHUNK_BYTES = 2**22

_OSM_START = re.compile(r'<osm[\s>]|^\{.*("osm3s"|"elements"\s*:\s*\[)', re.DOTALL)
_PLAIN_START = re.compile(
    rb"(\xef\xbb\xbf)?(<\?xml\s+version=.1\.0.(\s+encoding=.utf-8.)?\s*\?>)?\s*"
    rb"<osm\s[^>]*version=.0\.6",
    re.IGNORECASE,
)
_NOT_PLAIN = [
    re.compile(sign)
    for sign in (
        rb"action\s*=\s*.delete",
        rb"visible\s*=\s*.false",
        rb"<(?:remark|error|center|action)",
        rb"<nd\s[^>]*lat",
        rb"<bounds[^>]*>\s*(?:<nd|<member|<tag|</way|</relation)",
    )
]
_IDS = [
    re.compile(rb"<%b\s(?:[^>]*?\s)??id\s*=\s*.(-?\d{1,18})" % kind)
    for kind in (b"node", b"way", b"relation")
]


def is_osm(path: Path) -> bool:
    """By its name, or else by its start: GraphML also ends in `.xml`, and instances in `.json`."""
    if path.name.lower().endswith(_SUFFIXES):
        return True
    try:
        start = start_of(path) if path.is_file() else ""
    except (OSError, EOFError, zlib.error):
        return False
    return start.startswith(("<", "{")) and bool(_OSM_START.search(start))


def form_of(path: Path) -> str:
    """As osmium names it. JSON counts as `osm` too."""
    if not path.stat().st_size:
        raise InputError("the file is empty")
    form = _packing(path)
    if path.stat().st_size > MAX_BYTES[form]:
        raise InputError(
            f"it is larger than the limit of {MAX_BYTES[form] // 2**20:,} MB for such a map; "
            "cut your area out of it, as with `osmium extract`"
        )
    return form


def _packing(path: Path) -> str:
    with path.open("rb") as file:
        return _PACKINGS.get(file.read(2), "osm")


def unpacked(path: Path) -> BufferedIOBase:
    form = _packing(path)
    if form == "osm.gz":
        return gzip.GzipFile(path)
    if form == "osm.bz2":
        return bz2.BZ2File(path)
    return path.open("rb")


def start_of(path: Path) -> str:
    """Its first ASCII characters, from the first that is no space, in UTF-8 or UTF-16."""
    with unpacked(path) as file:
        return file.read(_HEAD_BYTES).replace(b"\0", b"").decode("ascii", "ignore").lstrip()


def is_plain_xml(path: Path) -> bool:
    """Whether it is UTF-8 with each object once, none deleted, and nothing that Overpass adds.

    osmium passes over all of those in silence. Searching bytes is far quicker than parsing them.
    """
    with unpacked(path) as file:
        if not _PLAIN_START.match(file.read(_HEAD_BYTES)):
            return False
    ids = [array("q") for _ in _IDS]
    for chunk in _whole_elements(path):
        if any(sign.search(chunk) for sign in _NOT_PLAIN):
            return False
        for found, pattern in zip(ids, _IDS, strict=True):
            found.extend(map(int, pattern.findall(chunk)))
    return all(np.diff(np.sort(found)).all() for found in ids)


def _whole_elements(path: Path) -> Iterator[bytes]:
    """The file in chunks that end before a `<`."""
    rest = b""
    with unpacked(path) as file:
        while more := file.read(_CHUNK_BYTES):
            before, bracket, after = more.rpartition(b"<")
            yield rest + before
            rest = bracket + after
    yield rest
