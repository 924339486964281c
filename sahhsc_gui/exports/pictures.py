"""The map as PNG and PDF. Qt renders the SVG drawing, and needs no display for it."""

import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from sahhsc_gui.exports.map_page import titled_map
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg import FONTS, Svg
from sahhsc_gui.exports.text import one_line

_PIXELS_PER_UNIT = 2
_PAGE_WIDTH_MM = 297


def write_png(subject: Subject, path: Path) -> None:
    _start_qt()
    svg = titled_map(subject)
    image = QImage(svg.width * _PIXELS_PER_UNIT, svg.height * _PIXELS_PER_UNIT, QImage.Format.Format_RGB32)
    _render(svg, image)
    buffer = _memory()
    QImageWriter(buffer, b"png").write(image)
    path.write_bytes(buffer.data().data())


def write_pdf(subject: Subject, path: Path) -> None:
    _start_qt()
    svg = titled_map(subject)
    buffer = _memory()
    writer = QPdfWriter(buffer)
    writer.setTitle(one_line(subject.title))
    writer.setCreator("Hub Designer")
    size = QSizeF(_PAGE_WIDTH_MM, _PAGE_WIDTH_MM * svg.height / svg.width)
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    _render(svg, writer)
    path.write_bytes(buffer.data().data())


def _memory() -> QBuffer:
    """Qt writes to memory, since it would not report a full disk."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def _start_qt() -> None:
    """Fonts need an application. Windows and macOS always have a platform, and no fonts off screen."""
    if not QApplication.instance():
        QApplication(["sahhsc", *([] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"])])


def _render(svg: Svg, device: QPaintDevice) -> None:
    # Qt takes a list of fonts for the name of one, and finds a look-alike of the first by itself.
    text = str(svg).replace(FONTS, FONTS.split(",")[0], 1)
    with QPainter(device) as painter:
        QSvgRenderer(text.encode()).render(painter)
