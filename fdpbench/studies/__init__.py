"""The paper's experiments. Each module has one function, `run(lab)`, that returns its findings."""

from typing import Literal, TypeAlias

StudyName: TypeAlias = Literal[
    "table4",
    "mutation",
    "local-search",
    "assignment",
    "parameters",
    "morris",
    "radius",
    "refinement",
    "dynamic",
]
