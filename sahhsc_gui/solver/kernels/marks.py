"""What the source of a kernel may name without importing Numba. `translating` gives these their meaning."""

from collections.abc import Callable
from typing import Any, TypeVar

_Tuple = TypeVar("_Tuple")


class Inner:
    """A function that is compiled along with the kernels that call it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function


def first(bits: int) -> int:
    """The place of the lowest bit that is set."""
    return (bits & -bits).bit_length() - 1 if bits else 64


def referenced(record: _Tuple) -> _Tuple:
    """In a kernel: the same fields behind a pointer, which holds until the kernel returns.

    It must not be wrapped in a function that Numba inlines: that pass drops writes through the pointer.
    """
    return record
