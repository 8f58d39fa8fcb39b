"""Asking about the words of a column, and leaving out the rows that a status rules out."""

from collections.abc import Callable

from ....messages.wording import listed, quoted
from ...tables.columns import IGNORE, folded
from ...tables.meanings import KEEP, LEAVE_OUT, may_be_a_status, status_of, truth_of
from ...tables.questions import Questions, answer_line
from ...tables.sheet import as_shown
from ...tables.table import Line, Table, column_option

_MOST_WORDS = 20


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
        ask_about_cells(table, name, unknown, answer, choices, questions)


def ask_about_cells(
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
        doubtful = [*filter(may_be_a_status, unknown)]
        others = [cell for cell in unknown if cell not in doubtful]
        ask_about_cells(table, name, doubtful, LEAVE_OUT, f'or: "{KEEP}"', questions)
        ask_about_cells(table, name, others, KEEP, f'or: "{LEAVE_OUT}"', questions)

    def reason_of(line: Line) -> str | None:
        for name in (name for name in names if _meaning(line.cell(name)) == LEAVE_OUT):
            place = table.columns[name].place
            typed = line.cells[place] if place < len(line.cells) else ""
            return f"{quoted(table.name_of(place))} is {quoted(as_shown(typed))}"
        return None

    return table.without_rows(reason_of) if names else table
