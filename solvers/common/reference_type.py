"""The numba type behind `by_reference`: a pointer to a NamedTuple that is laid out in memory.

It uses classes that are not public. See `speed_ups.py`.
"""

import hashlib
from typing import Any

import numpy as np
from numba import typeof, types
from numba.core.cgutils import gep_inbounds
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)

from .quick_compile import compiled_in_full

_BYTES = 2**13
_KNOWN: dict[object, tuple[Any, Any]] = {}


class Reference:
    """It keeps the tuple's arrays alive, and the memory that kernels read them through."""

    def __init__(self, fields: Any) -> None:
        self._fields, self._memory = fields, np.zeros(_BYTES, np.uint8)
        if (outline := _outline(fields)) not in _KNOWN:
            kind = typeof(fields)
            _KNOWN[outline] = _Type(kind), _lay_out.compile((types.int64, kind))
        self._address, (self._numba_type_, lay_out) = self._memory.ctypes.data, _KNOWN[outline]
        lay_out(self._address, fields)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._fields, name)


def _outline(value: Any) -> object:
    """All that numba's type for the value depends on. numba takes milliseconds to find that."""
    if isinstance(value, np.ndarray):
        flags = value.flags
        return value.dtype, value.ndim, flags.c_contiguous, flags.f_contiguous, flags.writeable
    return (type(value), *map(_outline, value)) if isinstance(value, tuple) else type(value)


class _Type(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return f"reference_{hashlib.sha256(self.name.encode()).hexdigest()[:12]}", ()

    def member(self, name: str) -> Any:
        """A tuple within the tuple is again passed by its address."""
        found = self.target[self.target.fields.index(name)]
        return _Type(found) if isinstance(found, types.BaseNamedTuple) else found


@register_model(_Type)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Type) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_data_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):  # type: ignore[misc]
    key = _Type

    def generic_resolve(self, kind: _Type, name: str) -> Any:
        return kind.member(name) if name in kind.target.fields else None


def _read(context: Any, builder: Any, kind: _Type, address: Any, name: str) -> Any:
    member = kind.member(name)
    place = gep_inbounds(builder, address, 0, kind.target.fields.index(name))
    if isinstance(member, _Type):
        return place
    value = builder.load(place)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))  # no kernel changes it
    return context.data_model_manager[member].from_data(builder, value)


def _unbox(kind: _Type, reference: Any, call: Any) -> Any:
    number = call.pyapi.object_getattr_string(reference, "_address")
    address = call.pyapi.long_as_voidptr(number)
    call.pyapi.decref(number)
    return NativeValue(call.builder.bitcast(address, call.context.get_value_type(kind)))


def _write(_: Any, address: Any, fields: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        layout = context.get_data_type(fields)
        assert context.get_abi_sizeof(layout) <= _BYTES
        context.pack_value(
            builder, fields, values[1], builder.inttoptr(values[0], layout.as_pointer())
        )
        return context.get_dummy_value()

    return types.none(address, fields), code


lower_getattr_generic(_Type)(_read)
unbox(_Type)(_unbox)
_store = intrinsic(_write)


@compiled_in_full
def _lay_out(address: int, fields: tuple[object, ...]) -> None:
    _store(address, fields)
