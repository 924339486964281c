"""From files, folders and archives to sheets. The content decides the format, not the extension."""

import io
import lzma
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from sahhsc_gui.files.importing import limits
from sahhsc_gui.files.importing.formats import SUFFIXES
from sahhsc_gui.files.importing.formats.benchmarks import read_benchmark
from sahhsc_gui.files.importing.formats.decoding import decode
from sahhsc_gui.files.importing.formats.delimited import read_delimited
from sahhsc_gui.files.importing.formats.gams import read_gams_pairs, read_gams_table
from sahhsc_gui.files.importing.formats.geojson import read_geojson
from sahhsc_gui.files.importing.formats.tntp import read_tntp
from sahhsc_gui.files.importing.formats.workbooks import read_workbook
from sahhsc_gui.files.importing.settings import IGNORE, Settings
from sahhsc_gui.files.importing.sheet import Progress, Sheet
from sahhsc_gui.files.importing.tables import find_tables
from sahhsc_gui.files.importing.vocabulary import role_named
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import COLUMNS, MATRICES

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    RuntimeError,
    OSError,
    ValueError,
)


def read_sheets(paths: Sequence[Path], settings: Settings, progress: Progress) -> list[Sheet]:
    """The sheets of these files and folders, and of any other file that the settings name as a table."""
    sheets = _from_paths(paths, settings, progress)
    if len(paths) == 1 and sheets and all(sheet.is_bare for sheet in sheets):
        sheets += _cab_cities(paths[0], len(sheets[0].cells), settings, progress)
    named = [name for role in settings.tables if role != IGNORE for name in settings.sheets_for(role)]
    others = [Path(name) for name in named if not any(s.is_called(name) for s in _with_keys(sheets))]
    return _with_keys(sheets + _from_paths([p for p in others if p.is_file()], settings, progress))


def _cab_cities(cab: Path, size: int, settings: Settings, progress: Progress) -> list[Sheet]:
    """The cities.csv beside a CAB file, if it has a row for each node."""
    with suppress(InputError):
        return [
            s
            for s in _from_paths([cab.with_name("cities.csv")], settings, progress)
            if len(s.rows) == size + 1
        ]
    return []


def _from_paths(paths: Sequence[Path], settings: Settings, progress: Progress) -> list[Sheet]:
    sheets: list[Sheet] = []
    for path in dict.fromkeys(paths):
        try:
            if not path.is_dir():
                sheets += _from_file(path, settings, progress)
                continue
            for name in _tables_among(str(path), [p.name for p in path.iterdir() if p.is_file()]):
                sheets += [replace(s, in_folder=True) for s in _from_file(path / name, settings, progress)]
        except OSError as error:
            raise InputError(
                f"{error.filename or path}: cannot be read: {error.strerror or error}."
            ) from error
        except MemoryError:
            raise InputError(f"{path}: there is not enough memory to read it.") from None
    return sheets


def _with_keys(sheets: list[Sheet]) -> list[Sheet]:
    def names(sheet: Sheet) -> list[str]:
        suffix = (f":{sheet.name}" if sheet.name else "") + sheet.part_mark
        return list(dict.fromkeys([sheet.title, PurePath(sheet.file).name + suffix, sheet.file + suffix]))

    uses = Counter(name for sheet in sheets for name in names(sheet))
    return [replace(sheet, key=min(names(sheet), key=uses.__getitem__)) for sheet in sheets]


def _tables_among(place: str, names: list[str]) -> list[str]:
    visible = [n for n in names if not PurePath(n).name.lower().startswith((".", "~$", "readme", "licen"))]
    tables = sorted(name for name in visible if name.lower().endswith(SUFFIXES))
    # GAMS's files may as well hold a model, so they count only for a table that no other file is named for.
    wanting = {*MATRICES, *COLUMNS} - {role_named(PurePath(name).stem) for name in tables}
    included = [n for n in visible if n.lower().endswith(".inc") and role_named(PurePath(n).stem) in wanting]
    tables += sorted(included) if tables else []
    # Benchmark files go by names such as 25.3, case.in or APdata200.
    tables = tables or sorted(
        name
        for name in visible
        if re.fullmatch(r"(\.(\d+|in|inc))?", PurePath(name).suffix) and name[-1] != "/"
    )
    if not tables:
        raise InputError(f"{place}: it holds no table ({', '.join(SUFFIXES)}).")
    if len(tables) > limits.MAX_FILES:
        raise InputError(f"{place}: it holds {len(tables):,} tables; the limit is {limits.MAX_FILES}.")
    return tables


def _from_file(path: Path, settings: Settings, progress: Progress) -> list[Sheet]:
    limits.check_bytes(str(path), path.stat().st_size)
    with path.open("rb") as stream:
        data = stream.read(limits.MAX_FILE_BYTES + 1)
    # A pipe has no size until it is read.
    limits.check_bytes(str(path), len(data), what="it has more than")
    sheets = _from_bytes(str(path), data, settings, progress)
    return [table for sheet in sheets for table in find_tables(sheet)]


def _from_bytes(
    file: str, data: bytes, settings: Settings, progress: Progress, nested: bool = False
) -> list[Sheet]:
    if data.startswith(_OLD_WORKBOOK):
        return read_workbook(file, data, None, progress)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _from_archive(file, data, archive, settings, progress, nested)
        except InputError:
            raise
        except _ARCHIVE_ERRORS as error:
            raise InputError(f"{file}: it is damaged, cut short or has a password ({error}).") from error
    text, notes = decode(file, data, settings.encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(f"{file}: this is XML or a web page. Save it as xlsx or CSV.")
    if re.match(r"\s*\{", text) or (file.lower().endswith("json") and re.search(r'"type"\s*:', text[:4096])):
        sheets = [read_geojson(file, text)]
    else:
        sheets = (
            read_tntp(file, text)
            or read_benchmark(file, text)
            or read_gams_pairs(file, text)
            or read_gams_table(file, text)
            or read_delimited(file, text, settings.delimiter, progress)
        )
    return [replace(sheet, notes=(*notes, *sheet.notes)) for sheet in sheets]


def _from_archive(
    file: str, data: bytes, archive: zipfile.ZipFile, settings: Settings, progress: Progress, nested: bool
) -> list[Sheet]:
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_bytes(file, unpacked, limits.MAX_UNPACKED_BYTES, "unpacked, it has")
    if nested or {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
        return read_workbook(file, data, archive, progress)
    sheets = []
    for name in _tables_among(file, archive.namelist()):
        limits.check_bytes(f"{file}/{name}", archive.getinfo(name).file_size)
        sheets += _from_bytes(f"{file}/{name}", archive.read(name), settings, progress, nested=True)
    return [replace(sheet, in_folder=True) for sheet in sheets]
