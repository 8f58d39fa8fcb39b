"""Reading a solver's parameters from the text of a spec, and checking them."""

import dataclasses
import math
import typing
from typing import Any, Literal

from ..errors import InputError
from ..messages.wording import quoted, suggestion
from .solver import Solver

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclasses.dataclass(frozen=True)
class Parameter:
    name: str
    kind: Any
    default: Any
    meaning: str = ""
    least: float = -math.inf
    most: float | None = None

    @property
    def allowed(self) -> str:
        """The values that the parameter takes, in words."""
        if typing.get_origin(self.kind) is Literal:
            return "one of " + ", ".join(typing.get_args(self.kind))
        if self.kind not in (int, float):
            return "true or false" if self.kind is bool else "text"
        words = "a whole number" if self.kind is int else "a number"
        if self.least > -math.inf:
            words += f" from {self.least:,.16g}"
        if self.most is not None:
            words += ", or inf" if self.most == math.inf else f" to {self.most:,.16g}"
        return words

    def parse(self, text: str) -> Any:
        try:
            return self._convert(text)
        except (ValueError, KeyError):
            raise InputError(f"{self.name} is {quoted(text)}; it must be {self.allowed}") from None

    def _convert(self, text: str) -> Any:
        if typing.get_origin(self.kind) is Literal:
            return {choice: choice for choice in typing.get_args(self.kind)}[text]
        if self.kind is bool:
            return _TRUTH[text.lower()]
        if self.kind not in (int, float):
            return text
        value = self.kind(text)
        within = abs(value) < math.inf if self.most is None else value <= self.most
        if not (within and value >= self.least):
            raise ValueError(text)
        return value


def parameters_of(solver: type[Solver]) -> dict[str, Parameter]:
    kinds = typing.get_type_hints(solver)
    return {
        field.name: Parameter(field.name, kinds[field.name], field.default, **field.metadata)
        for field in dataclasses.fields(typing.cast(Any, solver))
    }


def parse_settings(known: dict[str, Parameter], settings: list[str]) -> dict[str, Any]:
    """Every parameter's value: the default, unless a `name=value` in `settings` changes it."""
    given: dict[str, Any] = {}
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if name not in known:
            choices = f"it has {', '.join(known)}" if known else "it has none"
            raise InputError(f"no parameter {quoted(name)}{suggestion(name, known)}; {choices}")
        if not equals:
            raise InputError(f"{name} has no value; write {name}=VALUE")
        if name in given:
            raise InputError(f"{name} is given twice")
        given[name] = known[name].parse(text)
    values = {name: parameter.default for name, parameter in known.items()} | given
    for name, value in values.items():
        if value is dataclasses.MISSING:
            raise InputError(f"{name} has no default; write {name}=VALUE")
    return values
