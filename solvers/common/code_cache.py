"""numba's cache on disk, made safe against stale code and against folders that are read-only.

numba notices a change to a kernel's own file, but not to a file whose kernels it calls. Its cache
classes are not public. See `speed_ups.py`.
"""

import ast
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from inspect import getfile
from pathlib import Path
from typing import Any

from numba.core import caching


def cache_on_disk(compiled: Any) -> None:
    """Each process compiles for itself if no folder can be written, or numba ignores our stamp."""
    with suppress(RuntimeError, AttributeError, TypeError):
        store = _Cache(compiled.py_func)
        if store._cache_file._source_stamp == source_stamp(Path(getfile(compiled.py_func))):
            compiled._cache = store


@cache
def source_stamp(path: Path) -> str:
    """A hash of the file, and of all the solvers' files that it imports."""
    source = path.read_bytes()
    imported = []
    for node in _statements(ast.parse(source).body):
        if isinstance(node, ast.ImportFrom) and node.level:
            home = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            imported += [home.with_suffix(".py"), *(home / f"{a.name}.py" for a in node.names)]
    stamps = "".join(source_stamp(other) for other in imported if other.is_file())
    return hashlib.sha256(source + stamps.encode()).hexdigest()


def _statements(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Those at the top of a module, also under `if` and `try`."""
    for node in body:
        if isinstance(node, ast.If | ast.Try):
            yield from _statements(node.body + node.orelse)
        else:
            yield node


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
