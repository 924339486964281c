"""The map's tools, zoom and layers as actions, and its context menu."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent
from PySide6.QtWidgets import QMenu

from sahhsc_gui.ui.actions import Key, action, fill
from sahhsc_gui.ui.canvas.editor import MapEditor, Tool
from sahhsc_gui.ui.canvas.layers import DEFAULT_LAYERS, Layer
from sahhsc_gui.ui.canvas.node_actions import NodeActions
from sahhsc_gui.ui.canvas.search_box import SearchBox
from sahhsc_gui.ui.storage import settings
from sahhsc_gui.ui.theme import set_icon

_TOOLS = {
    Tool.SELECT: ("&Select", "V", "cursor-default-outline"),
    Tool.BOX: ("&Box", "B", "select-drag"),
    Tool.LASSO: ("&Lasso", "L", "lasso"),
    Tool.ADD: ("Add &Nodes", "N", "map-marker-plus-outline"),
    Tool.LINK: ("Relin&k", "K", "vector-line"),
}


class MapActions(QObject):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__(editor)
        self._editor = editor
        self.nodes = NodeActions(editor)
        self.search_box = SearchBox(editor)
        self.find = action(self, "&Find or Add a Town", self.search_box.open, "Ctrl+K", icon="magnify")
        group = QActionGroup(self)
        self.tools = {tool: self._tool_action(tool, group) for tool in Tool}
        self.fit = action(
            self, "&Fit", editor.fit, "Ctrl+0", icon="fit-to-screen-outline", tip="Show the whole network"
        )
        self.zoom_in = action(
            self, "Zoom &In", partial(editor.zoom, 1.5), Key.ZoomIn, "Ctrl+=", icon="magnify-plus-outline"
        )
        self.zoom_out = action(
            self, "Zoom &Out", partial(editor.zoom, 1 / 1.5), Key.ZoomOut, icon="magnify-minus-outline"
        )
        self.slowest = action(
            self, "Slowest &Route", editor.show_slowest_route, "Ctrl+R",
            icon="timer-sand", tip="Light the route that takes longest",
        )  # fmt: skip
        self.layers_menu = QMenu("&Layers", editor)
        set_icon(self.layers_menu.menuAction(), "layers-outline")
        self.layers = {layer: self._layer_action(layer) for layer in Layer}
        self._show_layers()
        self.changes = action(
            self, "Changes from &today's network", lambda: editor.show_changes(not editor.changes_shown)
        )
        self.changes.setCheckable(True)
        fill(self.layers_menu, [None, self.changes])
        editor.changes_switched.connect(self.changes.setChecked)
        editor.tool_changed.connect(self._refresh)
        editor.document.changed.connect(self._refresh)
        editor.menu_requested.connect(self._open_menu)
        self._refresh()

    def _tool_action(self, tool: Tool, group: QActionGroup) -> QAction:
        text, key, icon = _TOOLS[tool]
        choice = action(group, text, partial(self._take_tool, tool), key, icon=icon, tip=tool.value)
        choice.setCheckable(True)
        choice.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._editor.addAction(choice)
        return choice

    def _take_tool(self, tool: Tool) -> None:
        self._editor.set_tool(tool)
        self._editor.setFocus()

    def _layer_action(self, layer: Layer) -> QAction:
        switch = action(self, layer.value, partial(self._switch_layer, layer))
        switch.setCheckable(True)
        switch.setChecked(bool(settings().value(f"layers/{layer.name}", layer in DEFAULT_LAYERS, bool)))
        self.layers_menu.addAction(switch)
        return switch

    def _switch_layer(self, layer: Layer) -> None:
        settings().setValue(f"layers/{layer.name}", self.layers[layer].isChecked())
        self._show_layers()

    def _show_layers(self) -> None:
        self._editor.set_layers([layer for layer, switch in self.layers.items() if switch.isChecked()])

    def _refresh(self) -> None:
        document = self._editor.document
        self.tools[self._editor.tool].setChecked(True)
        self.tools[Tool.LINK].setEnabled(document.network is not None)
        self.changes.setEnabled(bool(document.network and document.project.baseline))
        self.slowest.setEnabled(document.network is not None and document.problem.size > 1)

    def _open_menu(self, point: QPoint) -> None:
        editor, nodes = self._editor, self.nodes
        menu = QMenu(editor)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if editor.document.selection:
            fill(menu, [nodes.rename, nodes.duplicate, nodes.delete, None, *nodes.network_entries])
        else:
            add = partial(editor.add_node, QPointF(point))
            here = action(menu, "&Add Node Here", add, icon="plus-circle-outline")
            fill(menu, [here, None, self.fit, self.slowest, self.layers_menu])
        for each in (menu, *(QMenu.menuInAction(entry) for entry in menu.actions())):
            if each:
                each.installEventFilter(self)
        menu.popup(editor.mapToGlobal(point))

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        # The map keeps the focus under its menu, and its tools' keys would take the menu's letters.
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and not event.modifiers() and event.text().isalpha():
            event.accept()
            return True
        return False
