"""Where the bundle keeps Numba's compiled kernels. They are built with it, so no solve waits for them.

Numba's own cache would not do. It is tied to the processor, to the program's path and to the executable,
of which the bundle has two.
"""

import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Self

SETTINGS = {
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NUMBA_CACHE_LOCATOR_CLASSES": "bundle_kernels.Locator",
}
"""For the environment, both when the kernels are built and when they are used."""

_HERE = Path(__file__).resolve().parent
FOLDER = _HERE / "kernels" if getattr(sys, "frozen", False) else _HERE.parent / "build" / "kernels"


@cache
def _writable_folder() -> Path:
    """Numba fails if it cannot store a kernel that was left out, so a read-only bundle uses a copy."""
    try:
        tempfile.TemporaryFile(dir=FOLDER).close()
    except OSError:
        from numba.misc.appdirs import user_cache_dir

        copy = Path(user_cache_dir("hub-designer", False)) / (FOLDER / "build-id").read_text()
        for file in FOLDER.glob("*/*"):
            _copy_once(file, copy / file.relative_to(FOLDER))
        return copy
    return FOLDER


def _copy_once(source: Path, target: Path) -> None:
    """Several solver processes may do this at the same time."""
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            Path(shutil.copyfile(source, Path(scratch) / "copy")).replace(target)


class Locator:
    """What Numba asks of a cache locator."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @classmethod
    def from_function(cls, function: Callable[..., Any], _: str) -> Self | None:
        try:
            _writable_folder()
        except OSError:
            return None
        return cls(function)

    def get_cache_path(self) -> str:
        return str(_writable_folder() / self._function.__module__)

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return "a bundle's source never changes"

    def get_disambiguator(self) -> str:
        return str(self._function.__code__.co_firstlineno)
