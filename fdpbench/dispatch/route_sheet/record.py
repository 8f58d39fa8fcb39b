"""The record of a replanned day in a route sheet's last column.

Each call's row has that call as JSON. A row with the action `now` has the tanker's state. A cell
names its vehicle and its place in the day, so it means the same wherever its row is moved.
"""

import json
from collections.abc import Iterable, Iterator, Sequence

from ...errors import InputError
from ...formats.native.record_json import record_object
from ...formats.plumbing import json_document as js
from ...formats.plumbing.json_document import Document
from ...formats.tables.table import Line, Table
from ...messages.notices import notice
from ...model.plan import Route
from ...model.rules.times import clock
from .timetable import minute_in

COLUMN = "record"
_ADVICE = "leave this column and the rows of the past as they were written"


def with_record_cells(
    route: Route, rows: Iterable[Sequence[object]], header: Sequence[str]
) -> Iterator[Sequence[object]]:
    """`rows` has one for each call of the route, under `header`."""
    if route.past is None:
        yield from rows
        return
    state = record_object(route)
    done, planned = state.pop("done"), state.pop("planned")
    cells = [
        json.dumps({"vehicle": route.vehicle, "call": number, **call})
        for number, call in enumerate([*done, *planned], 1)
    ]
    calls = [[*row, *cells[number : number + 1]] for number, row in enumerate(rows)]
    about = {"vehicle": route.vehicle, "action": "now", "begins": clock(route.past.now)}
    yield from calls[: len(done)]
    yield [*map(about.get, header), json.dumps(state | {"calls_done": len(done)})]
    yield from calls[len(done) :]


def records_in(table: Table) -> Document:
    """As the key `record` of a plan file. Nothing if the sheet has no row for `now`."""
    states: list[Document] = []
    calls: dict[str, dict[float, Document]] = {}

    def read(line: Line) -> None:
        is_now, cell = line.cell("action").casefold() == "now", line.cell(COLUMN)
        if is_now and not cell:
            raise InputError(f"its action is now, but it has no {COLUMN}; {_ADVICE}")
        if is_now or cell.startswith('{"vehicle"'):
            try:
                item = js.parse_object(cell)
                own = calls.setdefault(js.text(item, "vehicle"), {})
                if is_now:
                    js.number(item, "calls_done")
                    states.append(item)
                else:
                    own[js.number(item, "call")] = item
                    _mention_edited_time(line, js.number(item, "begins"))
            except InputError as error:
                raise line.fault(COLUMN, f"{error}; {_ADVICE}") from None

    table.for_each(read)
    for name in calls.keys() - {js.text(state, "vehicle") for state in states}:
        raise InputError(f"the row with the action now is missing for {name}; {_ADVICE}")
    records = [_joined(state, calls[js.text(state, "vehicle")]) for state in states]
    return {"record": records} if records else {}


def _mention_edited_time(line: Line, begins: float) -> None:
    if (shown := minute_in(line.cell("begins"))) is not None and abs(shown - begins) > 1:
        notice(
            f"warning: row {line.row} has been changed to begin at {clock(shown)}, and its "
            f"{COLUMN}'s {clock(begins)} counts; report a delay with --late"
        )


def _joined(state: Document, calls: dict[float, Document]) -> Document:
    done = js.number(state, "calls_done")
    numbers = sorted(calls)
    made = [calls[number] for number in numbers if number <= done]
    if len(made) != done:
        raise InputError(
            f"{js.text(state, 'vehicle')} has made {done:g} calls, and {len(made)} have a row; "
            f"{_ADVICE}"
        )
    return state | {"done": made, "planned": [calls[n] for n in numbers if n > done]}
