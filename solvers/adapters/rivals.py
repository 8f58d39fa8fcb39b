"""What the adapters of the extra `rivals` share: their libraries may not be installed."""

import sys
from importlib.util import find_spec


def require(module: str, package: str, newest_python: tuple[int, int] | None = None) -> None:
    """`newest_python` is the last on which the extra installs the package."""
    if find_spec(module) is not None:
        return
    python = sys.version_info[:2]
    if newest_python and python > newest_python:
        raise ValueError(
            f"it needs {package}, which has no wheel for Python {_dotted(python)}, so the extra "
            f"'rivals' leaves it out; use Python {_dotted(newest_python)} or older"
        )
    raise ValueError(
        f"its library {package} is not installed. Install it with: pip install 'fdpbench[rivals]'"
    )


def _dotted(version: tuple[int, int]) -> str:
    return f"{version[0]}.{version[1]}"
