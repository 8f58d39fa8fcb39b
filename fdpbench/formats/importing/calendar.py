"""The day that the tables are for, and the rows that belong to it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.rules.times import Span, limits
from ..tables.dates import Dated, Order, dated, has_an_offset, order_shown
from ..tables.meanings import KEEP, LEAVE_OUT
from ..tables.questions import OPEN, Questions, answer_line
from ..tables.table import Line, Table
from .asking.cell_words import ask_about_words
from .hours import DAY, Clock, Typed, occurrences

_TIMED = {"stations": ("open", "close", "window"), "fleet": ("shift_start", "shift_end", "shift")}


def day_of(text: str | date | None) -> date | None:
    if text is None or isinstance(text, date):
        return text and date(text.year, text.month, text.day)
    when = dated(text.strip())
    if when is None or when.rest or len({*when.readings.values()}) > 1:
        raise InputError(f"--date is {quoted(text)}; it must be like 2026-03-02")
    return when.day(None)


class Calendar:
    """Finds the day that the tables are for, and leaves out the rows of other days."""

    def __init__(
        self,
        orders: Table,
        fleet: Table,
        given: date | None,
        settings: Mapping[str, Any],
        questions: Questions,
    ) -> None:
        self._given, self._questions = given, questions
        orders, fleet = (self._with_known_dates(table) for table in (orders, fleet))
        ordered, rostered = (_dates_in(table) for table in (orders, fleet))
        self._order: Order | None = (
            settings.get("dates")
            or order_shown([*ordered, *rostered])
            or self._likelier(orders, [*ordered, *rostered])
        )
        if given and not (ordered or rostered):
            notice("--date is ignored, as no row has a date")
        orders = self._by_their_shifts(orders, fleet, settings.get("night_dates"))
        ordered = _dates_in(orders)
        candidates = [given] if given else self._candidates(orders, fleet)
        tried = [(Clock(day, self._order), *self._on(day, orders, fleet)) for day in candidates]
        self.clock, self.orders, self.fleet = max(tried, key=lambda own: self._fit(*own))
        if given is None and (
            len(self.orders.rows) < len(orders.rows) or self._is_a_roster(ordered, fleet)
        ):
            days = sorted({when.day(self._order) for when in ordered or rostered})
            questions.ask(
                f"{(orders if ordered else fleet).place}: its rows are for several days "
                f"({listed(map(str, days), 7)}); pick one, as in --date {days[0]}"
            )
        elif not self.orders.rows and orders.rows:
            days = sorted({when.day(self._order) for when in ordered})
            raise InputError(
                f"{orders.place}: no order is for {given}; it has {listed(map(str, days), 7)}"
            )

    def _with_known_dates(self, table: Table) -> Table:
        if self._given or len({*table.values_of("date")}) > 1:
            choices = f'a date like 2026-03-02, or "{KEEP}" for any day, or "{LEAVE_OUT}"'
            ask_about_words(
                table,
                "date",
                lambda c: dated(c) or c in (KEEP, LEAVE_OUT),
                OPEN,
                choices,
                self._questions,
            )
        if any(
            has_an_offset(cell)
            for name in _TIMED[table.layout.name]
            for cell in table.values_of(name)
        ):
            notice(
                f"warning: {table.place}: its times are taken as they stand, without their time "
                "zones"
            )
        if LEAVE_OUT not in table.values_of("date"):
            return table
        return table.without_rows(
            lambda line: "they have no date" if line.cell("date") == LEAVE_OUT else None
        )

    def _by_their_shifts(self, orders: Table, fleet: Table, answer: str | None) -> Table:
        """An order for 01:00-04:00 may bear the date of its shift, or that of the next day."""
        if "date" not in orders.columns or not (
            self._given or len({*orders.values_of("date")}) > 1
        ):
            return orders
        if any(
            dated(cell)
            for table in (orders, fleet)
            for n in _TIMED[table.layout.name]
            for cell in table.values_of(n)
        ):
            return orders
        shifts, place, rows = (
            [*dict.fromkeys(shifts_of(fleet, Clock()))],
            orders.columns["date"].place,
            [],
        )
        for line in (Line(orders, *row) for row in orders.rows):
            cells, when = line.cells, dated(line.cell("date"))
            spans = occurrences(Clock().spans(line, *_TIMED["stations"]), shifts)
            if when and spans and (spans[0][0] or 0) >= DAY and answer != "of the shift":
                cells = [
                    *cells[:place],
                    str(when.day(self._order) - timedelta(days=1)),
                    *cells[place + 1 :],
                ]
                if answer is None:
                    self._questions.ask_once(
                        f"{orders.place}: row {line.row}: its window lies after midnight. Is its "
                        "date "
                        "the day on which the shift begins, or the day of the calendar?",
                        answer_line("night_dates", "of the calendar", 'or: "of the shift"'),
                    )
            rows.append((line.row, cells))
        return replace(orders, rows=rows)

    def _likelier(self, orders: Table, cells: list[Dated]) -> Order | None:
        """The way to read 03/02/2026 that gives the day, or else keeps the days together."""
        both: tuple[Order, Order] = ("day first", "month first")
        days = {order: [cell.day(order) for cell in cells] for order in both}
        if days[both[0]] == days[both[1]]:
            return None
        if self._given is None:
            return min(both, key=lambda order: max(days[order]) - min(days[order]))
        fitting = [order for order in both if self._given in days[order]]
        if len(fitting) == 2 and self._given.day != self._given.month:
            self._questions.ask(
                f"{orders.place}: its dates may have the day or the month first; say which",
                answer_line("dates", both[0], f'or: "{both[1]}"'),
            )
        return next(iter(fitting), None)

    def _candidates(self, orders: Table, fleet: Table) -> list[date | None]:
        """A night's orders may all lie after the midnight of its shift."""
        first = min((when.day(self._order) for when in _dates_in(orders)), default=None)
        if first is None:
            return [min((when.day(self._order) for when in _dates_in(fleet)), default=None)]
        return [first] if "date" in orders.columns else [first, first - timedelta(days=1)]

    def _is_a_roster(self, ordered: list[Dated], fleet: Table) -> bool:
        return not ordered and len(self.fleet.rows) < len(fleet.rows)

    def _on(self, day: date | None, orders: Table, fleet: Table) -> tuple[Table, Table]:
        if day is None:
            return orders, fleet
        clock = Clock(day, self._order)
        fleet = fleet.without_rows(lambda line: _other_day(line, clock, []))
        shifts = shifts_of(fleet, clock)
        return orders.without_rows(lambda line: _other_day(line, clock, shifts)), fleet

    def _fit(self, clock: Clock, orders: Table, fleet: Table) -> tuple[bool, int, int]:
        if clock.day is None or self._given:
            return True, 0, 0
        shifts = shifts_of(fleet, clock)
        spans = (span for row in orders.rows for span in _dated_spans(Line(orders, *row), clock))
        return bool(fleet.rows), len(orders.rows), sum(_overlaps(span, shifts) for span in spans)


