"""The parameters that may vary, and their ranges."""

import math
import typing
from typing import Any, Literal, NamedTuple

from ..contract.parameters import Parameter, parameters_of
from ..contract.registry import Spec, split_spec
from ..errors import InputError, located
from ..messages.wording import listed, quoted, suggestion

_WIDE = 100
"""A range whose ends are this many times apart is searched on a logarithmic scale."""


class Range(NamedTuple):
    name: str
    low: float
    high: float
    is_whole: bool

    def propose(self, trial: Any) -> str:
        is_wide = self.low > 0 and self.high >= _WIDE * self.low
        if self.is_whole:
            return str(trial.suggest_int(self.name, self.low, self.high, log=is_wide))
        value = trial.suggest_float(self.name, self.low, self.high, log=is_wide)
        step = value if is_wide else self.high - self.low
        rounded = round(value, 2 - math.floor(math.log10(step)))  # so that the spec is readable
        return f"{min(max(rounded, self.low), self.high):.12g}"


class Choice(NamedTuple):
    name: str
    values: tuple[str, ...]

    def propose(self, trial: Any) -> str:
        return str(trial.suggest_categorical(self.name, self.values))


def parse_space(spec: Spec, varied: list[str]) -> list[Range | Choice]:
    known = spec.source.parameters() if spec.source else parameters_of(spec.solver_class)
    fixed = [setting.partition("=")[0].strip() for setting in split_spec(spec.label)[1]]
    space: dict[str, Range | Choice] = {}
    for text in varied:
        name, _, values = (part.strip() for part in text.partition("="))
        with located(f"--vary {text}"):
            if name not in known:
                raise InputError(
                    f"{spec.label} has no parameter {quoted(name)}{suggestion(name, known)}; "
                    f"it has {listed(known, 30) or 'none'}"
                )
            if name in space or name in fixed:
                raise InputError(f"{name} is given twice")
            space[name] = _dimension(known[name], values)
    return list(space.values())


def _dimension(parameter: Parameter, text: str) -> Range | Choice:
    name, kind = parameter.name, parameter.kind
    if ".." in text and kind in (int, float):
        low, high = (parameter.parse(end.strip()) for end in text.split("..", 1))
        if not -math.inf < low < high < math.inf:
            raise InputError("a range must rise, and have finite ends")
        return Range(name, low, high, kind is int)
    if text:
        values = tuple(dict.fromkeys(value.strip() for value in text.strip("[]").split(",")))
        for value in values:
            parameter.parse(value)
        return Choice(name, values)
    if kind is bool:
        return Choice(name, ("false", "true"))
    if typing.get_origin(kind) is Literal:
        return Choice(name, typing.get_args(kind))
    raise InputError(f"it needs a range like {name}=1..20, or values like {name}=[1,5,10]")
