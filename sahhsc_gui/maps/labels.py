"""Placing labels so that none covers another, or a symbol. All in pixels, with y running down."""

from collections.abc import Iterable
from enum import IntEnum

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
            if self.claim(left, top, width, height):
                return left, top
            if insist and self._is_free(self._firm, left, top, width, height):
                cells, rows = _cells(left, top, width, height)
                taken, dear = (
                    sum((row & cells).bit_count() for row in grid[rows]) for grid in self._grids[:2]
                )
                crowded.append((taken + _DEAR_COST * dear, left, top))
        if not crowded:
            return None
        _, left, top = min(crowded, key=lambda side: side[0])
        self.block(left, top, width, height)
        return left, top

    def is_free(self, left: float, top: float, width: float, height: float) -> bool:
        return self._is_free(self._taken, left, top, width, height)

    def claim(self, left: float, top: float, width: float, height: float) -> bool:
        """Block just this box, if it is free."""
        free = self._is_free(self._taken, left, top, width, height)
        if free:
            self.block(left, top, width, height)
        return free

    def _is_free(self, grid: list[int], left: float, top: float, width: float, height: float) -> bool:
        if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
            return False
        cells, rows = _cells(left, top, width, height)
        for row in grid[rows]:  # noqa: SIM110 (a generator takes three times as long)
            if row & cells:
                return False
        return True


def _cells(left: float, top: float, width: float, height: float) -> tuple[int, slice]:
    """The bits of a box within a row, and its rows."""
    bits = (2 << int((left + width) / _CELL)) - (1 << int(left / _CELL))
    return bits, slice(int(top / _CELL), int((top + height) / _CELL) + 1)
