"""The map of the open document, with the tools that edit it."""

from enum import Enum
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.maps.drawing import CENTRAL
from sahhsc_gui.model import node_edits
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted, isolated
from sahhsc_gui.ui.canvas.edit_gestures import MoveNodes, Relink
from sahhsc_gui.ui.canvas.frame import as_array
from sahhsc_gui.ui.canvas.gestures import Gesture, Pan, SelectBox, SelectLasso
from sahhsc_gui.ui.canvas.layers import LINK_LAYERS
from sahhsc_gui.ui.canvas.naming import suggested_name
from sahhsc_gui.ui.canvas.view import ARROWS, MapView
from sahhsc_gui.ui.document import Document

_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_FEW_NODES = 8


class Tool(Enum):
    """Each value is the tool's hint."""

    SELECT = (
        "Drag a node to move it, a link to change it, the map to pan. Shift+click two nodes for their route."
    )
    BOX = "Drag a box about the nodes to select. Shift adds to the selection."
    LASSO = "Draw a loop about the nodes to select. Shift adds to the selection."
    ADD = "Click to add a node. Press F5 to solve, or Esc to go back to selecting."
    LINK = "Drag from a node to its new hub, or from a hub to its new central hub."


class MapEditor(MapView):
    tool_changed = Signal(Tool)
    menu_requested = Signal(QPoint)
    rename_requested = Signal()
    refused = Signal(str)
    said = Signal(str)
    """What an edit did beyond the obvious."""
    changes_switched = Signal(bool)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.tool = Tool.SELECT
        self.changes_shown = False
        """Against the project's baseline."""
        self._previewing = False
        self.setAccessibleDescription(
            "Page Down and Page Up step through the nodes; the arrow keys move them."
        )
        document.changed.connect(self._follow)
        document.replaced.connect(self._start_over)
        document.selection_changed.connect(self._follow_selection)
        self._start_over()

    # Following the document

    def _follow(self) -> None:
        if not self._previewing:
            # A gesture rests on the state that it began in.
            self.gesture = None
        before = self.drawing.problem.size
        self.show_network(self.document.problem, self.document.evaluation)
        self._follow_selection()
        self.show_changes(self.changes_shown)
        if not before and self.document.problem.size > 1:
            # They were pasted or imported, so the view was not chosen for them.
            self.set_tool(Tool.SELECT)
            self.fit()
        if not self.document.problem.size:
            typing = "type a town into the box above, " if self.document.problem.space == "geographic" else ""
            others = f"Or {typing}drop your own files here, or open one of the Examples."
            self.empty_hint = ("Click to add your first node", others)
            self.set_tool(Tool.ADD)

    def _follow_selection(self) -> None:
        self.pick(self.document.selected_nodes)

    def _start_over(self) -> None:
        self.set_tool(Tool.SELECT)
        self.show_changes(False)
        self._follow()
        self.recolour()
        self.mark([])
        self.fit()

    def show_progress(self, evaluation: Evaluation | None) -> None:
        """Show a network for the document's problem that is not yet the document's."""
        if not self.gesture:
            self.show_network(self.document.problem, evaluation)

    def preview(self, project: Project) -> None:
        self._previewing = True
        try:
            self.document.preview(project)
        finally:
            self._previewing = False

    # Commands

    def set_tool(self, tool: Tool) -> None:
        self.cancel_gesture()
        self.tool = tool
        self.hover(None)
        self.tool_changed.emit(tool)

    def show_changes(self, shown: bool) -> None:
        """Point out what differs from the baseline. It goes off when there is none."""
        baseline = self.document.project.baseline if shown else None
        self.compare_with(baseline)
        if bool(baseline) != self.changes_shown:
            self.changes_shown = bool(baseline)
            self.changes_switched.emit(self.changes_shown)

    def add_node(self, point: QPointF | None = None) -> None:
        """At a pixel, or in the first free spot from the middle of the view. It takes a near town's name."""
        if point is None:
            point = QPointF(self.rect().center())
            while self.node_at(point) is not None:
                point += QPointF(24, 0)
        position = self.positions_at(as_array(point))
        self._add(position, *suggested_name(self.drawing, position, self.frame.scale))

    def add_town(self, name: str, position: tuple[float, float]) -> None:
        self._add(np.array(position), name, f"Added {isolated(name)}.")
        # The first towns of a list choose the view; later ones change it only to be seen.
        if self.document.problem.size <= _FEW_NODES or not self.frame.holds(self.node_pixels[-1:], -20).all():
            self.fit()

    def _add(self, position: Floats, name: str, remark: str) -> None:
        try:
            problem = node_edits.add_node(self.document.problem, position)
        except InputError as error:
            self.refused.emit(str(error))
            return
        node = problem.size - 1
        made_up = "Its flows are made up until you replace them." if node else ""
        self._edit_nodes("Add node", node_edits.rename_node(problem, node, name), remark, made_up)
        self.document.select([node])

    def duplicate(self) -> None:
        problem, nodes = self.document.problem, self.document.selected_nodes
        copied = node_edits.duplicate_nodes(problem, nodes, self.positions_at(self.node_pixels[nodes] + 18))
        self._edit_nodes(f"Duplicate {counted(len(nodes), 'node')}", copied)
        self.document.select(range(problem.size, copied.size))

    def delete(self) -> None:
        if nodes := self.document.selected_nodes:
            problem = node_edits.delete_nodes(self.document.problem, nodes)
            self._edit_nodes(f"Delete {counted(len(nodes), 'node')}", problem)

    def move_nodes(self, count: int, problem: Problem) -> None:
        """`problem` has them in their new places."""
        stale = problem.space != "schematic" and not problem.given.keys().isdisjoint(("times", "distances"))
        remark = "Times and distances that were given stay as they are." if stale else ""
        self._edit_nodes(f"Move {counted(count, 'node')}", problem, remark)

    def _edit_nodes(self, text: str, problem: Problem, *remarks: str) -> None:
        scenarios = len(self.document.project.scenarios)
        self.document.edit_problem(text, problem)
        shared = f"This is for all {scenarios} scenarios: they share their nodes." if scenarios > 1 else ""
        if sentences := " ".join(filter(None, [*remarks, shared])):
            self.said.emit(sentences)

    def select_all(self) -> None:
        self.document.select(range(self.document.problem.size))

    def copy(self) -> None:
        QGuiApplication.clipboard().setPixmap(self.viewport().grab())

    def show_nodes(self, nodes: list[int]) -> None:
        self.document.select(nodes)
        if nodes:
            self.bring_into_view(nodes)

    def show_slowest_route(self) -> None:
        if figures := self.drawing.evaluation:
            route = figures.slowest_route
            self.document.select([route.origin, route.destination])
            self.bring_into_view([route.origin, *(leg.end for leg in route.legs)])

    # The pointer

    @property
    def _links_editable(self) -> bool:
        shown = (self.highlights or self).drawing.evaluation
        return shown is not None and shown is self.document.evaluation

    def link_at(self, point: QPointF) -> int | None:
        """The node whose spoke, or the hub whose link, lies under the point."""
        nearest, owner = 5.0, None
        for level, links in self.drawing.links.items():
            if level != "backbone" and len(links.starts) and LINK_LAYERS[level] in self.layers:
                paths = self.frame.to_pixels(links.paths) - as_array(point)
                starts, steps = paths[:, :-1], np.diff(paths, axis=1)
                along = -(starts * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=2), 1e-9)
                gaps = np.linalg.norm(starts + steps * along.clip(0, 1)[..., None], axis=2).min(axis=1)
                if gaps.min() < nearest:
                    nearest, owner = gaps.min(), int(links.starts[gaps.argmin()])
        return owner if self._links_editable else None

    def gesture_for(self, event: QMouseEvent) -> Gesture | None:
        if event.button() != Qt.MouseButton.LeftButton:
            return super().gesture_for(event)
        point, document = event.position(), self.document
        node, selected = self.node_at(point), document.selected_nodes
        extend = bool(event.modifiers() & _EXTENDING)
        if node is not None and extend:
            document.select([n for n in selected if n != node] if node in selected else [*selected, node])
            return None
        if node is not None and self.tool == Tool.LINK:
            if self._links_editable and self.drawing.roles[node] != CENTRAL:
                return Relink(self, point, node)
            document.select([node])
            return None
        if node is not None:
            return MoveNodes(self, point, node)
        if extend or self.tool in (Tool.BOX, Tool.LASSO):
            kind = SelectLasso if self.tool == Tool.LASSO else SelectBox
            return kind(self, point, lambda nodes: document.select([*selected, *nodes] if extend else nodes))
        if self.tool == Tool.ADD:
            return Pan(self, point, partial(self.add_node, point))
        if (owner := self.link_at(point)) is not None:
            return Relink(self, point, owner)
        return Pan(self, point, partial(document.select, []))

    def hover(self, point: QPointF | None) -> None:
        super().hover(point)
        shape = Qt.CursorShape.ArrowCursor
        if self.hovered is not None:
            shape = Qt.CursorShape.PointingHandCursor
        elif self.tool in (Tool.ADD, Tool.BOX, Tool.LASSO):
            shape = Qt.CursorShape.CrossCursor
        elif point is not None and self.link_at(point) is not None:
            shape = Qt.CursorShape.OpenHandCursor
        self.viewport().setCursor(shape)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() or self.tool != Tool.SELECT:
            super().mouseDoubleClickEvent(event)
        elif (node := self.node_at(event.position())) is None:
            self.add_node(event.position())
        else:
            self.document.select([node])
            self.rename_requested.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point, selected = event.pos(), self.document.selected_nodes
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            node = self.node_at(QPointF(point))
            if node not in selected:
                self.document.select([] if node is None else [node])
        elif selected:
            self.bring_into_view(selected[-1:])
            point = QPointF(*self.node_pixels[selected[-1]]).toPoint()
        self.menu_requested.emit(point)

    # The keyboard

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, nodes, problem = event.key(), self.document.selected_nodes, self.document.problem
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self.gesture:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Escape:
            self.end_outage()
            self.document.select([])
            self.set_tool(Tool.SELECT)
        elif key in ARROWS and nodes:
            pixels = self.node_pixels[nodes] + np.array(ARROWS[key]) * (20 if shift else 2)
            moved = node_edits.move_nodes(problem, nodes, self.positions_at(pixels))
            self.move_nodes(len(nodes), moved)
        elif key in (Qt.Key.Key_PageDown, Qt.Key.Key_PageUp) and problem.size:
            node = (nodes[-1] + (1 if key == Qt.Key.Key_PageDown else -1)) % problem.size if nodes else 0
            self.show_nodes([*nodes[:1], node] if shift else [node])
            self.hovered = node
        else:
            super().keyPressEvent(event)
