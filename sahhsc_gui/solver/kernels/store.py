"""Keeps machine code on disk, under a name that changes with all that the code depends on."""

import hashlib
import marshal
import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from sahhsc_gui.solver.kernels.machine import BUNDLED, Code, processor

SUFFIX = ".kernel"
_HERE = Path(__file__).parent


def _folders() -> list[Path]:
    """The first that can be written to gets new code."""
    own = os.environ.get(BUNDLED) or os.environ.get("NUMBA_CACHE_DIR")
    caches = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    users = Path(os.path.expanduser(caches), "hub-designer")  # noqa: PTH111 (Path's raises without a home)
    return [Path(own)] if own else [_HERE / "__pycache__", users]


@cache
def _sources(folder: Path) -> bytes:
    """A bundle has none, and never changes."""
    paths = [] if BUNDLED in os.environ else [*sorted(folder.glob("*.py")), *sorted(_HERE.glob("*.py"))]
    return b"".join(path.read_bytes() for path in paths)


def name_of(function: Callable[..., Any], signature: Any) -> str:
    facts = _sources(Path(function.__code__.co_filename).parent) + repr((signature, processor())).encode()
    return f"{function.__module__}.{function.__name__}-{hashlib.sha256(facts).hexdigest()[:24]}{SUFFIX}"


def read(name: str) -> Code | None:
    """A damaged file fails its checksum, and counts as missing."""
    for folder in _folders():
        with suppress(OSError, zlib.error, ValueError, EOFError):
            return Code(*marshal.loads(zlib.decompress((folder / name).read_bytes())))
    return None


def write(name: str, code: Code) -> None:
    """Several processes may do this at once. Without a folder to write to, each compiles anew."""
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            draft = folder / f"{name}.{os.getpid()}"
            draft.write_bytes(zlib.compress(marshal.dumps(tuple(code))))
            draft.replace(folder / name)
            return
