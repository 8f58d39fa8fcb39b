"""The one error that means "the input is wrong", and naming its place."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause."""


class Unanswered(InputError):
    """An import's questions, and the lines for the file of `--columns` that answer them."""

    ADVICE = "To settle this once, check these lines, add them to a file, and give it as --columns:"

    def __init__(self, questions: list[str], lines: list[str]) -> None:
        super().__init__(questions, lines)
        self.questions, self.lines = questions, lines

    def __str__(self) -> str:
        return "\n".join([*self.questions, *[self.ADVICE] * bool(self.lines), *self.lines])


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any InputError, and turn a failed file access into one."""
    try:
        yield
    except Unanswered:
        raise
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except OSError as error:
        raise InputError(f"{place}: {error.strerror or error}") from None
