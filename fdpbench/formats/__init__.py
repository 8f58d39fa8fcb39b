"""A module for each file format."""

from typing import Literal, TypeAlias

Rounding: TypeAlias = Literal["nearest", "none", "tenths", "thousandths"]
Decimal: TypeAlias = Literal["point", "comma"]
