"""Reading and writing `.sahhsc` files."""

import codecs
import re
from pathlib import Path
from typing import Any

import msgspec

from sahhsc_gui.files import project_schema as schema
from sahhsc_gui.files.atomic import replacing
from sahhsc_gui.files.project_reading import project_of
from sahhsc_gui.files.project_writing import record_of
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

SUFFIX = ".sahhsc"
MAX_PROJECT_BYTES = 600 * 2**20
"""Room for all six matrices of the largest problem at full precision."""


def write_project(project: Project, path: Path) -> None:
    text = _laid_out(msgspec.to_builtins(record_of(project)), 0) + b"\n"
    with replacing(path) as scratch:
        scratch.write_bytes(text)


def read_project(path: Path) -> Project:
    try:
        if path.stat().st_size > MAX_PROJECT_BYTES:
            raise InputError(f"it is larger than the limit of {MAX_PROJECT_BYTES // 2**20} MB.")
        return project_of(_decoded(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from error
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: the project's content is wrong: {error}.") from error
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{path}: the file is cut short, damaged or not a project ({error}).") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _decoded(data: bytes) -> schema.ProjectRecord:
    # Editors on Windows add a byte-order mark, or save as UTF-16.
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        header = msgspec.json.decode(data, type=schema.Header)
    except msgspec.DecodeError as error:
        # An editor finds a line, and not a byte.
        if not (found := re.search(r" \(byte (\d+)\)", str(error))):
            raise
        line = data.count(b"\n", 0, int(found[1])) + 1
        raise msgspec.DecodeError(f"line {line:,}: {str(error).replace(found[0], '')}") from error
    if header.format != schema.FORMAT or header.version < 1:
        raise InputError("this is not a Hub Designer project: it names no format and version.")
    if header.version > schema.VERSION:
        raise InputError(
            f"it has format version {header.version}, from a newer Hub Designer. "
            f"This one reads up to version {schema.VERSION}: please upgrade."
        )
    return msgspec.json.decode(data, type=schema.ProjectRecord)


def _laid_out(value: Any, depth: int) -> bytes:
    """JSON with one line for each node, matrix row and assignment."""
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    is_row = isinstance(value, list) and not any(isinstance(child, dict | list) for child in value[:1])
    if is_row or not any(isinstance(child, dict | list) for child in children):
        return msgspec.json.format(msgspec.json.encode(value), indent=0)
    lines = [_laid_out(child, depth + 1) for child in children]
    if isinstance(value, dict):
        lines = [msgspec.json.encode(key) + b": " + line for key, line in zip(value, lines, strict=True)]
    start, end = (b"{", b"}") if isinstance(value, dict) else (b"[", b"]")
    indent = b"\n" + b" " * (depth + 1)
    return start + indent + (b"," + indent).join(lines) + indent[:-1] + end
