"""Placing labels so that none covers another, or a symbol. All in pixels, with y running down."""

from collections.abc import Iterable

from sahhsc_gui.model.arrays import Floats

_CELL = 3
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))


class LabelPlacer:
    """First come, first served: place the labels that matter most, `block` the symbols, place the rest."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        # A bit for each taken cell: testing a few integers is many times faster than slicing an array.
        self._rows = [0] * (int(height / _CELL) + 1)

    def block(self, left: float, top: float, width: float, height: float) -> None:
        first, last = max(0, int(left / _CELL)), int((left + width) / _CELL)
        if first <= last:
            cells, rows = (2 << last) - (1 << first), self._rows
            for row in range(max(0, int(top / _CELL)), min(len(rows), int((top + height) / _CELL) + 1)):
                rows[row] |= cells

    def block_symbols(self, centres: Floats, radii: Iterable[float]) -> None:
        for (x, y), radius in zip(centres.tolist(), radii, strict=True):
            if x - radius < self._width:
                self.block(x - radius, y - radius, 2 * radius, 2 * radius)

    def place(
        self, x: float, y: float, radius: float, width: float, height: float
    ) -> tuple[float, float] | None:
        """The top left corner of a label beside the symbol at x, y; None if there is no room."""
        gap = radius + _CELL
        for across, down in _SIDES:
            left = x - width / 2 + across * (gap + width / 2)
            top = y - height / 2 + down * ((gap if not across else 0) + height / 2)
            if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
                continue
            cells = (2 << int((left + width) / _CELL)) - (1 << int(left / _CELL))
            for row in self._rows[int(top / _CELL) : int((top + height) / _CELL) + 1]:
                if row & cells:
                    break
            else:
                self.block(left, top, width, height)
                return left, top
        return None
