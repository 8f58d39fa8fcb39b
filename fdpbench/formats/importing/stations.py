"""The order list: its lines, added up for each site."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted, listed, quoted
from ...model.limits import require_count
from ...model.parties import Station
from ...model.rules.priorities import PRIORITIES, Priority
from ...model.rules.products import UNNAMED
from ...model.rules.times import Span, limits
from ...model.rules.windows import MAX_WINDOWS
from ..tables.dates import dated
from ..tables.meanings import priority_of, truth_of
from ..tables.numbers import means_none
from ..tables.questions import OPEN, answer_line
from ..tables.sheet import Stored, as_shown
from ..tables.table import Line, Table
from ..tables.titles import read_title
from .column_series import product_in
from .fleet import Fleet
from .hours import Clock, next_time, occurrences
from .inputs import Inputs
from .product_names import ProductNames, means_all
from .rows import ids_in, pieces_in

_IF_EMPTY = "type 0 for a visit without a delivery, or delete the row"


@dataclass
class Order:
    """What one stop at a site is to deliver, and its rules."""

    site: str
    row: int
    litres: dict[str, float] = field(default_factory=dict)
    rules: dict[str, Any] = field(default_factory=dict)
    """Keywords of a station, on which all of its lines agree."""
    priority: Priority | None = None
    largest_tanker: float | None = None
    needs: frozenset[str] = frozenset()
    labels: dict[str, dict[str, None]] = field(default_factory=dict)


class OrderList:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        fleet: Fleet,
        products: ProductNames,
        place_meant: Callable[[str], str | None],
        inputs: Inputs,
    ) -> None:
        """`place_meant` gives None for a name that is no place."""
        self._table, self._clock, self._products = table, clock, products
        self._fleet, self._shifts = fleet.ids, [*dict.fromkeys(fleet.shifts)]
        self._place_meant, self._inputs = place_meant, inputs
        self.has_products = "product" in table.columns or bool(table.series)
        self._numbers = [
            t
            for t in table.labels.values()
            if {"order", "id"} <= read_title(t).concepts or read_title(t).concepts == {"order"}
        ]
        self._of_site: dict[str, list[Order]] = {}
        self._seen: dict[tuple[object, ...], int] = {}
        self._repeats: set[int] = set()
        table.for_each(self._read)
        self._add_lines_left_out()
        self.orders = [order for own in self._of_site.values() for order in own]
        self.table = table.without_rows(
            lambda line: "they repeat an earlier one" if line.row in self._repeats else None
        )
        lines = Counter(Line(self.table, *row).cell("id") for row in self.table.rows)
        if summed := [site for site, own in self._of_site.items() if lines[site] > len(own)]:
            notice(
                f"{table.place}: the lines of {counted(len(summed), 'site')} are added up: "
                f"{listed(summed)}"
            )

    def _read(self, line: Line) -> None:
        rules, litres = self._rules(line), self._litres(line)
        Station(line.text("id"), sum(litres.values()), **rules)
        if self._is_a_repeat(line, litres):
            self._repeats.add(line.row)
            return
        order = self._order_for(line, rules)
        order.rules |= rules
        for product, amount in litres.items():
            order.litres[product] = round(order.litres.get(product, 0) + amount, 3)
        _add_traits(order, line)
        _add_labels(order, line)

    def add_sites(self, sites: Table) -> None:
        """A site's own row limits each of its orders."""

        def read(line: Line) -> None:
            rules = self._rules(line)
            for order in self._of_site.get(line.text("id"), ()):
                order.rules = rules | order.rules | _common_limits(order.rules, rules)
                _add_traits(order, line)
                _add_labels(order, line)

        sites.for_each(read)

    def _add_lines_left_out(self) -> None:
        """A site's limits may stand in only one of its rows, which may be a cancelled one."""
        for line in self._table.lines_left_out():
            for order in self._of_site.get(line.cell("id"), ()):
                with suppress(InputError):
                    is_daily = not any(map(dated, line.cells))
                    rules, priority = self._rules(line), order.priority
                    wanted = {
                        "vehicles",
                        *["windows", "service_time"] * is_daily,
                    } - order.rules.keys()
                    if taken := {key: rules[key] for key in rules.keys() & wanted}:
                        notice(
                            f"{order.site} gets its {listed(sorted(taken))} from row {line.row}, "
                            "which is left out"
                        )
                    order.rules |= taken
                    if order.largest_tanker is None and not order.needs:
                        _add_traits(order, line)
                    order.priority = priority

    def _is_a_repeat(self, line: Line, litres: dict[str, float]) -> bool:
        """A line may be there by mistake if it equals another, or if nothing tells lines apart."""
        is_of_lines = "product" in self._table.columns or self._numbers
        key = tuple(line.cells) if is_of_lines else (line.text("id"),)
        earlier = self._seen.setdefault(key, line.row)
        answer = self._inputs.settings.get("repeated_lines")
        if earlier == line.row or not any(litres.values()):
            return False
        if answer is None:
            cause = f"{quoted(line.text('id'))} is repeated from row {earlier}"
            self._inputs.questions.ask_once(
                f"{self._table.place}: {line.fault('id', cause)}. Is it a further order, or the "
                "same?",
                answer_line(
                    "repeated_lines", "add", 'or: "once", to drop a line that equals another'
                ),
            )
        return answer == "once" and self._seen.setdefault(tuple(line.cells), line.row) != line.row

    def _order_for(self, line: Line, rules: dict[str, Any]) -> Order:
        own = self._of_site.setdefault(site := line.text("id"), [])
        self._seen.setdefault(tuple(line.cells), line.row)
        for order in own:
            clashes = [key for key, value in rules.items() if order.rules.get(key, value) != value]
            if not clashes:
                return order
            if not self._inputs.settings.get("separate_stops"):
                self._inputs.questions.ask_once(
                    f"{self._table.place}: row {line.row}: {quoted(site)} has another "
                    f"{clashes[0].removesuffix('s')} in row {order.row}. Make them alike, or let "
                    "each be a stop of its own",
                    answer_line("separate_stops", True),
                )
        own.append(Order(site, line.row))
        require_count("stations", len(self._of_site))
        return own[-1]

    def _rules(self, line: Line) -> dict[str, Any]:
        typed = [
            *self._clock.spans(line, "open", "close", "window"),
            *self._clock.spans(line, "open_2", "close_2", "window_2"),
        ]
        if len(windows := occurrences(typed, self._shifts)) > MAX_WINDOWS:
            raise InputError(
                f"it opens {len(windows)} times during the shifts; the limit is {MAX_WINDOWS}"
            )
        ready, recurs = self._clock.moment(line, "ready")
        sources = None
        if not _sets_no_limit(line.cell("load_at")):
            sources = ids_in(line, "load_at", lambda n: bool(self._place_meant(n)), "a terminal")
        allowed, barred = self._tankers(line, "vehicles"), self._tankers(line, "barred_vehicles")
        if barred:
            everyone = dict.fromkeys(vehicle for own in self._fleet.values() for vehicle in own)
            allowed = tuple(
                v for v in (everyone if allowed is None else allowed) if v not in barred
            )
        has_a_time = not means_none(line.cell("service_time"))
        rules = {
            "windows": tuple(windows) or None,
            "service_time": line.optional_number("service_time") if has_a_time else None,
            "ready": next_time(ready, self._shifts) if recurs else ready and max(0.0, ready),
            "vehicles": allowed,
            "load_at": sources and tuple(map(self._place_meant, sources)),
        }
        return {key: value for key, value in rules.items() if value is not None}

    def _tankers(self, line: Line, name: str) -> tuple[str, ...] | None:
        if not (cell := line.cell(name)) or (_sets_no_limit(cell) and cell not in self._fleet):
            return None
        try:
            named = ids_in(line, name, self._fleet.__contains__, "in the fleet") or []
        except InputError as error:
            if (line.row, line.cells) not in line.table.rows:
                raise
            key = line.table.key(line.table.columns[name].place, "words", as_shown(cell))
            answer = answer_line(key, OPEN, 'tankers, like "T1; T2", or "any"')
            self._inputs.questions.ask_once(f"{line.table.place}: {error}", answer)
            return None
        return tuple(dict.fromkeys(vehicle for own in named for vehicle in self._fleet[own]))

    def _litres(self, line: Line) -> dict[str, float]:
        if self._table.series:
            return self._of_each_column(line)
        litres = _amount(line, "demand")
        if not self.has_products:
            return {UNNAMED: litres}
        is_a_visit = not (litres or line.cell("product"))
        return {} if is_a_visit else {self._products.spelt(line.text("product")): litres}

    def _of_each_column(self, line: Line) -> dict[str, float]:
        series = self._table.series
        filled = [name for name in series if line.cell(name) and not means_none(line.cell(name))]
        if not filled:
            raise line.fault(series[0], f"it and the other products are empty; {_IF_EMPTY}")
        litres = {product_in(self._table, name): _amount(line, name) for name in filled}
        total = line.optional_number("demand")
        if total is not None and abs(total - sum(litres.values())) > 0.001 * len(litres):
            raise line.fault("demand", "it is not the total of the products' columns")
        return {self._products.spelt(name): amount for name, amount in litres.items() if amount}


