"""A hash of a class that has no file, such as one in a notebook, with all that its code uses.

A pickle would not do: it differs from one kernel to the next, so no comparison could resume.
"""

import dataclasses
import hashlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

_PLAIN = (type(None), bool, int, float, complex, str, bytes, type(...))
_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__module__", "__doc__", "__firstlineno__", "__slotnames__"),
    *("__dataclass_params__", "__annotations__", "__annotations_cache__", "_abc_impl"),
}


class CodeDigest:
    def __init__(self, thing: object) -> None:
        self.modules: set[str] = set()
        """Each name that the code uses. Among them are those of its modules."""
        self._hash = hashlib.sha256()
        self._seen: dict[int, tuple[int, object]] = {}
        self._add(thing)

    def digest(self) -> bytes:
        return self._hash.digest()

    def _add(self, thing: Any) -> None:
        if isinstance(thing, _PLAIN):
            self._hash.update(thing if type(thing) is bytes else ascii(thing).encode())
        elif id(thing) in self._seen:
            self._add(f"again {self._seen[id(thing)][0]}")
        else:
            if not isinstance(thing, tuple | frozenset):  # equal ones may or may not be shared
                self._seen[id(thing)] = len(self._seen), thing
            self._add(type(thing).__name__)
            for part in self._parts(thing):
                self._add(part)
        self._hash.update(b"\0")

    def _parts(self, thing: Any) -> Iterator[Any]:
        if isinstance(thing, ModuleType):
            self.modules.add(thing.__name__)
            yield thing.__name__
        elif _is_importable(thing):
            self.modules.add(thing.__module__)
            yield from (thing.__module__, thing.__qualname__)
        elif isinstance(thing, type):
            yield from (thing.__name__, thing.__bases__)
            yield from ((k, v) for k, v in sorted(vars(thing).items()) if k not in _BOOKKEEPING)
        elif isinstance(thing, FunctionType):
            yield from self._parts_of_function(thing)
        elif isinstance(thing, CodeType):
            yield from (thing.co_code, thing.co_consts, thing.co_names)
        elif isinstance(thing, property):
            yield thing.fget
        elif isinstance(thing, dataclasses.Field):
            yield from (thing.name, thing.default)
        elif isinstance(thing, list | tuple):
            yield from thing
        elif isinstance(thing, dict | MappingProxyType):
            yield from thing.items()
        elif isinstance(thing, set | frozenset):
            yield from sorted(CodeDigest(member).digest() for member in thing)
        elif hasattr(thing, "__wrapped__"):  # a static method, or numba's or a cache's wrapper
            yield thing.__wrapped__
        else:
            yield from _pickled_parts(thing)

    def _parts_of_function(self, function: FunctionType) -> Iterator[Any]:
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:  # a variable that has no value yet
                yield None
        for name in sorted({*_names_in(function.__code__)}):
            self.modules.add(name)  # it may be imported inside the function
            if name in function.__globals__ and not name.startswith("__"):
                yield name, function.__globals__[name]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _is_importable(thing: Any) -> bool:
    home, name = getattr(thing, "__module__", None), getattr(thing, "__qualname__", None)
    if not (isinstance(home, str) and isinstance(name, str)) or home == "__main__":
        return False
    found: Any = sys.modules.get(home)
    for part in name.split("."):
        found = getattr(found, part, None)
    return found is thing


def _pickled_parts(thing: Any) -> Iterator[Any]:
    try:
        recipe = thing.__reduce_ex__(4)
    except Exception:  # such as an open file: only its type counts
        return
    for part in [recipe] if isinstance(recipe, str) else recipe:
        yield list(part) if isinstance(part, Iterator) else part
