"""Graph families, and the recipe that turns a bare graph into an instance."""

from typing import Literal, TypeAlias

Family: TypeAlias = Literal["random", "geometric", "grid", "planar", "queen", "mycielski"]
