"""What an import cannot tell by itself. It collects all such questions, and then stops once."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import InputError, Unanswered
from ..plumbing.toml_document import toml_value

OPEN = "?"
"""An answer that the user has yet to fill in."""


def answer_line(key: str, value: object, others: str = "") -> str:
    """A line for the file of `--columns`. Its key is dotted, so that it can be appended to any."""
    return f"{key} = {toml_value(value)}{f'  # {others}' * bool(others)}"


class Questions:
    def __init__(self) -> None:
        self._asked: dict[str, tuple[str, ...]] = {}
        self._vital: set[str] = set()

    def ask(self, question: str, *lines: str, is_vital: bool = False) -> None:
        """`lines` answer it, with the likeliest answer filled in. A vital one is printed last."""
        self._asked.setdefault(question, lines)
        self._vital.update([question] * is_vital)

    def ask_once(self, question: str, line: str) -> None:
        """Where one answer settles every row that raises the question."""
        if (line,) not in self._asked.values():
            self.ask(question, line)

    @property
    def are_vital(self) -> bool:
        """Whether one is about a column without which no row can be read."""
        return bool(self._vital)

    def stop_for_answers(self) -> None:
        if self._asked:
            lines = {line.partition(" = ")[0]: line for own in self._asked.values() for line in own}
            raise Unanswered(sorted(self._asked, key=self._vital.__contains__), [*lines.values()])

    @contextmanager
    def before_errors(self) -> Iterator[None]:
        """Stops at its end if there are questions. A fault on the way may come from their lack."""
        try:
            yield
        except InputError:
            if not self._asked:
                raise
        self.stop_for_answers()
