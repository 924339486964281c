"""The box on the map that finds a node, or adds a town, by its name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from threading import Thread

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem

from sahhsc_gui import places
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.places.searching import kilometres
from sahhsc_gui.places.towns import ALL, LARGE, gazetteer, is_read
from sahhsc_gui.ui.actions import Key
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.theme import colours, icon, set_icon

_MARGIN, _WIDTH = 8, 190
_MOST_NODES, _MOST_TOWNS = 5, 6
_POLL_MILLISECONDS = 50
_SAME_TOWN_KM = 2
_STYLE = """
QListView {{ border: 1px solid {line}; border-radius: 5px; }}
QListView::item {{ padding: 3px; border-radius: 4px; }}
QListView::item:selected {{ background: {lit}; color: {text}; }}
"""


@dataclass(frozen=True)
class Offer:
    text: str
    icon: str
    take: Callable[[], object] | None = None
    """None for a line that only informs."""


def matching_nodes(problem: Problem, text: str) -> list[int]:
    """By name or id, without regard to case or accents: whole matches first, then starts, then parts."""
    key = places.folded(text)

    def rank(node: int) -> int:
        names = places.folded(problem.names[node]), places.folded(problem.ids[node])
        tests = (key in names, names[0].startswith(key), key in names[0] or names[1].startswith(key), True)
        return tests.index(True)

    ranked = sorted((rank(node), node) for node in range(problem.size)) if key else []
    return [node for quality, node in ranked if quality < 3]


class SearchBox(QLineEdit):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__(editor)
        self._editor, self._document = editor, editor.document
        self._offers: list[Offer] = []
        self._wanted = LARGE
        """The list of towns to search. The long one is read only when it is needed."""
        self._reader: Thread | None = None
        self._entered = False
        """Enter came before the towns were read."""
        self._poll = Delay(self, _POLL_MILLISECONDS, self._await_towns)
        self.choices = QListWidget(editor)
        self.choices.setAccessibleName("Nodes and towns found")
        self.choices.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.choices.setFocusProxy(self)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices.setSpacing(2)
        self.choices.setIconSize(QSize(16, 16))
        self.choices.itemClicked.connect(self._take)
        self.choices.hide()
        set_icon(self.addAction(icon("magnify"), self.ActionPosition.LeadingPosition), "magnify")
        self.setAccessibleName("Find a node, or add a town")
        self.setGeometry(_MARGIN, _MARGIN, _WIDTH, self.sizeHint().height())
        editor.corner_widget = self
        self.textEdited.connect(self._typed)
        self._document.changed.connect(self._follow)
        self._document.replaced.connect(self._close)
        self._follow()

    def open(self) -> None:
        self.setFocus()
        self.selectAll()

    @property
    def _adds_towns(self) -> bool:
        return self._document.problem.space == "geographic"

    def _follow(self) -> None:
        self.setPlaceholderText("Find or add a town" if self._adds_towns else "Find a node")
        if self.choices.isVisible():
            self._list()

    # Reading the towns

    def _read(self, least: int) -> None:
        self._wanted = least
        if not is_read(least) and not self._poll.isActive():
            # A plain thread, which touches no widget: nobody has to wait for it when the window is closed.
            self._reader = Thread(target=gazetteer, args=(least,), daemon=True)
            self._reader.start()
            self._poll.start()

    def _await_towns(self) -> None:
        if self._reader and self._reader.is_alive():
            self._poll.start()
        elif self.hasFocus():
            self._list()
            if self._entered and not self._poll.isActive():
                self._entered = False
                self._take()

    def _read_small_towns(self) -> None:
        self._read(ALL)
        self._list()

    # What is offered

    def _typed(self) -> None:
        self._entered = False
        self._list()

    def _list(self) -> None:
        problem, text = self._document.problem, self.text().strip()
        nodes = matching_nodes(problem, text)[:_MOST_NODES]
        offers = [Offer(problem.title(n), "crosshairs-gps", partial(self._show_node, n)) for n in nodes]
        if self._adds_towns and places.folded(text):
            offers += self._town_offers(text, nodes)
        self._offers = offers or [Offer("Nothing has this name", "information-outline")]
        theme = colours()
        self.choices.setStyleSheet(_STYLE.format(line=theme.line, lit=theme.accent_soft, text=theme.text))
        self.choices.clear()
        for offer in self._offers:
            item = QListWidgetItem(icon(offer.icon), offer.text, self.choices)
            if not offer.take:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.choices.setCurrentRow(0 if self._offers[0].take else -1)
        width = max(_WIDTH, min(self.choices.sizeHintForColumn(0) + 16, self._editor.width() - 2 * _MARGIN))
        height = (self.choices.sizeHintForRow(0) + 4) * len(self._offers) + 2 * self.choices.frameWidth()
        self.choices.setGeometry(_MARGIN, self.geometry().bottom() + 3, width, height + 2)
        self.choices.setVisible(bool(text))

    def _town_offers(self, text: str, nodes: list[int]) -> list[Offer]:
        positions, small = self._document.problem.positions, is_read(ALL)
        towns = []
        if small or is_read(LARGE):
            towns = places.search(text, most=_MOST_TOWNS, around=positions, small_towns=small)
            if not towns and not nodes:
                self._wanted = ALL
        offers = [
            Offer(f"Add {places.describe(town)}", "map-marker-plus-outline", partial(self._add, town))
            for town in towns
            if not (kilometres(positions[nodes], town.position) < _SAME_TOWN_KM).any()
        ]
        if small:
            return offers
        self._read(self._wanted)
        if not is_read(self._wanted):
            return [*offers, Offer("Reading the list of towns…", "timer-sand")]
        return [*offers, Offer("Look among smaller towns", "dots-horizontal", self._read_small_towns)]

    # Taking an offer

    def _take(self) -> None:
        row = self.choices.currentRow()
        if self.choices.isVisible() and row >= 0 and (take := self._offers[row].take):
            take()
        else:
            self._entered = self._poll.isActive()

    def _show_node(self, node: int) -> None:
        self._close()
        self._editor.show_nodes([node])

    def _add(self, town: places.Town) -> None:
        """The box keeps the focus, ready for the next town."""
        typed = self.text().partition(",")[0].strip()
        self.clear()
        self.choices.hide()
        self._editor.add_town(places.name_as_typed(town, typed), town.position)

    def _close(self) -> None:
        self.clear()
        self.choices.hide()
        if self.hasFocus():
            self._editor.setFocus()

    # Events

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape:
            self._close()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take()
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.choices.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
        # The map must not take an arrow key for a move.
        event.accept()

    def event(self, event: QEvent) -> bool:
        asked = event.type() == QEvent.Type.ShortcutOverride and not self.text()
        if asked and isinstance(event, QKeyEvent) and event.matches(Key.Undo):
            # An empty box has nothing to undo, so Undo takes back the town that was just added.
            return False
        return super().event(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if self._adds_towns and not is_read(ALL):
            self._read(self._wanted)
        self._list()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._entered = False
        self.choices.hide()
