"""The table of depots: which products each has, and when it loads."""

from collections.abc import Collection, Sequence

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.rules.terminals import Terminal
from ...model.rules.times import Span, clock, limits
from ..plumbing.ids import loose_id
from ..tables.meanings import truth_of, words_in
from ..tables.numbers import means_none
from ..tables.questions import Questions
from ..tables.table import Line, Table
from .asking.unknown_columns import Doubt, ask_what_it_is
from .column_series import product_column, product_name, products_of
from .hours import Clock, occurrences
from .product_names import ProductNames, means_all
from .recognition import amounts_in, are_truths, cells_of, unclaimed, with_hours


def recognised_depots(depots: Table, orders: Table, questions: Questions) -> Table:
    """A column under a product's name says yes or no. With amounts it is a stock."""
    ordered = {*map(loose_id, products_of(orders))}
    for place in depots.spare:
        title, cells = depots.header_of(place), cells_of(depots, place)
        is_free = title and place not in depots.chosen_labels
        if not (
            is_free
            and (loose_id(product_name(title)) in ordered or product_column(depots.header, place))
        ):
            continue
        if place in unclaimed(depots) and amounts_in(cells) and not are_truths(cells):
            ask_what_it_is(
                depots, place, Doubt("looks like a stock, which is not modelled"), questions
            )
        depots = depots.with_member("has", place)
    return with_hours(depots, "window")


def read_terminals(
    table: Table,
    times: Clock,
    shifts: Sequence[Span | None],
    products: ProductNames,
    ordered: Collection[str],
) -> tuple[Terminal, ...]:
    """Only those that have a limit."""
    stocked: dict[str, list[str]] = {}
    windows: dict[str, Span | None] = {}
    columns = {
        name: products.spelt(product_name(table.title(name))) for name in table.members("has")
    }
    if columns and (unsaid := [p for p in ordered if p and p not in columns.values()]):
        raise InputError(
            f"it has a column for each product but {listed(map(quoted, unsaid))}; add that"
        )

    def read(line: Line) -> None:
        name, window = line.text("id"), _window(line, times, shifts)
        if window and windows.get(name) not in (None, window):
            raise InputError(f"{quoted(name)} has other hours in an earlier row")
        windows[name] = window or windows.get(name)
        cell = line.optional_text("products") or ""
        if columns or not (means_all(cell) or not cell):
            stocked.setdefault(name, []).extend(map(products.spelt, words_in(cell)))
            stocked[name] += [product for column, product in columns.items() if _has(line, column)]

    table.for_each(read)
    limited = {name: own for name, own in stocked.items() if not {*own} >= {*filter(None, ordered)}}
    terminals = (
        Terminal(name, products=tuple(limited[name]) if name in limited else None, window=window)
        for name, window in windows.items()
    )
    return tuple(terminal for terminal in terminals if terminal.stated)


def _has(line: Line, name: str) -> bool:
    if not (cell := line.optional_text(name)) or means_none(cell):
        return False
    if (truth := truth_of(cell)) is None:
        raise line.fault(name, f"it is {quoted(cell)}; it must be yes or no")
    return truth


def _window(line: Line, times: Clock, shifts: Sequence[Span | None]) -> Span | None:
    """A terminal has one window, so of several it keeps the one that most of the work lies in."""

    def use(span: Span) -> float:
        opens, closes = limits(span)
        return sum(
            max(0.0, min(closes, ends, 1e9) - max(opens, starts))
            for starts, ends in map(limits, shifts)
        )

    spans = occurrences(times.spans(line, "open", "close", "window"), shifts)
    if len(spans) > 1:
        opens, closes = limits(best := max(spans, key=use))
        notice(
            f"warning: {line.text('id')} opens more than once during the shifts, and only one "
            f"window is modelled: it loads from {clock(opens)} to {clock(min(closes, 1e9))}"
        )
        return best
    return next(iter(spans), None)
