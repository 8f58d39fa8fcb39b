"""A solver in a user's Python file, frozen with its local modules when it is first read.

Each run uses that frozen code, on any machine, whatever happens to the files meanwhile.
"""

import importlib
import sys
import tempfile
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ClassVar, Self

from ..errors import InputError
from ..messages.notices import notice
from .local_modules import (
    LocalModule,
    digest_of,
    imported_names,
    is_local,
    local_modules,
    named_paths,
)
from .solver import Solver, is_solver


@dataclass(frozen=True)
class PythonFile:
    main: LocalModule
    modules: tuple[LocalModule, ...]

    @classmethod
    def read(cls, path: Path) -> "PythonFile":
        for file in _loaded:
            if file.main.path == str(path) and all(m.is_current() for m in file._all):
                return file
        source = path.read_bytes()
        main = LocalModule(f"fdpbench_user_{digest_of(source)}", str(path), source, False)
        importlib.invalidate_caches()
        imports = _Imports(path.parent).activate()
        names = [*imported_names(source)]
        file = cls(main, local_modules(names))
        solver_class = imports.load(file)
        # Running the file shows more: modules on a path that it adds, or by names that it computes.
        names += imports.loaded_modules().keys() - {main.name}
        file = cls(main, _all_modules(main, names))
        for module in file.modules:
            beside = path.with_name(f"{module.name}.py")
            if beside.is_file() and not beside.samefile(module.path):
                notice(
                    f"warning: {path.name} imports {module.path}, not the {beside.name} beside it"
                )
        _loaded[file] = solver_class, imports.serving(file)
        return file

    @property
    def _all(self) -> tuple[LocalModule, ...]:
        return self.main, *self.modules

    @property
    def version(self) -> str:
        return digest_of(self.main.content, self.modules)

    def solver_class(self) -> type[Solver]:
        """It also makes the file's own modules the ones that `import` gives."""
        if self not in _loaded:
            for module in self.modules:
                if module.is_compiled and Path(module.path).exists() and not module.is_current():
                    raise InputError(
                        f"{Path(module.path).name} has changed since the command began"
                    )
            imports = _Imports(Path(self.main.path).parent).activate()
            _loaded[self] = imports.load(self), imports
        solver_class, imports = _loaded[self]
        imports.activate()
        return solver_class


def _all_modules(main: LocalModule, names: list[str]) -> tuple[LocalModule, ...]:
    """Those by these names, also in folders that the code names, and the files that it names."""
    known = [main, *local_modules(names)]
    paths = sorted({path for module in known for path in named_paths(module)})
    usual = list(sys.path)
    sys.path += [str(path) for path in paths if path.is_dir()]
    try:
        modules = local_modules(names)
    finally:
        sys.path[:] = usual
    taken = {Path(module.path).resolve() for module in (main, *modules)}
    files = (path for path in paths if path.is_file() and path not in taken)
    return (
        *modules,
        *(LocalModule(f"file {f.name}", str(f), f.read_bytes(), False) for f in files),
    )


@dataclass(eq=False)
class _Imports:
    """What one solver file has added to Python's import system.

    Only one file's additions are in place at a time, so two solvers may each have a `helpers.py`.
    """

    folder: Path
    _frozen: dict[str, LocalModule] = field(default_factory=dict)
    _modules: dict[str, ModuleType] = field(default_factory=dict)
    _in_front: list[str] = field(default_factory=list)
    _behind: list[str] = field(default_factory=list)
    _active: ClassVar["_Imports | None"] = None

    def activate(self) -> Self:
        if _Imports._active is not self:
            if _Imports._active:
                _Imports._active._withdraw()
            _Imports._active, self._outer_path = self, list(sys.path)
            sys.path[:] = [*self._in_front, *sys.path, *(self._behind or [str(self.folder)])]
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
        added = {*self._in_front, *self._behind, str(self.folder)}
        added |= {module.root for module in self._frozen.values()}  # a run may have added these
        for folder in added - {*self._outer_path}:
            with suppress(ValueError):
                sys.path.remove(folder)

    def serving(self, file: PythonFile) -> Self:
        """A package with compiled code cannot be frozen, and is imported as usual."""
        compiled = {m.name.partition(".")[0] for m in file.modules if m.is_compiled}
        self._frozen = {m.name: m for m in file.modules if m.name.partition(".")[0] not in compiled}
        return self

    def loaded_modules(self) -> dict[str, ModuleType]:
        """The local modules that were imported since it became active."""
        new = {name: sys.modules[name] for name in sys.modules.keys() - self._outer_modules}
        return {
            name: module
            for name, module in new.items()
            if name in self._frozen or is_local(name, getattr(module, "__spec__", None))
        }

    def load(self, file: PythonFile) -> type[Solver]:
        self.serving(file)
        spec = _frozen_spec(file.main)
        module = self._modules[spec.name] = sys.modules[spec.name] = module_from_spec(spec)
        try:
            _FrozenLoader(file.main).exec_module(module)
        finally:
            self._modules |= self.loaded_modules()
            self._note_added_folders()
        own = [c for c in vars(module).values() if is_solver(c) and c.__module__ == spec.name]
        if len(own) != 1:
            raise InputError(
                f"it defines {len(own)} subclasses of fdpbench.Solver with a solve method; "
                "it needs one"
            )
        return own[0]  # type: ignore[no-any-return]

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


_loaded: dict[PythonFile, tuple[type[Solver], _Imports]] = {}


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
