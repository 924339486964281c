"""From map coordinates to the pixels of a view."""

from dataclasses import dataclass

import numpy as np
from pyqtgraph.functions import arrayToQPath, create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from sahhsc_gui.maps.projection import Bounds
from sahhsc_gui.model.arrays import Flags, Floats


@dataclass(frozen=True)
class Frame:
    left: float
    top: float
    scale: float
    """Pixels to a map unit."""
    width: int
    height: int
    pixel_ratio: float

    @property
    def bounds(self) -> Bounds:
        return self.left, self.top - self.height / self.scale, self.left + self.width / self.scale, self.top

    def to_pixels(self, points: Floats) -> Floats:
        return (points - (self.left, self.top)) * (self.scale, -self.scale)

    def to_map(self, pixels: Floats) -> Floats:
        return pixels / np.array([self.scale, -self.scale]) + np.array([self.left, self.top])

    def holds(self, pixels: Floats, margin: float = 0.0) -> Flags:
        inside = (pixels >= -margin) & (pixels <= (self.width + margin, self.height + margin))
        return inside[:, 0] & inside[:, 1]


def polygon(pixels: Floats) -> QPolygonF:
    shape = create_qpolygonf(len(pixels))
    ndarray_from_qpolygonf(shape)[:] = pixels
    return shape


def separate_lines(pixels: Floats) -> QPainterPath:
    """From an array with the shape (lines, points, 2)."""
    joined = np.ones(pixels.shape[:2], dtype=bool)
    joined[:, -1] = False
    return arrayToQPath(*pixels.reshape(-1, 2).T, connect=joined.ravel(), finiteCheck=False)


def as_array(point: QPointF) -> Floats:
    return np.array([point.x(), point.y()])
