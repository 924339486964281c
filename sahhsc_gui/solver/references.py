"""Named tuples that compiled functions pass by reference.

Numba passes a tuple as all the words of all its arrays. With dozens of arrays, that makes compiling several
times slower, and calls dear.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr_generic, models, register_model

_Tuple = TypeVar("_Tuple")


class Reference(types.Type):
    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"Reference({record})")


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.record).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:
        return kind.record[kind.record.fields.index(name)] if name in kind.record.fields else None


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.record.fields.index(name)))


@intrinsic
def _on_the_stack(typing_context: Any, record: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Reference(record)(record), generate


def _typed(function: Any) -> Callable[[_Tuple], _Tuple]:
    return cast(Callable[[_Tuple], _Tuple], function)


referenced = _typed(_on_the_stack)
"""In a kernel: the same fields behind a pointer, which holds until the kernel returns.

It must not be wrapped in a function that Numba inlines: that pass drops writes through the pointer as dead.
"""
