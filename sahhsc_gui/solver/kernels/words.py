"""A kernel's arguments and results travel as a row of 64-bit words. `translating` reads the other end."""

import struct
from typing import Any

import numpy as np

_FLOAT, _WORD = struct.Struct("d"), struct.Struct("q")


def flatten(value: Any, words: list[int]) -> Any:
    """Add the value's words, and return its signature: all that its machine code depends on."""
    if isinstance(value, np.ndarray):
        words += (value.ctypes.data, *value.shape, *value.strides)
        flags = value.flags
        return value.dtype, value.ndim, flags.c_contiguous or (flags.f_contiguous,), flags.writeable
    if isinstance(value, tuple):
        return getattr(value, "_fields", None), *[flatten(item, words) for item in value]
    kind = kind_of(value)
    words.append(_WORD.unpack(_FLOAT.pack(value))[0] if kind is float else int(value))
    return kind


def kind_of(number: Any) -> type:
    for kind, kin in ((float, np.floating), (bool, np.bool_), (int, np.integer)):
        if isinstance(number, (kind, kin)):
            return kind
    raise TypeError(f"A kernel cannot take a {type(number).__name__}.")


def number_of(kind: str, word: int) -> float | int | bool:
    """`kind` is the name of its type."""
    if kind == "float":
        return float(_FLOAT.unpack(_WORD.pack(word))[0])
    return bool(word) if kind == "bool" else word
