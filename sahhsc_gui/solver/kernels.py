"""How inner loops are compiled. Only solver processes import this, as Numba is slow to load.

Numba notices a change only in the file of the function that it has cached. So a compiled function calls
none from another file.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SETTINGS: dict[str, Any] = {
    "error_model": "numpy",
    # Without reference counts a kernel cannot allocate, but passing it many arrays costs nothing.
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def _compiled(function: _Function, **settings: Any) -> _Function:
    try:
        return cast(_Function, numba.njit(function, cache=True, **_SETTINGS, **settings))
    except RuntimeError:
        # There is no folder to write to, so each process compiles anew.
        return cast(_Function, numba.njit(function, **_SETTINGS, **settings))


def kernel(function: _Function) -> _Function:
    """Compiled, and called from Python. It lets other threads run, so that its process can end."""
    return _compiled(function, nogil=True)


def inner(function: _Function) -> _Function:
    """Compiled, and called only by other compiled functions."""
    dispatcher: Any = _compiled(function, no_cpython_wrapper=True)
    if typed_call := getattr(dispatcher, "get_call_template", None):
        # Otherwise it is compiled again for each constant that seems to be passed to it.
        dispatcher.get_call_template = lambda types, named: typed_call(
            tuple(map(numba.types.unliteral, types)), named
        )
    return cast(_Function, dispatcher)
