"""What the adapters of the extra `rivals` share: their libraries may not be installed."""

from importlib.util import find_spec


def require(module: str, package: str) -> None:
    if find_spec(module) is None:
        raise ValueError(
            f"it needs {package}; in a clone of fdpbench, run: pip install '.[rivals]'"
        )
