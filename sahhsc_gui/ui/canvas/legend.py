"""What the legend lists."""

from collections.abc import Collection

from PySide6.QtGui import QPen, QPixmap

from sahhsc_gui.maps.drawing import CENTRAL, HUB, NODE, Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS
from sahhsc_gui.ui.canvas.layers import Layer
from sahhsc_gui.ui.canvas.sprites import dashed_pen, pen, ring, sign_picture, symbol
from sahhsc_gui.ui.theme import map_palette

Entry = tuple[str, QPixmap | QPen]


def legend_entries(
    drawing: Drawing, layers: Collection[Layer], highlights: Highlights | None, marked: bool, ratio: float
) -> list[Entry]:
    palette, two_levels = map_palette(), drawing.problem.parameters.levels == 2
    entries: list[Entry] = [
        (
            "Hub" if role == HUB or two_levels else "Central hub",
            symbol(role, palette.border, palette.ink, ratio, 0.75),
        )
        for role in ((CENTRAL,) if two_levels else (CENTRAL, HUB))
    ]
    entries.append(("Node", symbol(NODE, palette.muted, palette.paper, ratio)))
    if not drawing.problem.may_be_hub.all():
        entries.append(("Never a hub", symbol(NODE, palette.paper, palette.muted, ratio)))
    if highlights:
        entries += [
            (sign.title, sign_picture(sign, palette, ratio, 1 if sign.disc else 0.45))
            for sign in highlights.sign_keys
        ]
        entries += [
            (key.title, dashed_pen(palette.muted, key.width, key.opacity, key.dashes))
            for key in highlights.line_keys
        ]
    elif drawing.evaluation:
        entries += _lines(drawing, layers)
    if Layer.LARGEST_FLOWS in layers:
        entries.append(("Large flow", pen(palette.accent, 6, 0.3)))
    if drawing.broken or marked:
        entries.append(("Breaks a limit", ring(palette.broken, ratio)))
    return entries


def _lines(drawing: Drawing, layers: Collection[Layer]) -> list[Entry]:
    palette, shown = map_palette(), set(layers)
    if drawing.problem.parameters.levels == 2:
        shown -= {Layer.HUB_LINKS, Layer.CENTRAL_RADII}
    radius = "Hub radius"
    if drawing.crowded and Layer.ALL_RADII not in shown:
        radius = "Radius, on hover"
        shown -= {Layer.CENTRAL_RADII}
    lines = (
        (Layer.BACKBONE, "Backbone", pen(palette.backbone, LINK_WIDTHS["backbone"], 0.8)),
        (Layer.HUB_LINKS, "Hub link", pen(palette.muted, LINK_WIDTHS["hub_link"])),
        (Layer.SPOKES, "Spoke", pen(palette.muted, LINK_WIDTHS["spoke"])),
        (Layer.CENTRAL_RADII, "Central radius", pen(palette.muted, 1, 1, CENTRAL_DASHES)),
        (Layer.HUB_RADII, radius, pen(palette.muted, 1, 1, HUB_DASHES)),
    )
    return [(text, line) for layer, text, line in lines if layer in shown]
