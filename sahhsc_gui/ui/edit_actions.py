"""Undo, Redo, and the commands that go to whichever part has the focus."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QLineEdit, QMainWindow, QWidget

from sahhsc_gui.ui.actions import Key, action
from sahhsc_gui.ui.document import Document

_IN_A_LINE = {"delete": "del_", "select_all": "selectAll"}


class EditActions(QObject):
    """A part takes a command by having a method `copy`, `paste`, `delete` or `select_all`."""

    def __init__(self, document: Document, window: QMainWindow) -> None:
        super().__init__(window)
        self._window, self._stack = window, document.undo_stack
        self.undo = action(self, "&Undo", self._stack.undo, Key.Undo, icon="undo")
        self.redo = action(self, "&Redo", self._stack.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")
        self.copy = action(self, "&Copy", partial(self._send, "copy"), Key.Copy, icon="content-copy")
        self.paste = action(self, "&Paste", partial(self._send, "paste"), Key.Paste, icon="content-paste")
        self.delete = action(
            self, "&Delete", partial(self._send, "delete"), Key.Delete, icon="trash-can-outline"
        )
        # Some desktops count Ctrl+D as Delete, and here it duplicates.
        self.delete.setShortcuts([key for key in self.delete.shortcuts() if key.toString() != "Ctrl+D"])
        self.select_all = action(self, "Select &All", partial(self._send, "select_all"), Key.SelectAll)
        for each, possible in (
            (self.undo, self._stack.canUndoChanged),
            (self.redo, self._stack.canRedoChanged),
        ):
            each.setEnabled(False)
            possible.connect(each.setEnabled)

    def name_steps(self) -> None:
        """For a menu that is about to show. Doing it at each edit would lay the toolbar out again."""
        self.undo.setText(f"&Undo {self._stack.undoText()}".strip())
        self.redo.setText(f"&Redo {self._stack.redoText()}".strip())

    def _send(self, command: str) -> None:
        part: QWidget | None = self._window.focusWidget()
        if isinstance(part, QLineEdit):
            command = _IN_A_LINE.get(command, command)
        while part and not hasattr(part, command):
            part = part.parentWidget()
        if part:
            getattr(part, command)()
        else:
            self._window.statusBar().showMessage("Click the map or a table first.", 5000)
