"""Inner loops, which Numba compiles once. Later processes load the machine code without importing Numba.

That code is kept until a file of the kernel's folder changes. So a kernel calls nothing from another folder.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from sahhsc_gui.solver.kernels import store
from sahhsc_gui.solver.kernels.machine import Routine
from sahhsc_gui.solver.kernels.marks import Inner
from sahhsc_gui.solver.kernels.words import flatten
from sahhsc_gui.solver.worker import Notice, notify

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Kernel(Inner):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._routines: dict[Any, Routine] = {}

    def __call__(self, *arguments: Any) -> Any:
        words: list[int] = []
        signature = flatten(arguments, words)
        if signature not in self._routines:
            self._routines[signature] = self._routine(signature, arguments)
        return self._routines[signature].run(words)

    def _routine(self, signature: Any, arguments: tuple[Any, ...]) -> Routine:
        name = store.name_of(self.function, signature)
        if not (code := store.read(name)):
            notify(Notice.COMPILING)
            from sahhsc_gui.solver.kernels.translating import translated

            store.write(name, code := translated(self, arguments))
        return Routine(code)


def kernel(function: _Function) -> _Function:
    """Compiled, and called from Python with numbers, arrays and tuples of those. It returns numbers.

    It cannot allocate. It lets other threads run, so that its process can end.
    """
    return cast(_Function, _Kernel(function))


def inner(function: _Function) -> _Function:
    """Compiled, and called only by other compiled functions."""
    return cast(_Function, Inner(function))
