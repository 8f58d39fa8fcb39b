"""DIMACS colouring graphs: `.col`, and its binary form `.col.b`."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...generators.graph import Graph
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.limits import require_count
from ..plumbing.files import kind_of, read_bytes, read_text


def read_graph(path: Path) -> Graph:
    if kind_of(path) == ".col.b":
        return _parse_binary(read_bytes(path))
    graph, ignored = parse_col(read_text(path))
    if ignored:
        notice(f"{path}: {' and '.join(ignored)} are ignored; the recipe gives the weights")
    return graph


def dimacs_lines(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each line that is not empty or a comment, as (its number, its letter, its fields)."""
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split()
        if fields and fields[0][0] not in "cC#%":
            yield number, fields[0].lower(), fields[1:]


def whole_numbers(fields: list[str], count: int, shape: str) -> list[int]:
    """The first `count` fields as whole numbers. `shape` shows what the line should be."""
    numbers = [int(f) for f in fields[:count] if f.isascii() and f.isdigit() and len(f) < 19]
    if len(numbers) < count:
        raise InputError(f"expected '{shape}', but found the fields {quoted(' '.join(fields))}")
    return numbers


def parse_col(text: str) -> tuple[Graph, list[str]]:
    """The graph, and the kinds of field that were passed over."""
    header: tuple[int, int] | None = None
    ends: list[int] = []
    ignored: dict[str, None] = {}
    for number, letter, fields in dimacs_lines(text):
        try:
            if letter == "p":
                if header:
                    raise InputError("this is a second 'p' line")
                header = _header(fields)
            elif letter not in ("e", "n", "f"):
                raise InputError(f"a line must start with c, p, e, n or f, not {quoted(letter)}")
            elif header is None:
                raise InputError("the line 'p edge VERTICES EDGES' must come first")
            elif letter == "e":
                ends += vertices_in(fields, 2, header[0], "e VERTEX VERTEX")
                if len(fields) > 2:
                    ignored["edge weights"] = None
            else:
                ignored[f"'{letter}' lines"] = None
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if header is None:
        raise InputError("the line 'p edge VERTICES EDGES' is missing")
    pairs = np.array(ends, np.int64).reshape(-1, 2) - 1
    graph = Graph.of(header[0], pairs)
    _require_all_edges(header[1], len(pairs), graph, len(np.unique(pairs @ [header[0], 1])))
    return graph, list(ignored)


def vertices_in(fields: list[str], count: int, vertices: int, shape: str) -> list[int]:
    """The first `count` fields, as numbers of vertices that the header allows."""
    numbers = whole_numbers(fields, count, shape)
    for vertex in numbers:
        if not 1 <= vertex <= vertices:
            raise InputError(f"vertex {vertex} is not between 1 and {vertices}")
    return numbers


def _header(fields: list[str]) -> tuple[int, int]:
    vertices, edges = whole_numbers(fields[1:], 2, "p edge VERTICES EDGES")
    if vertices == 0:
        raise InputError("the graph has no vertices")
    require_count("stations", vertices)
    require_count("roads", edges // 2)
    return vertices, edges


def _require_all_edges(claimed: int, listed: int, graph: Graph, directions: int) -> None:
    """A header counts the `e` lines, or twice the edges of a file that lists each edge once."""
    each_once = directions == listed and listed - len(graph.edges) < max(1, listed // 20)
    if listed >= claimed or (each_once and claimed in (2 * listed, 2 * len(graph.edges))):
        return
    raise InputError(
        f"the file is cut short: its header counts {claimed:,} edges, and it lists {listed:,}"
    )


def _parse_binary(data: bytes) -> Graph:
    """The preamble's length, the preamble, then the lower triangle, a bit for each pair."""
    length = re.match(rb"\s*(\d{1,9})\s*?\n", data)
    if not length:
        raise InputError("line 1: a binary DIMACS file starts with the length of its preamble")
    position = length.end() + int(length[1])
    preamble = data[length.end() : position].decode("latin-1")
    headers = [fields for _, letter, fields in dimacs_lines(preamble) if letter == "p"]
    if not headers:
        raise InputError("the preamble has no line 'p edge VERTICES EDGES'")
    vertices, _ = _header(headers[0])
    if len(data) - position < sum(row // 8 + 1 for row in range(vertices)):
        raise InputError(f"the file is cut short: it lacks rows of its {vertices:,} vertices")
    require_count("roads", int(np.bitwise_count(np.frombuffer(data[position:], np.uint8)).sum()))
    pairs = []
    for row in range(vertices):
        bits = np.unpackbits(np.frombuffer(data, np.uint8, row // 8 + 1, position))
        columns = np.flatnonzero(bits[:row])
        pairs.append(np.column_stack([columns, np.full_like(columns, row)]))
        position += row // 8 + 1
    return Graph.of(vertices, np.concatenate(pairs))
