"""The hub literature's text files: the number of nodes, and then nothing but numbers.

A CAB file goes on with the flows and the distances. OR-Library's p-hub files go on with the coordinates,
the flows, the number of hubs and three cost factors.
"""

import re
from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.model.errors import InputError

_START = re.compile(
    r"(?:[ \t]*+(?:[^\W\d][^\t\n]*\t*|#.*)?\n)*+[ \t]*(\d{1,9})[ \t]*\n(?=\s*-?[\d.]\S*[ \t]+-?\d)"
)
_HEAD = 2**18
_CLOSING_NUMBERS = 4


def read_benchmark(file: str, text: str) -> list[Sheet]:
    """Nothing if the text has neither layout."""
    if not (start := _START.match(text[:_HEAD])):
        return []
    size, body = int(start[1]), text[start.end() :]
    if size != 3 and [len(line.split()) for line in body.split("\n", 3)[:2]] == [2, 3]:
        return []  # The tip of a triangle.
    check_nodes(file, size)
    lines = [line.split() for line in body.split("\n")]
    while lines and (not lines[-1] or not re.match(r"[-.]?\d", lines[-1][0])):
        lines.pop()
    lines = _without_node_numbers(lines, size)
    numbers = _Numbers(file, lines, start[0].count("\n") + 1)
    widths = [len(line) for line in lines if line]
    if (
        size
        and widths[:size] == [2] * size
        and numbers.count not in (size * size, 2 * size * size * (size == 2))
    ):
        return _p_hub(numbers, size)
    if (
        widths[:2] == [2, 3]
        or numbers.count == size * size
        or widths[: size + 2] == [*[size] * size, 1, size]
    ):
        return []
    if numbers.count == 2 * size * size:
        return [
            numbers.sheet(name, n * size * size, size, size) for n, name in enumerate(("flows", "distances"))
        ]
    if (
        numbers.count > 2 * size * size
        and widths[: 2 * size] == [size] * 2 * size
        and widths[2 * size :].count(size) >= size
    ):
        return []  # Three matrices or more, which could be anything.
    uneven = [number for number, line in enumerate(lines) if len(line) not in (0, size)]
    place = f"{file}, row {numbers.first_row + uneven[0]}" if len(uneven) == 1 else file
    raise InputError(
        f"{place}: a CAB file of {size} nodes has {2 * size * size:,} numbers, flows and then distances; "
        f"this one has {numbers.count:,}."
    )


def _without_node_numbers(lines: list[list[str]], size: int) -> list[list[str]]:
    """Some p-hub files number their coordinates. A file that is as long as a CAB file is one."""
    filled = [number for number, line in enumerate(lines) if line][:size]
    firsts = [lines[number][0] for number in filled if len(lines[number]) == 3]
    is_numbered = any(firsts == [str(n) for n in range(start, start + size)] for start in (0, 1))
    count = sum(map(len, lines))
    if not is_numbered or size < 4 or count == 2 * size * size or count < size * (size + 3):
        return lines
    return [line[1:] if number <= filled[-1] else line for number, line in enumerate(lines)]


class _Numbers:
    """Lines may be wrapped anywhere, so only the order of the numbers counts."""

    def __init__(self, file: str, lines: list[list[str]], first_row: int) -> None:
        self.file, self.first_row = file, first_row
        self.words = np.array([word for line in lines for word in line], dtype=object)
        self.count = len(self.words)
        self._ends = np.cumsum([len(line) for line in lines])

    def sheet(self, name: str, start: int, height: int, width: int) -> Sheet:
        cells = self.words[start : start + height * width].reshape(height, width)
        row = self.first_row + int(np.searchsorted(self._ends, start, side="right"))
        return Sheet(self.file, cells, name=name, delimiter=" ", first_row=row, is_bare=True, is_alone=False)


def _p_hub(numbers: _Numbers, size: int) -> list[Sheet]:
    end = 2 * size + size * size
    if not end <= numbers.count < end + max(size, _CLOSING_NUMBERS + 1) and not _has_costs_after(
        numbers, size
    ):
        raise InputError(
            f"{numbers.file}: a p-hub file of {size} nodes has {2 * size:,} coordinates, "
            f"{size * size:,} flows and up to {_CLOSING_NUMBERS} more numbers; "
            f"this one has {numbers.count:,} in all."
        )
    nodes, closing = numbers.sheet("nodes", 0, size, 2), numbers.words[end:].tolist()
    headed = np.vstack([np.array([["x", "y"]], dtype=object), nodes.cells])
    notes: tuple[str, ...] = ()
    if len(closing) == _CLOSING_NUMBERS:
        options = "--hubs {} --collect-factor {} --backbone-factor {} --distribute-factor {}"
        shown = (word.rstrip("0").rstrip(".") if "." in word else word for word in closing)
        notes = (f"The four numbers after it are not used. They stand for {options.format(*shown)}.",)
    elif closing:
        notes = (f"The {len(closing):,} numbers after it are not used.",)
    return [
        replace(nodes, cells=headed, first_row=nodes.first_row - 1, is_bare=False),
        replace(numbers.sheet("flows", 2 * size, size, size), notes=notes),
    ]


def _has_costs_after(numbers: _Numbers, size: int) -> bool:
    """Some copies append a cost or a capacity for each node, or both, and nothing says which."""
    return numbers.count - size * (size + 2) - _CLOSING_NUMBERS in (size, 2 * size)
