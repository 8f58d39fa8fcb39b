"""DIMACS shortest-path networks: arcs in `.gr`, and coordinates in the `.co` beside it."""

import math
import re
from array import array
from pathlib import Path

import numpy as np

from ...errors import InputError, located
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.limits import MAX_COST, require_count
from ...model.network import Network
from ..plumbing.files import read_text, stem_of
from .colouring import dimacs_lines, vertices_in, whole_numbers

_MILLIONTHS = 1e6
_ARC = r"a \d{1,9} \d{1,9} \d{1,11}(?:\.\d{1,20})?"
_POSITION = r"v \d{1,9}(?: -?\d{1,11}(?:\.\d{1,20})?){2}"


def read_gr(path: Path) -> Network:
    with located(path):
        nodes, arcs = _parse_arcs(read_text(path))
    xy = None
    if positions := _coordinates_beside(path):
        with located(positions):
            xy = _parse_coordinates(read_text(positions), nodes)
    with located(path):
        ids = [str(node + 1) for node in range(nodes)]
        return Network.build(ids, arcs[:, 0] - 1, arcs[:, 1] - 1, arcs[:, 2], True, xy)


def _coordinates_beside(path: Path) -> Path | None:
    """The travel-time networks USA-road-t.* share the coordinates of USA-road-d.*."""
    stems = stem_of(path), stem_of(path).replace("-t.", "-d.")
    names = (stem + end for stem in stems for end in (".co", ".co.gz", ".CO"))
    return next((path.with_name(name) for name in names if path.with_name(name).is_file()), None)


def _head(text: str, letter: str) -> str:
    """The text before the first line that starts with `letter` and a space."""
    first = re.search(f"^{letter} ", text, re.MULTILINE)
    return text[: first.start()] if first else text


def _in_bulk(tail: str, line: str, node_columns: int, nodes: int) -> Floats | None:
    """The numbers of lines that all match `line` and name known nodes; else None.

    Such lines parse far faster together. Any others are read one by one, which names a faulty one.
    """
    if not re.fullmatch(rf"(?:{line}(?:\n++|\Z))++", tail, re.ASCII):
        return None
    rows = np.fromstring(tail.replace(line[0], " "), sep=" ").reshape(-1, 3)
    named = rows[:, :node_columns]
    return rows if named.min() >= 1 and named.max() <= nodes else None


def _parse_arcs(text: str) -> tuple[int, Floats]:
    header, arcs = _arc_lines(head := _head(text, "a"))  # so that the limits are checked first
    bulk = _in_bulk(text[len(head) :], _ARC, 2, header[0]) if header else None
    header, arcs = _arc_lines(text) if bulk is None else (header, np.r_[arcs, bulk])
    if not (header and header[0]):
        raise InputError("the line 'p sp NODES ARCS' is missing, or counts no nodes")
    if len(arcs) < header[1]:
        raise InputError(
            f"the file is cut short: its header counts {header[1]:,} arcs, "
            f"and it lists {len(arcs):,}"
        )
    return header[0], arcs


def _arc_lines(text: str) -> tuple[list[int] | None, Floats]:
    header, arcs = None, array("d")
    for number, letter, fields in dimacs_lines(text):
        try:
            if letter == "a" and header:
                arcs.extend(vertices_in(fields, 2, header[0], "a FROM TO COST"))
                arcs.extend(_numbers(fields[2:], 1, 0.0, "the cost"))
            elif letter == "p" and not header:
                header = whole_numbers(fields[1:], 2, "p sp NODES ARCS")
                require_count("nodes", header[0])
                require_count("roads", header[1])
            else:
                raise InputError(f"expected '{'a FROM TO COST' if header else 'p sp NODES ARCS'}'")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return header, np.array(arcs).reshape(-1, 3)


def _parse_coordinates(text: str, nodes: int) -> Floats:
    """The format counts in millionths of a degree. Values that are degrees already stay."""
    xy, head = np.full((nodes, 2), np.nan), _head(text, "v")
    bulk = _in_bulk(text[len(head) :], _POSITION, 1, nodes)
    for number, letter, fields in dimacs_lines(text if bulk is None else head):
        try:
            if letter == "v":
                (node,) = vertices_in(fields, 1, nodes, "v NODE X Y")
                xy[node - 1] = _numbers(fields[1:], 2, -MAX_COST, "the position")
            elif letter != "p":
                raise InputError("expected 'v NODE X Y'")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if bulk is not None:
        xy[bulk[:, 0].astype(int) - 1] = bulk[:, 1:]
    if len(missing := np.flatnonzero(np.isnan(xy[:, 0]))):
        raise InputError(f"the file is cut short: it lacks node {missing[0] + 1} of {nodes:,}")
    return xy / _MILLIONTHS if np.abs(xy).max() > 360 else xy


def _numbers(fields: list[str], count: int, least: float, what: str) -> list[float]:
    try:
        values = [float(field) for field in fields]
    except ValueError:
        values = [math.nan]
    if len(values) != count or not all(least <= value <= MAX_COST for value in values):
        raise InputError(
            f"{what} is {quoted(' '.join(fields))}; it must be "
            f"{'a number' if count == 1 else 'two numbers'} from {least:g} to {MAX_COST:g}"
        )
    return values
