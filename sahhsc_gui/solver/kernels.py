"""How inner loops are compiled. Only solver processes import this, as Numba is slow to load.

Compiled code is kept on disk until a file of its folder changes. So it calls nothing from another folder.
"""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from sahhsc_gui.solver.worker import Notice, notify

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SETTINGS: dict[str, Any] = {
    "error_model": "numpy",
    # Without reference counts a kernel cannot allocate, but passing it many arrays costs nothing.
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


class _Announcer(event.Listener):
    def on_start(self, _: object) -> None:
        notify(Notice.COMPILING)

    def on_end(self, _: object) -> None:
        pass


notify(Notice.LOADING)
event.register("numba:compile", _Announcer())


@cache
def _digest(folder: Path) -> bytes:
    sources = [*sorted(folder.glob("*.py")), Path(__file__), Path(__file__).with_name("references.py")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources if path.is_file())).digest()


def _compiled(function: _Function, **settings: Any) -> _Function:
    try:
        dispatcher = numba.njit(function, cache=True, **_SETTINGS, **settings)
    except RuntimeError:
        # There is no folder to write to, so each process compiles anew.
        return cast(_Function, numba.njit(function, **_SETTINGS, **settings))
    index = getattr(getattr(dispatcher, "_cache", None), "_cache_file", None)
    # Numba looks only at the function's own file. A bundle has a locator and a stamp of its own.
    if index is not None and "NUMBA_CACHE_LOCATOR_CLASSES" not in os.environ:
        index._source_stamp = _digest(Path(function.__code__.co_filename).parent)
    return cast(_Function, dispatcher)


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
