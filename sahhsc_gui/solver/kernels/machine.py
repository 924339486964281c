"""Machine code, and running it. This needs only llvmlite, which loads in a fraction of Numba's time."""

import ctypes
import os
from array import array
from functools import cache
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from sahhsc_gui.solver.kernels.words import number_of

BUNDLED = "SAHHSC_BUNDLED_KERNELS"
"""The environment variable that names a bundle's folder of kernels, which must run on any processor."""

# Numba's calling convention: two places for its result and its exception, the arguments, and a status.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 4)


class Code(NamedTuple):
    object_file: bytes
    entry: str
    results: list[str]
    """The types' names. Several results are a tuple."""


@cache
def processor() -> tuple[str, str, str]:
    """The system, the processor's name and its features."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple = llvm.get_process_triple()
    if BUNDLED in os.environ:
        return triple, "generic", ""
    try:
        return triple, llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        return triple, "generic", ""


def new_target() -> Any:
    """With the relocations that Numba chooses for code that is loaded into a running process."""
    triple, name, features = processor()
    target = llvm.Target.from_triple(triple)
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(name, features, 3, relocation, "jitdefault", jit=True)


class Routine:
    def __init__(self, code: Code) -> None:
        self._results = code.results
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), new_target())
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
        self._engine.finalize_object()
        self._entry = _ENTRY(self._engine.get_function_address(code.entry))

    def run(self, words: list[int]) -> Any:
        given, taken = array("q", words), array("q", [0] * (2 + len(self._results)))
        unused = taken.buffer_info()[0]
        if self._entry(unused, unused + 8, given.buffer_info()[0], unused + 16):
            raise RuntimeError("A compiled loop raised an exception.")
        results = tuple(map(number_of, self._results, taken[2:]))
        return results if len(results) > 1 else results[0] if results else None
