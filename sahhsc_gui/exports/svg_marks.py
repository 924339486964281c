"""The symbols and lines of an exported map, and its legend."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from sahhsc_gui.exports.svg import Svg, text_width
from sahhsc_gui.maps.drawing import CENTRAL, HUB, NODE, ROLE_NAMES, Drawing
from sahhsc_gui.maps.highlights import Highlights, LineKey
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, RADII, SIGN_WIDTH, Sign
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.model.arrays import Floats

_MARGIN = 16.0


def add_lines(
    svg: Svg, lines: list[Floats], colour: str, width: float, opacity: float, dashes: tuple[float, ...] = ()
) -> None:
    pattern = {"stroke_dasharray": " ".join(f"{dash:g}" for dash in dashes)} if dashes else {}
    svg.path(lines, closed=False, stroke=colour, stroke_width=width, stroke_opacity=opacity, **pattern)


def add_symbol(svg: Svg, role: int, x: float, y: float, fill: str, edge: str, scale: float = 1.0) -> None:
    radius = RADII[role] * scale
    if role == NODE:
        svg.add("circle", cx=x, cy=y, r=radius, fill=fill, stroke=edge, stroke_width=1.3)
        return
    if role == HUB:
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (radius - 0.75)
    else:
        turns = np.arange(6) * np.pi / 3
        corners = np.column_stack([np.sin(turns), np.cos(turns)]) * radius
    svg.path([corners + np.array([x, y])], closed=True, fill=fill, stroke=edge, stroke_width=1.7)


def add_sign(svg: Svg, sign: Sign, x: float, y: float) -> None:
    ink, ground = sign.colours(LIGHT)
    if sign.disc:
        svg.add("circle", cx=x, cy=y, r=sign.disc, fill=ground, stroke=LIGHT.paper)
    svg.path([np.array(line) + np.array([x, y]) for line in sign.lines], stroke=ink, stroke_width=SIGN_WIDTH)


class _Key(NamedTuple):
    title: str
    width: float
    draw: Callable[[Svg, float, float], None]
    """It gets the middle of the key's picture."""


def _symbol_key(title: str, role: int, fill: str, edge: str) -> _Key:
    scale = 1 if role == NODE else 0.8
    return _Key(title, 14, lambda svg, x, y: add_symbol(svg, role, x, y, fill, edge, scale))


def _sign_key(sign: Sign) -> _Key:
    return _Key(sign.title, 14, lambda svg, x, y: add_sign(svg, sign, x, y))


def _line_key(key: LineKey, colour: str = LIGHT.muted) -> _Key:
    def draw(svg: Svg, x: float, y: float) -> None:
        add_lines(svg, [np.array([(x - 12, y), (x + 12, y)])], colour, key.width, key.opacity, key.dashes)

    return _Key(key.title, 24, draw)


def _keys(drawing: Drawing, highlights: Highlights | None) -> Iterator[_Key]:
    """Only of what this map has."""
    for role in (CENTRAL, HUB):
        if role in drawing.roles:
            yield _symbol_key(ROLE_NAMES[role], role, LIGHT.border, LIGHT.ink)
    yield _symbol_key("Node", NODE, LIGHT.muted, LIGHT.paper)
    if not drawing.problem.may_be_hub.all():
        yield _symbol_key("Never a hub", NODE, LIGHT.paper, LIGHT.muted)
    if drawing.broken:
        yield _symbol_key("Breaks a limit", NODE, LIGHT.broken, LIGHT.broken)
    if highlights:
        yield from map(_sign_key, highlights.sign_keys)
        yield from map(_line_key, highlights.line_keys)
        return
    for level, links in reversed(drawing.links.items()):
        if len(links.starts):
            key = LineKey(level.replace("_", " ").capitalize(), LINK_WIDTHS[level])
            yield _line_key(key, LIGHT.backbone if level == "backbone" else LIGHT.muted)
    kinds = {circle.central for circle in drawing.circles()}
    if True in kinds:
        yield _line_key(LineKey("Central radius", 1, dashes=CENTRAL_DASHES))
    if False in kinds:
        yield _line_key(LineKey("Hub radius", 1, dashes=HUB_DASHES))


class Legend:
    """As many rows as it takes, along the lower edge."""

    def __init__(self, drawing: Drawing, highlights: Highlights | None, width: float) -> None:
        self._placed: list[tuple[_Key, float, float]] = []
        x, y = _MARGIN, 17.0
        for key in _keys(drawing, highlights):
            length = key.width + 6 + text_width(key.title, 12)
            if x + length > width - _MARGIN:
                x, y = _MARGIN, y + 22
            self._placed.append((key, x, y))
            x += length + _MARGIN
        self.height = round(y + 17)

    def draw(self, svg: Svg) -> None:
        top = svg.height - self.height
        svg.add("rect", x=0, y=top, width=svg.width, height=self.height, fill="#ffffff")
        for key, x, y in self._placed:
            key.draw(svg, x + key.width / 2, top + y)
            svg.text(key.title, x + key.width + 6, top + y + 4, 12, LIGHT.ink)
