"""Priorities: where not every station can be served, they say which plan is the better."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ...errors import InputError
from ...messages.wording import listed, quoted

Priority: TypeAlias = Literal["high", "normal", "low"]
PRIORITIES: tuple[Priority, ...] = get_args(Priority)


@dataclass(frozen=True, kw_only=True)
class Urgency:
    priority: Priority = "normal"

    def _check_priority(self) -> None:
        if self.priority not in PRIORITIES:
            raise InputError(
                f"its priority is {quoted(self.priority)}; choose from {listed(PRIORITIES)}"
            )
