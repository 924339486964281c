"""What a map shows over its ground, from the lowest layer to the highest."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from sahhsc_gui.maps.drawing import Circle, Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.evaluation import Route
from sahhsc_gui.ui.canvas.cards import node_card, route_card
from sahhsc_gui.ui.canvas.frame import Frame
from sahhsc_gui.ui.canvas.gestures import Gesture
from sahhsc_gui.ui.canvas.label_painter import LabelPainter
from sahhsc_gui.ui.canvas.layers import Layer
from sahhsc_gui.ui.canvas.legend import legend_entries
from sahhsc_gui.ui.canvas.network_painter import NetworkPainter
from sahhsc_gui.ui.canvas.overlays import Overlays
from sahhsc_gui.ui.theme import map_palette

_MOST_NAMED = 12


@dataclass(frozen=True)
class Scene:
    frame: Frame
    drawing: Drawing
    settled: Drawing
    """It has the service areas, which may lag behind `drawing`."""
    layers: Collection[Layer]
    highlights: Highlights | None
    picked: Sequence[int]
    marked: Sequence[int]
    hovered: int | None
    route: Route | None
    gesture: Gesture | None
    covered: Sequence[QRectF]
    """What widgets hide of the map."""
    empty_hint: tuple[str, str]

    def paint(self, painter: QPainter) -> None:
        drawing, route, palette = self.drawing, self.route, map_palette()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing)
        labels = LabelPainter(painter, self.frame, drawing, self.highlights)
        network = NetworkPainter(painter, self.frame, drawing, self.highlights)
        overlays = Overlays(painter, self.frame, palette, self.covered)
        self._paint_network(network)
        stops = [route.origin, *(leg.end for leg in route.legs)] if route else []
        card = route_card(drawing.problem, route) if route else None
        covered = list(self.covered)
        if route and card:
            network.symbols()
            covered += network.route(route, late=bool(card.warning))
        network.rings(self.marked, palette.broken, 8)
        network.rings(drawing.broken, palette.broken)
        network.rings(self.picked, palette.accent)
        if self.hovered is not None:
            network.rings([self.hovered], palette.muted, 3, lasting=False)
        network.symbols(only=stops)
        keys = legend_entries(
            drawing, self.layers, self.highlights, bool(self.marked), self.frame.pixel_ratio
        )
        covered.append(overlays.scale_bar(drawing))
        covered.append(overlays.legend(keys) if drawing.problem.size else overlays.hint(*self.empty_hint))
        pixels = self.frame.to_pixels(drawing.points)
        if card:
            # A stop of the route counts for many other nodes.
            covered.append(overlays.card(card, pixels[[*range(drawing.problem.size), *stops * 50]]))
        self._paint_labels(labels, stops, network.reach, covered)
        if self.gesture:
            self.gesture.paint(painter, overlays)
        elif self.hovered is not None:
            overlays.card(node_card(drawing, self.hovered), QPointF(*pixels[self.hovered]))

    def _circles(self, about: Collection[int]) -> list[Circle]:
        if self.highlights:
            return []
        circles = self.drawing.circles(None if Layer.ALL_RADII in self.layers else about)
        return [c for c in circles if (Layer.CENTRAL_RADII if c.central else Layer.HUB_RADII) in self.layers]

    def _paint_network(self, network: NetworkPainter) -> None:
        if Layer.AREAS in self.layers and self.drawing.evaluation:
            network.areas(self.settled.areas)
        network.circles(self._circles([*self.picked, *([] if self.hovered is None else [self.hovered])]))
        if Layer.LARGEST_FLOWS in self.layers:
            network.largest_flows()
        network.links(self.layers)

    def _paint_labels(
        self, labels: LabelPainter, stops: list[int], reach: Floats, covered: list[QRectF]
    ) -> None:
        labels.keep_clear_of(covered)
        first = [*stops, *self.picked[:_MOST_NAMED], *self.marked[:_MOST_NAMED]]
        labels.nodes(first, reach, others=Layer.LABELS in self.layers and not self.route)
        if not self.route:
            labels.circles(self._circles(self.picked))
            if Layer.PLACE_NAMES in self.layers and self.drawing.projection.geographic:
                labels.places()
