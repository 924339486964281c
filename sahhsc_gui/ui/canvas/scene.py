"""What a map shows over its ground, from the lowest layer to the highest."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.ui.canvas.cards import node_card, route_card
from sahhsc_gui.ui.canvas.layers import Layer
from sahhsc_gui.ui.canvas.network_painter import NetworkPainter
from sahhsc_gui.ui.canvas.overlays import Overlays
from sahhsc_gui.ui.theme import map_palette

if TYPE_CHECKING:
    from sahhsc_gui.ui.canvas.view import MapView

_MOST_NAMED = 12


def paint_scene(painter: QPainter, view: "MapView", settled: Drawing) -> None:
    """`settled` has the service areas, which may lag behind the view's drawing."""
    frame, palette, drawing, route = view.frame, map_palette(), view.drawing, view.route
    painter.setRenderHints(QPainter.RenderHint.Antialiasing)
    painter.setFont(view.font())
    network = NetworkPainter(painter, frame, drawing, palette, view.layers)
    overlays = Overlays(painter, frame, palette)
    if Layer.AREAS in view.layers and drawing.evaluation:
        network.areas(settled.areas)
    network.circles()
    if Layer.LARGEST_FLOWS in view.layers:
        network.largest_flows()
    network.links()
    named = [*view.picked[:_MOST_NAMED], *view.marked[:_MOST_NAMED]]
    stops = [route.origin, *(leg.end for leg in route.legs)] if route else []
    card = route_card(drawing.problem, route) if route else None
    if route and card:
        network.symbols()
        network.route(route, late=bool(card.warning))
    network.rings(view.marked, palette.broken if view.marks_warn else palette.accent, 8)
    network.rings(drawing.broken, palette.broken)
    network.rings(view.picked, palette.accent)
    if view.hovered is not None:
        network.rings([view.hovered], palette.muted, 3, lasting=False)
    network.symbols(only=stops)
    covered = [overlays.legend(drawing, view.layers), overlays.scale_bar(drawing)]
    if card:
        # A stop of the route counts for many other nodes.
        covered.append(overlays.card(card, view.node_pixels[[*range(drawing.problem.size), *stops * 50]]))
    network.labels(stops + named, covered, others=not route)
    if view.gesture:
        view.gesture.paint(painter, overlays)
    elif view.hovered is not None:
        overlays.card(node_card(drawing, view.hovered), QPointF(*view.node_pixels[view.hovered]))
    if not drawing.problem.size:
        overlays.hint(*view.empty_hint)
