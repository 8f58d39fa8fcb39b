"""The table of vehicles."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.limits import MAX_COUNT, require_count
from ...model.parties import Vehicle
from ...model.rules.breaks import DriverBreak
from ...model.rules.compartments import MAX_COMPARTMENTS
from ...model.rules.times import Span, limits
from ..tables.meanings import words_in
from ..tables.table import Line, Table
from ..tables.titles import read_title
from .asking.unknown_columns import Doubt, ask_what_it_is
from .compartments import compartments_in
from .depot_names import PlaceNames
from .hours import Clock, occurrences
from .inputs import Inputs
from .product_names import ProductNames, means_all
from .rates import Rates
from .recognition import amounts_in
from .rows import Site, ids_in, pieces_in, site_in, truth_in, whole_in

_LONGEST_FIXED_BREAK = 90


class Tanker(NamedTuple):
    vehicle: Vehicle
    products: frozenset[str] | None
    """The only ones that it carries."""
    equipment: frozenset[str]


class Fleet:
    """`ids` has the vehicles that each name stands for: a row's id, a vehicle's own, or a type."""

    def __init__(self, table: Table, clock: Clock, places: PlaceNames, inputs: Inputs) -> None:
        self._depot: str | None = inputs.settings.get("depot") or None
        self.table = table.without_rows(
            lambda line: "their count is 0" if _count(line) == 0 else None
        )
        self._clock, self._places = clock, places
        self._own: dict[int, list[tuple[str, Span | None]]] = {}
        self.ids: dict[str, list[str]] = {
            name: [] for rows in self.table.left_out.values() for _, name in rows
        }
        self._name_the_vehicles()
        counts = amounts_in(table.values_of("compartments"))
        if (
            counts
            and max(counts) <= MAX_COMPARTMENTS
            and not (table.series or table.columns["compartments"].unit)
        ):
            doubt = Doubt(
                "has no litres, like 7000+6000: it looks like their number", "equal_compartments"
            )
            ask_what_it_is(table, table.columns["compartments"].place, doubt, inputs.questions)

    @property
    def shifts(self) -> list[Span | None]:
        return [shift for own in self._own.values() for _, shift in own]

    def _name_the_vehicles(self) -> None:
        """With a count of 2, the row T gives T-1 and T-2. Each further shift is a vehicle too."""
        duties: dict[str, list[tuple[Line, Span | None]]] = {}

        def read(line: Line) -> None:
            spans = self._clock.spans(line, "shift_start", "shift_end", "shift")
            own = duties.setdefault(name := line.text("id"), [])
            own += [(line, span[:2]) for span in spans] if spans else [(line, None)]
            own.sort(key=lambda duty: limits(duty[1]))
            for (one, shift), (other, later) in pairwise(own):
                if limits(shift)[1] > limits(later)[0]:
                    cause = f"vehicle {quoted(name)} is repeated from row {min(one.row, other.row)}"
                    raise line.fault("id", f"{cause}; that needs shifts that lie apart")

        self.table.for_each(read)
        rows: dict[str, int] = {}
        for name, own in duties.items():
            for number, (line, shift) in enumerate(own, 1):
                for tanker in _numbered(name, _count(line)):
                    vehicle = f"{tanker} (shift {number})" if len(own) > 1 else tanker
                    if rows.setdefault(vehicle, line.row) != line.row or (
                        tanker != name and tanker in duties
                    ):
                        raise line.fault(
                            "id", f"vehicle {quoted(vehicle)} is repeated in another row"
                        )
                    self._own.setdefault(line.row, []).append((vehicle, shift))
                    for key in dict.fromkeys([name, tanker, vehicle, *_types(line, duties)]):
                        self.ids.setdefault(key, []).append(vehicle)
                require_count("vehicles", len(rows))
        if not rows:
            but = f", but those left out as {listed(self.table.left_out)}" * bool(
                self.table.left_out
            )
            raise InputError(f"there are no vehicles under the header{but}")

    def places_named(self) -> list[Site]:
        """Each start, end and terminal, with the position that some row gives for a start."""
        places: dict[str, Site] = {}

        def read(line: Line) -> None:
            start, end = self._ends(line)
            site = site_in(line, start or "")
            earlier = places.get(site.id)
            if earlier and earlier.position and site.position not in (None, earlier.position):
                raise InputError(f"{quoted(start)} has another position in row {earlier.row}")
            if start and not (earlier and earlier.position):
                places[start] = site
            for name in filter(None, (end, *self._terminals(line))):
                places.setdefault(name, Site(name, line.row, None, None, False))

        self.table.for_each(read)
        return list(places.values())

    def _place(self, line: Line, name: str) -> str | None:
        cell = line.optional_text(name)
        return cell and self._places.meant(cell)

    def _ends(self, line: Line) -> tuple[str | None, str | None]:
        """A terminal that is the tanker's start is its depot. A mere position is a start."""
        start, terminals = self._place(line, _column(line, "start")), self._terminals(line)
        is_home = len(terminals) == 1 and (start or self._depot) in (None, terminals[0])
        home = terminals[0] if is_home else None
        if not (start or home) and self._depot:
            home = self._places.meant(self._depot)
        elif not (start or home) and (line.cell("latitude") or line.cell("x")):
            start = f"start of {line.text('id')}"
        return start or home, self._place(line, _column(line, "end")) or home

    def _terminals(self, line: Line) -> list[str]:
        cell = line.optional_text("terminal") or ""
        names = [cell] if self._places.knows(cell) else words_in(cell)
        return [*map(self._places.meant, names)]

    def tankers(
        self, is_node: Callable[[str], bool], products: ProductNames, rates: Rates
    ) -> list[Tanker]:
        fleet: list[Tanker] = []

        def read(line: Line) -> None:
            parts, capacity = compartments_in(line, products), line.optional_number("capacity")
            if capacity is None and not parts:
                empty = next(
                    n
                    for n in ("capacity", "compartments", *line.table.series)
                    if n in line.table.columns
                )
                raise line.fault(empty, "it is empty; type what the vehicle holds")
            if len(parts) == 1 and parts[0].litres <= MAX_COMPARTMENTS and not line.table.series:
                raise line.fault(
                    "compartments", "it looks like their number; give litres, like 7000+6000"
                )
            ends, most = self._known_ends(line, is_node), math.inf if capacity is None else capacity
            rules = self._rules(line, ends[0], is_node) | {"cost_factor": rates.cost_factor(line)}
            stated: dict[str, Any] = {
                key: value for key, value in rules.items() if value is not None
            }
            cell = line.optional_text("product")
            carried = (
                None
                if not cell or means_all(cell)
                else frozenset(map(products.spelt, words_in(cell))) or None
            )
            for name, shift in self._own[line.row]:
                rest = self._break(line, shift)
                vehicle = Vehicle(
                    name, most, *ends, compartments=parts, shift=shift, driver_break=rest, **stated
                )
                fleet.append(Tanker(vehicle, carried, pieces_in(line, "equipment")))
            if parts and fleet[-1].vehicle.capacity < most - 0.01 < math.inf:
                notice(
                    f"row {line.row}: its compartments hold less than its capacity, and they count"
                )

        self.table.for_each(read)
        return fleet

    def _known_ends(
        self, line: Line, is_node: Callable[[str], bool]
    ) -> tuple[str | None, str | None]:
        start, end = self._ends(line)
        named = [("terminal", node) for node in self._terminals(line)]
        for column, node in (*named, (_column(line, "start"), start), (_column(line, "end"), end)):
            if node is not None and not is_node(node):
                cause = f"{quoted(node)} is neither a station nor a node of the roads"
                raise line.fault(column, cause) if line.cell(column) else InputError(cause)
        return start, end

    def _rules(
        self, line: Line, start: str | None, is_node: Callable[[str], bool]
    ) -> dict[str, Any]:
        what = "a depot, a station or a node of the roads"
        named = (
            ids_in(line, "reload_at", lambda name: is_node(self._places.meant(name)), what) or []
        )
        terminals = [] if self._terminals(line) == [start] else self._terminals(line)
        return {
            "metered": truth_in(line, "metered"),
            "reload_at": [*terminals, *map(self._places.meant, named)],
            "starts_empty": bool(terminals),
            "max_trips": whole_in(line, "max_trips", MAX_COUNT["stations"]),
            "labels": line.labels(),
            **{
                name: line.optional_number(name)
                for name in ("load_time", "max_duration", "fixed_cost")
            },
        }

    def _break(self, line: Line, shift: Span | None) -> DriverBreak | None:
        """With its minutes, it begins within its hours. Without them, those hours are the break."""
        spans = occurrences(self._clock.spans(line, "break_start", "break_end", "break"), [shift])
        minutes, above = line.optional_number("break_minutes"), line.optional_number("break_above")
        if len(spans) > 1:
            raise InputError("it has two breaks in one shift, and a second break is not modelled")
        window = next(iter(spans), None)
        if minutes is None and window:
            opens, closes = limits(window)
            if closes - opens > _LONGEST_FIXED_BREAK:
                raise InputError("its break has hours but no length; add a column break_minutes")
            window, minutes = (opens, opens), closes - opens
        return (
            DriverBreak(window=window, minutes=minutes, needed_above=above or 0.0)
            if minutes
            else None
        )


def _column(line: Line, side: str) -> str:
    return side if line.cell(side) else "depot"


def _count(line: Line) -> int | None:
    return whole_in(line, "count", MAX_COUNT["vehicles"])


def _numbered(name: str, count: int | None) -> list[str]:
    return [name] if count in (None, 1) else [f"{name}-{k + 1}" for k in range(count or 0)]


def _types(line: Line, ids: Iterable[str]) -> Iterator[str]:
    """Labels like 'Rigid' under a title like 'Type'. A station may name them as its vehicles."""
    for title, text in line.labels().items():
        if "type" in read_title(title).concepts and text not in ids:
            yield text
