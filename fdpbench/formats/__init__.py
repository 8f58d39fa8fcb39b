"""A module for each file format."""

from typing import Literal, TypeAlias

Rounding: TypeAlias = Literal["nearest", "none"]
Decimal: TypeAlias = Literal["point", "comma"]
