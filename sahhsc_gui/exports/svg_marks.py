"""The symbols and lines of an exported map, and its legend."""

import numpy as np

from sahhsc_gui.exports.svg import Svg, text_width
from sahhsc_gui.maps.drawing import CENTRAL, HUB, NODE, Drawing
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, RADII
from sahhsc_gui.maps.palette import LIGHT

LEGEND_HEIGHT = 34


def dash_array(dashes: tuple[float, ...]) -> str:
    return " ".join(f"{dash:g}" for dash in dashes)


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


def add_legend(svg: Svg, drawing: Drawing) -> None:
    """One row along the lower edge, of what this map has."""
    symbols = [("Node", NODE, LIGHT.muted, LIGHT.paper)]
    lines = []
    if drawing.evaluation:
        symbols[:0] = [
            ("Central hub", CENTRAL, LIGHT.border, LIGHT.ink),
            ("Hub", HUB, LIGHT.border, LIGHT.ink),
        ]
        lines = [
            ("Backbone", LIGHT.backbone, LINK_WIDTHS["backbone"], "none"),
            ("Hub link", LIGHT.muted, LINK_WIDTHS["hub_link"], "none"),
            ("Spoke", LIGHT.muted, LINK_WIDTHS["spoke"], "none"),
            ("Central radius", LIGHT.muted, 1, dash_array(CENTRAL_DASHES)),
            ("Hub radius", LIGHT.muted, 1, dash_array(HUB_DASHES)),
        ]
    if not drawing.problem.may_be_hub.all():
        symbols.append(("Never a hub", NODE, LIGHT.paper, LIGHT.muted))
    if drawing.broken:
        symbols.append(("Breaks a limit", NODE, LIGHT.broken, LIGHT.broken))
    svg.add("rect", x=0, y=svg.height - LEGEND_HEIGHT, width=svg.width, height=LEGEND_HEIGHT, fill="#ffffff")
    x, y = 16.0, svg.height - LEGEND_HEIGHT / 2
    for title, role, fill, edge in symbols:
        add_symbol(svg, role, x + 8, y, fill, edge, 1 if role == NODE else 0.8)
        svg.text(title, x + 20, y + 4, 12, LIGHT.ink)
        x += text_width(title, 12) + 32
    for title, colour, width, dashes in lines:
        svg.path(
            [np.array([(x, y), (x + 24, y)])], stroke=colour, stroke_width=width, stroke_dasharray=dashes
        )
        svg.text(title, x + 31, y + 4, 12, LIGHT.ink)
        x += text_width(title, 12) + 46
