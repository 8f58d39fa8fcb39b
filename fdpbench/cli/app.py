"""The `fdpbench` command. Commands import their libraries late, so that help is quick."""

import atexit
import gc
import os
import sys
from contextlib import redirect_stdout
from typing import Annotated

import typer

from .. import __version__
from ..errors import InputError, Unanswered
from . import experiments, instances, plans, solvers, tuning
from .groups import with_groups
from .output import complain, set_up_output

_OBJECTS_PER_COLLECTION = 100_000
"""At Python's own 700, looking for garbage takes a tenth of a short command."""

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)

_COMMANDS = {
    "compare": experiments.compare,
    "validate": experiments.validate,
    "tune": tuning.tune,
    "study": experiments.study,
    "report": experiments.report,
    "record": experiments.record,
    "solve": plans.solve,
    "check": plans.check,
    "info": instances.info,
    "convert": instances.convert,
    "import": instances.import_tables,
    "template": instances.template,
    "examples": instances.examples,
    "stations": instances.list_stations,
    "generate": instances.generate,
    "download": instances.download,
    "solvers": solvers.solvers,
}
for _name, _function in _COMMANDS.items():
    app.command(_name)(with_groups(_function))  # type: ignore[arg-type]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"fdpbench {__version__}")
        raise typer.Exit


@app.callback()
def _fdpbench(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version and exit.")
    ] = False,
) -> None:
    """A benchmark for the Fuel Distribution Problem: many solvers, one independent checker.

    Tankers of limited capacity restock petrol stations over a road network. An instance is one such
    task, and a plan gives each tanker its stops.

    To compare solvers, start with: fdpbench compare --instances dimacs/

    To plan a day, read an order export with fdpbench import, or fill in the workbook that fdpbench
    template writes. Then use fdpbench solve.
    """


def main() -> None:
    atexit.register(gc.freeze)  # spares the search for garbage as the process ends
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    set_up_output()
    try:
        with redirect_stdout(sys.stdout):  # puts it back after a command with --json
            app(prog_name="fdpbench")
    except Unanswered as stop:
        for line in [stop.ADVICE, "", *stop.lines, ""] if stop.lines else ():
            complain(line)
        for question in stop.questions:
            complain(f"error: {question}")
        sys.exit(2)
    except InputError as error:
        complain(f"error: {error}")
        sys.exit(2)
    except MemoryError:
        complain("error: the input needs more memory than this machine has")
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
