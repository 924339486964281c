"""GAMS's ways to give pairs: `i1.i2 5`, bare or inside a parameter's slashes, or a full table."""

import re

import numpy as np

from sahhsc_gui.files.importing.sheet import Sheet, grid

_LABEL = r"""('[^'\n]+'|"[^"\n]+"|[^\s.,;/'"]+)"""
_ENTRY = re.compile(rf"{_LABEL}[ \t]*\.[ \t]*{_LABEL}[ \t,;=]+([^\s,;/]+(?:,\d+(?=\s|$))?)[ \t,;]*")
_DECLARATION = re.compile(r"(?i)parameters?\b[^/]*/?|[/;\s]+$")
_TABLE = re.compile(r"(?i)table\s+(\w+)\s*\([^,()]+,[^,()]+\)(.*)")
_COMMENTS = ("*", "$", "#")
_SAMPLE = 4096


def read_gams_table(file: str, text: str) -> list[Sheet]:
    """Nothing unless it is one table with a value in each cell: only its alignment would place the gaps."""
    if not _TABLE.search(text[:_SAMPLE]):
        return []
    lines = {
        number: line.strip(" \t\r;")
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(" \t\r;") and not line.startswith(_COMMENTS)
    }
    declaration, *body = lines.values() or [""]
    rows = [[word.strip("'\"") for word in re.findall(r"""'[^']*'|"[^"]*"|\S+""", line)] for line in body]
    declared = _TABLE.fullmatch(declaration)
    if not declared or len(rows) < 2 or any(len(row) != len(rows[0]) + 1 for row in rows[1:]):
        return []
    title = " ".join(declared.groups()).strip()
    cells = grid(file, [[title], ["", *rows[0]], *rows[1:]], strip=True)[0]
    return [Sheet(file, cells, delimiter=" ", row_numbers=np.array(list(lines)))]


def read_gams_pairs(file: str, text: str) -> list[Sheet]:
    """Nothing unless every line is such pairs, a comment or the declaration around them."""
    if not _ENTRY.search(text[:_SAMPLE]):
        return []
    rows: list[list[str]] = []
    numbers, title = [], ""
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith(_COMMENTS):
            continue
        if declared := _DECLARATION.match(line):
            if declared[0][0].isalpha() and rows:
                return []
            title, line = (
                title or re.sub(r"(?i)^parameters?|\(.*?\)|[/;]", " ", declared[0]),
                line[declared.end() :],
            )
        line = line.strip(" \t/;")
        if _ENTRY.sub("", line):
            return []
        for origin, destination, value in _ENTRY.findall(line):
            rows.append([origin.strip("'\""), destination.strip("'\""), value])
            numbers.append(number)
    if not _are_pairs(rows):
        return []
    cells = grid(file, [[title.strip()], ["from", "to", "value"], *rows], strip=True)[0]
    return [Sheet(file, cells, delimiter=" ", row_numbers=np.array([1, 1, *numbers]))]


def _are_pairs(rows: list[list[str]]) -> bool:
    """`St.Gallen 500` and `50.1 7.1` look the same. Pairs name the same nodes on both sides of the dot."""
    origins, destinations = ({row[end] for row in rows} for end in (0, 1))
    nodes, shared = origins | destinations, origins & destinations
    if all(node.isdecimal() for node in nodes):
        return len(shared) == len(nodes) > 1 and len({(a, b) for a, b, _ in rows}) >= len(nodes) * (
            len(nodes) - 1
        )
    return bool(shared) or (len(rows) > 0 and all(re.fullmatch(r"\D+\d+", node) for node in nodes))
