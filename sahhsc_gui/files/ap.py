"""The Australia Post benchmark files of Ernst and Krishnamoorthy, as a folder or a zip."""

import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project

_MAX_MEMBER_BYTES = 100 * 2**20
_IGNORED_NUMBERS = 4


def ap_cases(source: Path) -> list[str]:
    """The cases, such as 25LT, that a folder or zip holds; empty if it is not the AP data."""
    names = _members(source)
    sizes = sorted(int(name[:-2]) for name in names if re.fullmatch(r"\d+\.3", name))
    return [
        f"{size}{cost}{capacity}"
        for size in sizes
        for cost in "LT"
        for capacity in "LT"
        if {f"Fcost{cost}.{size}", f"Cap{capacity}.{size}"} <= names.keys()
    ]


def read_ap(source: Path, case: str) -> Project:
    case = case.upper()
    cases = ap_cases(source)
    if not cases:
        cause = "it is not a folder or zip with AP files such as 10.3" if source.exists() else "not found"
        raise InputError(f"{source}: {cause}.")
    if case not in cases:
        raise InputError(f"{source}: there is no AP case {case!r}; it has {', '.join(cases)}.")
    size = int(case[:-2])
    count = 1 + 2 * size + size * size
    numbers = _numbers(source, f"{size}.3", count, spare=_IGNORED_NUMBERS)
    if numbers[0] != size:
        raise InputError(f"{source / f'{size}.3'}: it starts with {numbers[0]:g} in place of {size} nodes.")
    given = {
        "flows": numbers[1 + 2 * size : count].reshape(size, size),
        "hub_cost": _numbers(source, f"Fcost{case[-2]}.{size}", size),
        "hub_capacity": _numbers(source, f"Cap{case[-1]}.{size}", size),
    }
    try:
        ids = tuple(str(node + 1) for node in range(size))
        problem = Problem(ids, numbers[1 : 1 + 2 * size].reshape(size, 2), given=given)
    except InputError as error:
        raise InputError(f"{source}, case {case}: {error}") from error
    return Project.of(problem, title=f"AP {case}", notes="Australia Post data: Ernst and Krishnamoorthy.")


def _members(source: Path) -> dict[str, str]:
    """Each file's name, and its path within the source."""
    try:
        if source.is_dir():
            return {p.name: str(p.relative_to(source)) for p in [*source.glob("AP/*"), *source.iterdir()]}
        with zipfile.ZipFile(source) as archive:
            return {PurePosixPath(name).name: name for name in archive.namelist()}
    except (OSError, zipfile.BadZipFile):
        return {}


def _numbers(source: Path, name: str, count: int, spare: int = 0) -> Floats:
    member = _members(source)[name]
    place = source / member
    try:
        if source.is_dir():
            with place.open("rb") as file:
                data = file.read(_MAX_MEMBER_BYTES + 1)
        else:
            with zipfile.ZipFile(source) as archive, archive.open(member) as packed:
                data = packed.read(_MAX_MEMBER_BYTES + 1)
    except (OSError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(f"{place}: cannot be read: {error}.") from error
    if len(data) > _MAX_MEMBER_BYTES:
        raise InputError(f"{place}: it is larger than the limit of {_MAX_MEMBER_BYTES // 2**20} MB.")
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    numbers = []
    for line_number, line in enumerate(data.decode(encoding, "replace").splitlines(), 1):
        for word in line.split():
            if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word):
                raise InputError(f"{place}, line {line_number}: {word[:30]!r} is not a number.")
            numbers.append(float(word))
    if len(numbers) not in (count, count + spare):
        raise InputError(f"{place}: it has {len(numbers):,} numbers where {count + spare:,} are expected.")
    return np.array(numbers)
