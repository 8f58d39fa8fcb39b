"""Importing a solver's local modules from the text that was read when the command began."""

import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ClassVar, Self

from .local_modules import LocalModule, digest_of, is_local


@dataclass(eq=False)
class FrozenImports:
    """What one solver has added to Python's import system.

    Only one solver's additions are in place at a time, so two solvers may each have a `helpers.py`.
    """

    folder: Path | None
    """That of the solver's file."""
    _frozen: dict[str, LocalModule] = field(default_factory=dict)
    _modules: dict[str, ModuleType] = field(default_factory=dict)
    _in_front: list[str] = field(default_factory=list)
    _behind: list[str] = field(default_factory=list)
    _active: ClassVar["FrozenImports | None"] = None

    @property
    def _home(self) -> list[str]:
        return [str(self.folder)] if self.folder else []

    def activate(self) -> Self:
        if FrozenImports._active is not self:
            if FrozenImports._active:
                FrozenImports._active._withdraw()
            FrozenImports._active, self._outer_path = self, list(sys.path)
            sys.path[:] = [*self._in_front, *sys.path, *(self._behind or self._home)]
            sys.modules.update(self._modules)
            self._outer_modules = sys.modules.keys() - self._modules.keys()
            sys.meta_path.insert(0, self)
        return self

    def _withdraw(self) -> None:
        sys.meta_path.remove(self)
        for name, module in self.loaded_modules().items():
            if name in self._frozen or name in self._modules:
                self._modules[name] = module
                del sys.modules[name]
        added = {*self._in_front, *self._behind, *self._home}
        added |= {module.root for module in self._frozen.values()}  # a run may have added these
        for folder in added - {*self._outer_path}:
            with suppress(ValueError):
                sys.path.remove(folder)

    def serving(self, modules: Sequence[LocalModule]) -> Self:
        """A package with compiled code cannot be frozen, and is imported as usual."""
        compiled = {m.name.partition(".")[0] for m in modules if m.is_compiled}
        self._frozen = {m.name: m for m in modules if m.name.partition(".")[0] not in compiled}
        return self

    def loaded_modules(self) -> dict[str, ModuleType]:
        """The local modules that were imported since it became active."""
        new = {name: sys.modules[name] for name in sys.modules.keys() - self._outer_modules}
        return {
            name: module
            for name, module in new.items()
            if name in self._frozen or is_local(name, getattr(module, "__spec__", None))
        }

    def run(self, main: LocalModule) -> ModuleType:
        spec = _frozen_spec(main)
        module = self._modules[spec.name] = sys.modules[spec.name] = module_from_spec(spec)
        try:
            _FrozenLoader(main).exec_module(module)
        finally:
            self._modules |= self.loaded_modules()
            self._note_added_folders()
        return module

    def _note_added_folders(self) -> None:
        added = self._in_front
        for folder in sys.path:
            if folder in self._outer_path:
                added = self._behind
            else:
                added.append(folder)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        """Python asks this of each entry in `sys.meta_path`."""
        return _frozen_spec(self._frozen[name]) if name in self._frozen else None


def _frozen_spec(module: LocalModule) -> ModuleSpec:
    if not module.path.endswith(".py"):
        spec = ModuleSpec(module.name, None, is_package=True)
        spec.submodule_search_locations = [module.path]
        return spec
    folders = [str(Path(module.path).parent)] if module.is_package else None
    found = spec_from_file_location(
        module.name, module.path, loader=_FrozenLoader(module), submodule_search_locations=folders
    )
    assert found is not None
    return found


class _FrozenLoader(SourceFileLoader):
    def __init__(self, module: LocalModule) -> None:
        super().__init__(module.name, module.path)
        self._module = module

    def get_code(self, fullname: str) -> CodeType:
        source, path = self._module.content, Path(self._module.path)
        if not self._module.is_current():
            # Tracebacks and numba's cache need a file that holds this very text.
            path = Path(_scratch_folder().name, digest_of(source), path.name)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(source)
        return compile(source, path, "exec")


@cache
def _scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="fdpbench-")
