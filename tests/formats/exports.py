"""A small day as tables, and importing it with some of them changed."""

from pathlib import Path

from fdpbench import load
from fdpbench.errors import Unanswered
from fdpbench.formats.importing.assembly import import_instance
from fdpbench.formats.importing.options import ImportOptions
from tests.support import write

TABLES = {
    "stations": "id,litres\nA,6000\nB,5000\n",
    "fleet": "id,capacity,depot\nT1,20000,T\n",
    "roads": "from,to,minutes\nT,A,30\nT,B,40\nA,B,20\nU,B,50\nG,T,25\n",
}


def imported(answers=None, date=None, times=None, speed=None, **changes):
    paths = {name: write(f"{name}.csv", text) for name, text in (TABLES | changes).items() if text}
    options = ImportOptions(
        answers=answers and write("columns.toml", answers),
        date=date,
        times=times and write("times.csv", times),
        speed=speed,
    )
    tables = paths["stations"], paths.get("roads"), paths["fleet"]
    return import_instance(*tables, "day", options, paths.get("depots"), paths.get("sites"))


def questions(**changes):
    try:
        imported(**changes)
    except Unanswered as stop:
        return stop
    raise AssertionError("the import asked nothing")


def with_column(table, title, *cells):
    lines = TABLES[table].splitlines()
    return {
        table: "".join(
            f'{line},"{cell}"\n' for line, cell in zip(lines, [title, *cells], strict=True)
        )
    }


def loaded(book, **options):
    return load(write(Path("day.xlsx"), book), **options)
