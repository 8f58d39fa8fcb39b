"""A solver in a user's Python file, frozen with its local modules when it is first read.

Each run uses that frozen code, on any machine, whatever happens to the files meanwhile.
"""

import importlib
import sys
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..messages.notices import notice
from .frozen_imports import FrozenImports
from .local_modules import (
    LocalModule,
    digest_of,
    imported_names,
    local_modules,
    named_paths,
)
from .origin import Origin
from .solver import Solver, is_solver


@dataclass(frozen=True)
class PythonFile(Origin):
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
        imports = FrozenImports(path.parent).activate()
        names = [*imported_names(source)]
        file = cls(main, local_modules(names))
        solver_class = file._load(imports)
        # Running the file shows more: modules on a path that it adds, or by names that it computes.
        names += imports.loaded_modules().keys() - {main.name}
        file = cls(main, _all_modules(main, names))
        for module in file.modules:
            beside = path.with_name(f"{module.name}.py")
            if beside.is_file() and not beside.samefile(module.path):
                notice(
                    f"warning: {path.name} imports {module.path}, not the {beside.name} beside it"
                )
        _loaded[file] = solver_class, imports.serving(file.modules)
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
            imports = FrozenImports(Path(self.main.path).parent).activate()
            _loaded[self] = self._load(imports), imports
        solver_class, imports = _loaded[self]
        imports.activate()
        return solver_class

    def _load(self, imports: FrozenImports) -> type[Solver]:
        module = imports.serving(self.modules).run(self.main)
        own = [c for c in vars(module).values() if is_solver(c) and c.__module__ == module.__name__]
        if len(own) != 1:
            raise InputError(
                f"it defines {len(own)} subclasses of fdpbench.Solver with a solve method; "
                "it needs one"
            )
        return own[0]  # type: ignore[no-any-return]


_loaded: dict[PythonFile, tuple[type[Solver], FrozenImports]] = {}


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