def shifts_of(fleet: Table, clock: Clock) -> list[Span | None]:
    """None for a tanker without one."""
    shifts: list[Span | None] = []
    for row in fleet.rows:
        spans = clock.spans(Line(fleet, *row), *_TIMED["fleet"])
        shifts += [span[:2] for span in spans] if spans else [None]
    return shifts


def _dates_in(table: Table) -> list[Dated]:
    """An order may be ready on the evening before, so that date counts only where it is alone."""
    for names in (("date", *_TIMED[table.layout.name]), ("ready",)):
        cells = dict.fromkeys(cell for name in names for cell in table.values_of(name))
        if found := [*filter(None, map(dated, cells))]:
            return found
    return []


def _dated_spans(line: Line, clock: Clock) -> list[Typed]:
    names = _TIMED[line.table.layout.name]
    return clock.spans(line, *names) if any(dated(line.cell(name)) for name in names) else []


def _overlaps(span: Typed, shifts: list[Span | None]) -> bool:
    """A lone time is a point."""
    opens, closes = (min(ends := [end for end in span[:2] if end is not None]), max(ends))
    hours = (limits(shift) for shift in shifts if shift and shift[1] is not None)
    return any(opens < ends and closes > starts for starts, ends in hours)


def _other_day(line: Line, clock: Clock, shifts: list[Span | None]) -> str | None:
    """An order belongs to the day if its hours touch that day, or a shift that began on it."""
    when = dated(line.cell("date"))
    is_today = when is None or when.day(clock.order) == clock.day
    if spans := _dated_spans(line, clock):
        if line.table.layout.name == "fleet":
            is_today &= any(0 <= (span.opens or 0) < DAY for span in spans)
        else:
            is_today &= any(_overlaps(span, [(-0.5, DAY), *shifts]) for span in spans)
    return None if is_today else f"they are not for {clock.day}"
