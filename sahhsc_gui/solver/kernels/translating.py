"""Has Numba compile a kernel, behind an entry that reads its arguments from a row of `words`."""

from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, type_callable, typeof_impl

from sahhsc_gui.solver.kernels import references  # noqa: F401 (it teaches Numba `referenced`)
from sahhsc_gui.solver.kernels.machine import Code, new_target
from sahhsc_gui.solver.kernels.marks import Inner, first
from sahhsc_gui.solver.kernels.words import kind_of

_SETTINGS: dict[str, Any] = {
    "error_model": "numpy",
    # Without reference counts a kernel cannot allocate, but passing it many arrays costs nothing.
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
}
_NUMBERS = {float: types.float64, int: types.int64, bool: types.boolean}
_WORD = ir.IntType(64)
_RUNTIME = ("numba", "NRT", "Py")
"""How the functions begin that only a process with Numba has. Those of the C library are always there."""


@cache
def _dispatcher(function: Inner) -> Any:
    dispatcher = numba.njit(function.function, **_SETTINGS)
    if typed_call := getattr(dispatcher, "get_call_template", None):
        # Otherwise it is compiled again for each constant that seems to be passed to it.
        dispatcher.get_call_template = lambda given, named: typed_call(
            tuple(map(types.unliteral, given)), named
        )
    return dispatcher


@typeof_impl.register(Inner)
def _type_of_inner(function: Inner, _: Any) -> Any:
    return numba.typeof(_dispatcher(function))


@type_callable(first)
def _type_of_first(_: Any) -> Any:
    return lambda bits: types.int64 if bits == types.int64 else None


@lower_builtin(first, types.int64)
def _first(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.cttz(arguments[0], cgutils.false_bit)


def _type_of(value: Any) -> Any:
    if isinstance(value, tuple):
        return types.BaseTuple.from_types([_type_of(item) for item in value], type(value))
    return numba.typeof(value) if isinstance(value, np.ndarray) else _NUMBERS[kind_of(value)]


def _places(builder: Any, address: Any) -> Iterator[Any]:
    row = builder.inttoptr(address, _WORD.as_pointer())
    return (builder.gep(row, [_WORD(place)]) for place in count())


def _read(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if isinstance(kind, types.BaseTuple):
        return context.make_tuple(builder, kind, [_read(context, builder, item, words) for item in kind])
    if kind == types.float64:
        return builder.bitcast(next(words), ir.DoubleType())
    if not isinstance(kind, types.Array):
        return context.cast(builder, next(words), types.int64, kind)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape, strides = ([next(words) for _ in range(kind.ndim)] for _ in range(2))
    size = context.get_abi_sizeof(context.get_data_type(kind.dtype))
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


def _parts(kind: Any) -> list[Any]:
    parts = [] if kind == types.none else kind if isinstance(kind, types.BaseTuple) else [kind]
    return [types.unliteral(part) for part in parts]


@intrinsic
def _write(_: Any, address: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        several = isinstance(kind, types.BaseTuple)
        values = cgutils.unpack_tuple(builder, arguments[1]) if several else [arguments[1]]
        for part, value, place in zip(_parts(kind), values, _places(builder, arguments[0]), strict=False):
            is_float = part == types.float64
            word = (
                builder.bitcast(value, _WORD) if is_float else context.cast(builder, value, part, types.int64)
            )
            builder.store(word, place)
        return context.get_dummy_value()

    return types.none(address, kind), generate


def translated(function: Inner, arguments: tuple[Any, ...]) -> Code:
    """For arguments of the same signature as these."""
    given = _type_of(arguments)

    @intrinsic
    def read(_: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return _read(context, builder, given, map(builder.load, _places(builder, arguments[0])))

        return given(address), generate

    @numba.njit((types.int64, types.int64), **_SETTINGS)
    def entry(words: int, results: int) -> None:
        _write(results, function(*read(words)))  # type: ignore[operator]

    module = llvm.parse_assembly(entry.inspect_llvm(entry.signatures[0]))
    names = {kind: number.__name__ for number, kind in _NUMBERS.items()}
    results = [
        names[part] for part in _parts(_dispatcher(function).overloads[tuple(given)].signature.return_type)
    ]
    if needed := [f.name for f in module.functions if f.is_declaration and f.name.startswith(_RUNTIME)]:
        raise TypeError(f"A kernel cannot use Numba's runtime: {', '.join(needed)}.")
    name = entry.overloads[entry.signatures[0]].fndesc.mangled_name
    return Code(new_target().emit_object(module), name, results)