def _add_traits(order: Order, line: Line) -> None:
    priorities = filter(None, (order.priority, _priority(line)))
    order.priority = min(priorities, key=PRIORITIES.index, default=None)
    if not _sets_no_limit(line.cell("max_capacity")):
        sizes = order.largest_tanker, line.optional_number("max_capacity")
        order.largest_tanker = min(filter(None, sizes), default=None)
    order.needs |= pieces_in(line, "needs")


def _add_labels(order: Order, line: Line) -> None:
    for title, text in line.labels().items():
        order.labels.setdefault(title, {})[text] = None


def _sets_no_limit(cell: str) -> bool:
    return not cell or means_none(cell) or means_all(cell)


def _common_limits(order: dict[str, Any], site: dict[str, Any]) -> dict[str, Any]:
    """Where both limit the hours, the tankers or the terminals, what both allow."""
    both = order.keys() & site.keys()
    common: dict[str, Any] = {
        k: tuple(v for v in order[k] if v in site[k]) for k in both & {"vehicles", "load_at"}
    }
    if "windows" in both:
        pairs = (
            (limits(own), limits(other)) for own in order["windows"] for other in site["windows"]
        )
        spans = ((max(own[0], other[0]), min(own[1], other[1])) for own, other in pairs)
        windows: list[Span] = [(a, None if b == math.inf else b) for a, b in spans if a <= b]
        if not windows:
            raise InputError("the site is closed throughout the window of one of its orders")
        common["windows"] = tuple(windows)
    return common


def _priority(line: Line) -> Priority | None:
    """In a column of yes and no, yes is high."""
    cell = line.optional_text("priority") or ""
    return priority_of(cell) or ("high" if truth_of(cell) else "normal" if cell else None)


def _amount(line: Line, name: str) -> float:
    if isinstance(cell := line.cell(name), Stored) and cell.shared:
        raise line.fault(name, "it is merged with other cells; give each order its own litres")
    return line.amount(name, _IF_EMPTY)
