"""Placing labels so that none covers another, or a symbol. All in pixels, with y running down."""

from collections.abc import Iterable

import numpy as np

from sahhsc_gui.model.arrays import Floats

_CELL = 3
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))


class LabelPlacer:
    """First come, first served: place the labels that matter most, `block` the symbols, place the rest."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._taken = np.zeros((int(height / _CELL) + 1, int(width / _CELL) + 1), dtype=bool)

    def _cells(self, left: float, top: float, width: float, height: float) -> tuple[slice, slice]:
        return (
            slice(max(0, int(top / _CELL)), max(0, int((top + height) / _CELL) + 1)),
            slice(max(0, int(left / _CELL)), max(0, int((left + width) / _CELL) + 1)),
        )

    def block(self, left: float, top: float, width: float, height: float) -> None:
        self._taken[self._cells(left, top, width, height)] = True

    def block_symbols(self, centres: Floats, radii: Iterable[float]) -> None:
        for (x, y), radius in zip(centres.tolist(), radii, strict=True):
            self.block(x - radius, y - radius, 2 * radius, 2 * radius)

    def place(
        self, x: float, y: float, radius: float, width: float, height: float
    ) -> tuple[float, float] | None:
        """The top left corner of a label beside the symbol at x, y; None if there is no room."""
        for across, down in _SIDES:
            gap = radius + _CELL
            left = x - width / 2 + across * (gap + width / 2)
            top = y - height / 2 + down * ((gap if not across else 0) + height / 2)
            if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
                continue
            cells = self._taken[self._cells(left, top, width, height)]
            if not np.count_nonzero(cells):
                cells[:] = True
                return left, top
        return None
