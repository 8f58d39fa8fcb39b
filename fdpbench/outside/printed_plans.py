"""Finding plans in a program's output, among any other lines."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

_SOL_LINE = re.compile(
    rb"""(?imx) ^[ \t]* (?:
        route [ \t]* (?: \# [ \t]* (\d+) [ \t]* : [^\n]* | (\d+) [ \t]* : [\d \t\r]* )
      | cost [ \t]* [:=]? [ \t]* [-+]? (?: [\d.,]+ (?: e[-+]?\d+ )? | inf | nan ) [ \t\r]*
    ) $
    | route [ \t]* \# [ \t]* (1) [ \t]* : [\d \t]* $  # a plan may begin behind a log's prefix
    """
)
_JSON_START = re.compile(rb'(?m)^[ \t]*\{\s*"(?:format|version|routes)"')


class Printed(NamedTuple):
    text: str
    end: int
    """The place in the output of its last byte."""
    is_whole: bool


def printed_sols(output: bytes) -> Iterator[Printed]:
    """A plan ends with its `Cost` line. One without it is cut off, unless a new one replaces it."""
    routes: dict[bytes, bytes] = {}
    for line in _SOL_LINE.finditer(output.replace(b"\r", b"\n")):
        if number := line[1] or line[2] or line[3]:
            if number in routes:
                routes = {}
            routes[number] = line[0]
        elif routes:
            yield Printed(_text(*routes.values(), line[0]), line.end() - 1, True)
            routes = {}
    if routes:
        yield Printed(_text(*routes.values()), len(output) - 1, False)


def printed_json(output: bytes) -> Iterator[Printed]:
    """Each plan file that begins on a line of its own."""
    starts = _JSON_START.finditer(output)
    following = next(starts, None)
    while start := following:
        following = next(starts, None)
        piece = output[start.start() : following.start() if following else len(output)]
        text = piece.decode(errors="replace")
        try:
            _, length = json.JSONDecoder().raw_decode(text, text.index("{"))
        except (ValueError, RecursionError):
            yield Printed(text, start.start(), False)
        else:
            yield Printed(text[:length], start.start() + len(text[:length].encode()) - 1, True)


def _text(*lines: bytes) -> str:
    return b"\n".join(lines).decode(errors="replace")
