"""What can be done to the selected nodes, for the menu bar and the map's context menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from sahhsc_gui.maps.drawing import CENTRAL, HUB, NODE
from sahhsc_gui.model import network_edits
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Site
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.canvas.name_box import NameBox
from sahhsc_gui.ui.plain_text import menu_text

_SITE_WORDS: dict[Site, str] = {"may": "&May Be", "must": "M&ust Be", "never": "&Never"}
_MOST_PARENTS = 30


class NodeActions(QObject):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__(editor)
        self._editor, self._document = editor, editor.document
        self.name_box = NameBox(editor)
        self.add = action(
            self, "Add N&ode", self._attempt(editor.add_node), "Insert", icon="plus-circle-outline"
        )
        self.rename = action(self, "Re&name", self._rename, "F2", icon="rename-box")
        self.duplicate = action(
            self, "Dupl&icate", self._attempt(editor.duplicate), "Ctrl+D", icon="content-duplicate"
        )
        self.delete = action(self, "&Delete", editor.delete, icon="trash-can-outline")
        self.promote = action(
            self, "&Promote", self._attempt(self._promote), "P", icon="arrow-up-bold-outline"
        )
        self.demote = action(
            self, "D&emote", self._attempt(self._demote), "Shift+P", icon="arrow-down-bold-outline"
        )
        self.link_menu = QMenu("&Link To", editor)
        self.link_menu.aboutToShow.connect(self._list_parents)
        self.site_actions: dict[tuple[str, Site], QAction] = {}
        self.hub_menu = self._site_menu("&Hub Site", "hub", "a Hub")
        self.central_menu = self._site_menu("&Central Hub Site", "central", "a Central Hub")
        # In the tables these keys type or edit.
        for each in (self.add, self.rename, self.duplicate, self.promote, self.demote):
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            editor.addAction(each)
        editor.rename_requested.connect(self._rename)
        self._document.changed.connect(self._refresh)
        self._document.selection_changed.connect(self._refresh)
        self._refresh()

    @property
    def network_entries(self) -> list[QAction | QMenu | None]:
        return [self.hub_menu, self.central_menu, None, self.promote, self.demote, self.link_menu]

    def _site_menu(self, title: str, level: str, role: str) -> QMenu:
        menu, group = QMenu(title, self._editor), QActionGroup(self)
        for site, words in _SITE_WORDS.items():
            choice = action(group, f"{words} {role}", partial(self._set_site, level, site))
            choice.setCheckable(True)
            menu.addAction(choice)
            self.site_actions[level, site] = choice
        return menu

    def _attempt(self, edit: Callable[[], None]) -> Callable[[], None]:
        def attempt() -> None:
            try:
                edit()
            except InputError as error:
                self._editor.refused.emit(str(error))

        return attempt

    def _roles(self) -> dict[int, int]:
        """Of the selected nodes, in the document's network: the map may show a solve's."""
        network = self._document.network
        hubs, centrals = (set(network.hubs), set(network.central_hubs)) if network else (set(), set())
        nodes = self._document.selected_nodes
        return {node: CENTRAL if node in centrals else HUB if node in hubs else NODE for node in nodes}

    def _refresh(self) -> None:
        problem, network, nodes = self._document.problem, self._document.network, self._roles()
        roles = set(nodes.values())
        role = next(iter(roles)) if len(roles) == 1 else -1
        self.rename.setEnabled(len(nodes) == 1)
        for each in (self.duplicate, self.delete, self.hub_menu.menuAction(), self.central_menu.menuAction()):
            each.setEnabled(bool(nodes))
        self.promote.setEnabled(bool(roles - {CENTRAL}))
        self.demote.setEnabled(bool(roles - {NODE}))
        self.link_menu.menuAction().setEnabled(bool(network) and role in (NODE, HUB))
        higher = {NODE: " to Hub" if network else " to Central Hub", HUB: " to Central Hub"}
        lower = {HUB: " to Node", CENTRAL: " to Hub"}
        if problem.parameters.levels == 2:
            higher, lower = {NODE: " to Hub"}, {HUB: " to Node", CENTRAL: " to Node"}
        self.promote.setText("&Promote" + higher.get(role, ""))
        self.demote.setText("D&emote" + lower.get(role, ""))
        for (level, site), choice in self.site_actions.items():
            sites = problem.hub_sites if level == "hub" else problem.central_sites
            choice.setChecked({sites[node] for node in nodes} == {site})

    def _rename(self) -> None:
        self.name_box.open(self._document.selected_nodes[0])

    def _set_site(self, level: str, site: Site) -> None:
        problem = self._document.problem.with_sites(self._document.selected_nodes, **{level: site})
        self._document.edit_problem("Change site setting", problem)

    def _promote(self) -> None:
        problem, network = self._document.problem, self._document.network
        for node in self._document.selected_nodes:
            network = network_edits.promote(problem, network, node)
        self._document.edit_network("Promote", network)

    def _demote(self) -> None:
        problem, network = self._document.problem, self._document.network
        for node, role in self._roles().items():
            if network and role != NODE:
                network = network_edits.demote(problem, network, node)
        self._document.edit_network("Demote", network)

    def _list_parents(self) -> None:
        self.link_menu.clear()
        problem, network, nodes = (
            self._document.problem,
            self._document.network,
            self._document.selected_nodes,
        )
        if not network or not nodes:
            return
        times = problem.times[nodes].max(axis=0)
        parent_of = network.central_of if nodes[0] in network.hubs else network.hub_of
        parents = sorted(network_edits.possible_parents(network, nodes[0]), key=lambda parent: times[parent])
        for parent in parents[:_MOST_PARENTS]:
            time = amount(times[parent], problem.units.time, 3)
            text = f"{menu_text(problem.title(parent))}\t{menu_text(time)}"
            choice = action(self.link_menu, text, self._attempt(partial(self._link, parent)))
            choice.setCheckable(True)
            choice.setChecked(all(parent_of[node] == parent for node in nodes))
            self.link_menu.addAction(choice)

    def _link(self, parent: int) -> None:
        if network := self._document.network:
            for node in self._document.selected_nodes:
                network = network_edits.relink(network, node, parent)
            self._document.edit_network("Change link", network)
