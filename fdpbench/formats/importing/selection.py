"""Which rows count: those that no status rules out, and that belong to the day."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.rules.times import Span, limits
from ..tables.columns import IGNORE, folded
from ..tables.dates import Dated, Order, dated, order_shown
from ..tables.meanings import KEEP, LEAVE_OUT, status_of, truth_of
from ..tables.questions import OPEN, Questions, answer_line
from ..tables.sheet import as_shown
from ..tables.table import Line, Table, column_option
from .hours import DAY, Clock, Typed

_MOST_WORDS = 20
_TIMED = {"stations": ("open", "close", "window"), "fleet": ("shift_start", "shift_end", "shift")}


def ask_about_words(
    table: Table,
    name: str,
    is_known: Callable[[str], object],
    answer: str,
    choices: str,
    questions: Questions,
) -> None:
    """For each distinct cell of the field that is not known."""
    if name in table.columns:
        unknown = [cell for cell in dict.fromkeys(table.values_of(name)) if not is_known(cell)]
        _ask_about(table, name, unknown, answer, choices, questions)


def _ask_about(
    table: Table, name: str, cells: list[str], answer: str, choices: str, questions: Questions
) -> None:
    if not cells:
        return
    place, words = table.columns[name].place, [*dict.fromkeys(map(as_shown, cells))]
    row = next(n for n, own in table.rows if folded(table.cell(own, place)) == folded(words[0]))
    ignoring = column_option(table.layout, IGNORE, table.name_of(place))
    questions.ask(
        f"{table.place}: row {row}: the column {quoted(table.name_of(place))} is taken for the "
        f"{name.split()[0]}, and {listed(map(quoted, words), 5)} is not understood. Say what each "
        f"means, or do without the column: {ignoring}",
        *(
            answer_line(table.key(place, "words", word), answer, choices)
            for word in words[:_MOST_WORDS]
        ),
    )


def _meaning(cell: str) -> str | None:
    truth = truth_of(cell)
    return status_of(cell) if truth is None else KEEP if truth else LEAVE_OUT


def without_the_inactive(table: Table, questions: Questions) -> Table:
    """An empty status counts only beside statuses that all leave a row out."""
    names = [*(["status"] if "status" in table.columns else []), *table.members("status")]
    for name in names:
        cells = table.values_of(name)
        unknown = [cell for cell in dict.fromkeys(cells) if not _meaning(cell)]
        if len(cells) < len(table.rows) and KEEP in map(_meaning, cells):
            unknown.append("")
        _ask_about(table, name, unknown, KEEP, f'or: "{LEAVE_OUT}"', questions)

    def reason_of(line: Line) -> str | None:
        for name in (name for name in names if _meaning(line.cell(name)) == LEAVE_OUT):
            place = table.columns[name].place
            typed = line.cells[place] if place < len(line.cells) else ""
            return f"{quoted(table.name_of(place))} is {quoted(as_shown(typed))}"
        return None

    return table.without_rows(reason_of) if names else table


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
        order: Order | None,
        questions: Questions,
    ) -> None:
        self._given, self._questions = given, questions
        for table in (orders, fleet):
            if given or len({*table.values_of("date")}) > 1:
                ask_about_words(table, "date", dated, OPEN, "a date like 2026-03-02", questions)
        ordered, rostered = ([*_dates_in(table)] for table in (orders, fleet))
        self._order = (
            order
            or order_shown([*ordered, *rostered])
            or self._likelier(orders, [*ordered, *rostered])
        )
        if given and not (ordered or rostered):
            notice("--date is ignored, as no row has a date")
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


def _dates_in(table: Table) -> Iterator[Dated]:
    cells = (
        cell
        for name in ("date", *_TIMED[table.layout.name], "ready")
        for cell in table.values_of(name)
    )
    return filter(None, map(dated, dict.fromkeys(cells)))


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
