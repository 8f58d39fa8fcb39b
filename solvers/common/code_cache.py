"""numba's cache on disk, made safe against stale code and against folders that are read-only.

numba notices a change to a kernel's own file, but not to a file whose kernels it calls. Its cache
classes are not public, which is one reason why pyproject.toml caps its version.
"""

import ast
import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching


def cache_on_disk(compiled: Any) -> None:
    """Where no folder can be written, each process compiles for itself."""
    with suppress(RuntimeError):
        compiled._cache = _Cache(compiled.py_func)


@cache
def source_stamp(path: Path) -> str:
    """A hash of the file, and of all the solvers' files that it imports."""
    source = path.read_bytes()
    imported = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom) and node.level:
            home = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            imported += [home.with_suffix(".py"), *(home / f"{a.name}.py" for a in node.names)]
    stamps = "".join(source_stamp(other) for other in imported if other.is_file())
    return hashlib.sha256(source + stamps.encode()).hexdigest()


class _Stamped:
    _py_file: str

    def get_source_stamp(self) -> str:
        return source_stamp(Path(self._py_file))


class _Implementation(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = tuple(
        type(locator.__name__, (_Stamped, locator), {})
        for locator in caching.CompileResultCacheImpl._locator_classes[:3]
    )


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Implementation

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged file, or one that names a class which is gone
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, code)
