"""Gestures that edit the document: each is a preview until it is dropped, and then one undo step."""

from typing import Protocol

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from sahhsc_gui.model.network_edits import possible_parents, relink
from sahhsc_gui.model.node_edits import move_nodes
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount, amount_up
from sahhsc_gui.ui.canvas.cards import Card, load_text
from sahhsc_gui.ui.canvas.frame import as_array
from sahhsc_gui.ui.canvas.gestures import Gesture, Surface
from sahhsc_gui.ui.canvas.overlays import Overlays
from sahhsc_gui.ui.canvas.sprites import pen
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.theme import map_palette

_SNAP_PIXELS = 30


class Editor(Surface, Protocol):
    """What these gestures need of the map."""

    document: Document

    def preview(self, project: Project) -> None: ...

    def move_nodes(self, count: int, problem: Problem) -> None: ...


class NodeGesture(Gesture):
    def __init__(self, editor: Editor, start: QPointF, node: int) -> None:
        super().__init__(editor, start)
        self.editor, self.document, self.node = editor, editor.document, node
        self.before = editor.document.project

    def click(self) -> None:
        self.document.select([self.node])

    def cancel(self) -> None:
        self.document.cancel_preview()


class MoveNodes(NodeGesture):
    def __init__(self, editor: Editor, start: QPointF, node: int) -> None:
        super().__init__(editor, start, node)
        if node not in self.document.selected_nodes:
            self.document.select([node])
        self._nodes = self.document.selected_nodes
        # In map units, so that zooming during the drag does no harm.
        self._offsets = editor.drawing.points[self._nodes] - editor.frame.to_map(as_array(start))

    def drag(self, step: QPointF) -> None:
        frame = self.view.frame
        pixels = frame.to_pixels(frame.to_map(as_array(self.point)) + self._offsets)
        problem = move_nodes(self.before.problem, self._nodes, self.view.positions_at(pixels))
        self.editor.preview(self.before.with_edit(problem))

    def drop(self) -> None:
        self.editor.move_nodes(len(self._nodes), self.document.problem)


class Relink(NodeGesture):
    """Drags the upper end of a node's spoke, or of a hub's link."""

    def __init__(self, editor: Editor, start: QPointF, node: int) -> None:
        super().__init__(editor, start, node)
        assert self.document.evaluation
        self._network, self._cost = self.document.evaluation.network, self.document.evaluation.cost.total
        self._parents = list(possible_parents(self._network, node))
        self._is_hub = node in self._network.hubs
        self._target: int | None = None

    def drag(self, step: QPointF) -> None:
        gaps = np.linalg.norm(self.view.node_pixels[self._parents] - as_array(self.point), axis=1)
        target = self._parents[gaps.argmin()] if gaps.min() < _SNAP_PIXELS else None
        if target != self._target:
            self._target = target
            network = self._network if target is None else relink(self._network, self.node, target)
            self.editor.preview(self.before.with_network(network))

    def drop(self) -> None:
        self.document.edit("Change link", self.document.project)

    def paint(self, painter: QPainter, overlays: Overlays) -> None:
        if not self.dragging:
            return
        pixels, accent = self.view.node_pixels, map_palette().accent
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for parent in self._parents:
            painter.setPen(pen(accent, 2.5) if parent == self._target else pen(accent, 1, 0.8))
            painter.drawEllipse(QPointF(*pixels[parent]), 16, 16)
        if self._target is None:
            painter.setPen(pen(accent, 2, 1, (2, 3)))
            painter.drawLine(QLineF(QPointF(*pixels[self.node]), self.point))
            overlays.card(self._card(), self.point)
        else:
            overlays.card(self._card(), pixels[[*self._parents, *[self.node, self._target] * 10]])

    def _card(self) -> Card:
        figures, target = self.document.evaluation, self._target
        if target is None or figures is None:
            return Card("Drop on a central hub" if self._is_hub else "Drop on a hub")
        problem, units = figures.problem, figures.problem.units
        loads, capacities = (
            (figures.central_load, problem.central_capacity)
            if self._is_hub
            else (figures.hub_load, problem.hub_capacity)
        )
        change = figures.cost.total - self._cost
        rows = (
            ("Cost", ("+" if change > 0 else "") + amount(change, units.cost) if change else "unchanged"),
            ("Load", load_text(loads[target], capacities[target], units.flow)),
            ("Slowest delivery", amount_up(figures.max_delivery_time, units.time)),
        )
        warning = " ".join(violation.text for violation in figures.violations[:1])
        return Card(f"{problem.named(self.node)} → {problem.named(target)}", rows, warning)
