"""Results go to standard output; progress, notices and errors go to standard error."""

import io
import json
import logging
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..messages.wording import duration, printable

if TYPE_CHECKING:
    from rich.console import Console

    from ..experiment.estimate import Progress

_WIDTH_WITHOUT_TERMINAL = 100
_SECONDS_BETWEEN_LINES = 15


class _Notices(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self._said:
            self._said.add(text)
            complain(f"note: {text}")


def set_up_output() -> None:
    logger = logging.getLogger("fdpbench")
    logger.handlers, logger.propagate = [_Notices()], False
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def say(text: str = "") -> None:
    print(printable(text))


def complain(text: str) -> None:
    print(printable(text), file=sys.stderr)


def complain_of(contradictions: Iterable[str]) -> None:
    for finding in contradictions:
        complain(f"ERROR, a proof is refuted: {finding}")


def reserve_for_json() -> Callable[[Mapping[str, object]], None]:
    """Returns the only way left to write to standard output.

    From here on, what any library prints goes to standard error: from C too, and at exit.
    """
    stream = sys.stdout
    stream.flush()
    if stream is sys.__stdout__:
        stream = os.fdopen(os.dup(1), "w")
        os.dup2(2, 1)
    sys.stdout = sys.stderr
    return lambda fields: print(json.dumps(fields, allow_nan=False), file=stream, flush=True)


def say_fields(fields: Mapping[str, object]) -> None:
    width = max(map(len, fields))
    for name, value in fields.items():
        say(f"{name:{width}}  {value}")


def console() -> "Console":
    from rich.console import Console

    return Console(width=None if sys.stdout.isatty() else _WIDTH_WITHOUT_TERMINAL)


@contextmanager
def progress_bar(noun: str = "runs") -> Iterator["Progress"]:
    """A bar in a terminal, and a line now and then in a log."""
    from rich import progress
    from rich.console import Console

    from ..experiment.estimate import Pace

    bar = progress.Progress(
        progress.BarColumn(),
        "{task.description}",
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(noun, total=1)
    began = last_line = time.monotonic()
    pace = Pace()

    def update(done: int, total: int, share: float) -> None:
        nonlocal began, last_line, pace
        now, line = time.monotonic(), f"{done:,}/{total:,} {noun}"
        if not done:
            began, pace = now, Pace()
        if left := pace.seconds_left(now - began, share):
            line += f", about {duration(left)} left" * (done < total)
        if sys.stderr.isatty():
            bar.update(task, completed=share, description=line)
            bar.start() if done < total else bar.stop()
        elif done in (0, total) or now - last_line > _SECONDS_BETWEEN_LINES:
            last_line = now
            complain(line)

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
