"""Placing labels so that none covers another, or a symbol. All in pixels, with y running down."""

from collections.abc import Iterable
from enum import IntEnum
from functools import reduce
from operator import or_

from sahhsc_gui.model.arrays import Flags, Floats

_CELL = 3
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))
_DEAR_COST = 30
"""Covering a cell that is dear is as bad as covering so many that are loose."""


class Hold(IntEnum):
    """How a blocked box stands up to a label that insists."""

    LOOSE = 0
    DEAR = 1
    FIRM = 2


class LabelPlacer:
    """First come, first served: block the symbols, then place the labels that matter most."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        # A bit for each taken cell: testing a few integers is many times faster than slicing an array.
        self._grids = [[0] * (int(height / _CELL) + 1) for _ in Hold]
        self._taken, _, self._firm = self._grids

    def holds(self, pixels: Floats) -> Flags:
        inside = (pixels >= 0) & (pixels <= (self._width, self._height))
        return inside[:, 0] & inside[:, 1]

    def block(self, left: float, top: float, width: float, height: float, hold: Hold = Hold.FIRM) -> None:
        first, last = max(0, int(left / _CELL)), int(min(left + width, self._width) / _CELL)
        if first <= last:
            cells = (2 << last) - (1 << first)
            rows = range(max(0, int(top / _CELL)), min(len(self._taken), int((top + height) / _CELL) + 1))
            for grid in self._grids[: hold + 1]:
                for row in rows:
                    grid[row] |= cells

    def block_symbols(self, centres: Floats, radii: Iterable[float], hold: Hold = Hold.FIRM) -> None:
        for (x, y), radius in zip(centres.tolist(), radii, strict=True):
            self.block(x - radius, y - radius, 2 * radius, 2 * radius, hold)

    def place(
        self, x: float, y: float, radius: float, width: float, height: float, *, insist: bool = False
    ) -> tuple[float, float] | None:
        """The top left corner of a label beside the symbol at x, y; None if there is no room.

        If no side is free, a label that insists takes the one where it covers least.
        """
        gap, crowded = radius + _CELL, []
        for across, down in _SIDES:
            left = x - width / 2 + across * (gap + width / 2)
            top = y - height / 2 + down * ((gap if not across else 0) + height / 2)
            if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
                continue
            cells, rows = _cells(left, top, width, height)
            if not reduce(or_, self._taken[rows]) & cells:
                self.block(left, top, width, height)
                return left, top
            if insist and not reduce(or_, self._firm[rows]) & cells:
                crowded.append((left, top))
        if not crowded:
            return None
        corner = min(crowded, key=lambda corner: self._harm(*_cells(corner[0], corner[1], width, height)))
        self.block(*corner, width, height)
        return corner

    def _harm(self, cells: int, rows: slice) -> int:
        taken, dear = (sum((row & cells).bit_count() for row in grid[rows]) for grid in self._grids[:2])
        return taken + _DEAR_COST * dear

    def is_free(self, left: float, top: float, width: float, height: float) -> bool:
        if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
            return False
        cells, rows = _cells(left, top, width, height)
        return not reduce(or_, self._taken[rows]) & cells


def _cells(left: float, top: float, width: float, height: float) -> tuple[int, slice]:
    """The bits of a box within a row, and its rows."""
    bits = (2 << int((left + width) / _CELL)) - (1 << int(left / _CELL))
    return bits, slice(int(top / _CELL), int((top + height) / _CELL) + 1)
