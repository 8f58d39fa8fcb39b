"""Whether the speed-ups that rest on numba's private classes can be used.

They are `quick_compile.py`, `code_cache.py` and `reference_type.py`, and are used all or none.
Without them, kernels are compiled by `plain_compile.py`. The checks here compile nothing.
"""

import warnings
from inspect import signature
from pkgutil import resolve_name

import numba

_OLDEST_TESTED, _NEWEST_TESTED = (0, 61), (0, 68)

# The methods that the speed-ups override or call, with their first parameters. An override of a
# method that numba has renamed would raise no error: it would never be called.
_PRIVATE_METHODS = {
    "registry:CPUDispatcher.__init__": ["py_func", "locals", "targetoptions", "pipeline_class"],
    "registry:CPUDispatcher.get_call_template": ["args", "kws"],
    "compiler:Compiler.__init__": ["typingctx", "targetctx", "library"],
    "codegen:JITCodeLibrary._optimize_final_module": [],
    "codegen:JITCodeLibrary._finalize_final_module": [],
    "codegen:JITCodeLibrary.get_pointer_to_function": ["name"],
    "codegen:JITCPUCodegen.set_env": ["env_name", "env"],
    "caching:FunctionCache.load_overload": ["sig", "target_context"],
    "caching:FunctionCache.save_overload": ["sig", "data"],
    "caching:FunctionCache.flush": [],
    "base:BaseContext.get_abi_sizeof": ["ty"],
    "base:BaseContext.pack_value": ["builder", "ty", "value", "ptr"],
}


def _require_known_numba() -> None:
    release = tuple(int(number) for number in numba.__version__.split(".")[:2])
    if not _OLDEST_TESTED <= release <= _NEWEST_TESTED:
        raise ImportError("this release is untested")
    for method, expected in _PRIVATE_METHODS.items():
        parameters = list(signature(resolve_name(f"numba.core.{method}")).parameters)
        if parameters[1 : 1 + len(expected)] != expected:
            raise ImportError(f"{method} takes other parameters")


try:
    _require_known_numba()
    from . import quick_compile, reference_type

    quick_compile.require_options()
except Exception as error:  # a private class may fail in any way
    USABLE = False
    warnings.warn(
        f"fdpbench cannot use its speed-ups with numba {numba.__version__} ({error}). The solvers "
        "find the same plans in as many steps, but run slower and compile anew in each process.",
        RuntimeWarning,
        stacklevel=1,
    )
else:
    USABLE = True

__all__ = ["USABLE", "quick_compile", "reference_type"]
