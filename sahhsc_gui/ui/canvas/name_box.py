"""Renaming a node where it stands on the map."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from sahhsc_gui.model.node_edits import rename_node
from sahhsc_gui.ui.canvas.editor import MapEditor


class NameBox(QLineEdit):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__(editor)
        self._editor = editor
        self._node: str | None = None
        self.setAccessibleName("Name of the node")
        self.hide()
        editor.document.replaced.connect(self._close)

    def open(self, node: int) -> None:
        editor, problem = self._editor, self._editor.document.problem
        editor.bring_into_view([node])
        x, y = editor.node_pixels[node]
        self._node = problem.ids[node]
        self.setText(problem.names[node])
        self.setPlaceholderText(problem.title(node))
        self.resize(170, self.sizeHint().height())
        left = min(int(x) + 16, editor.width() - self.width())
        self.move(left, max(0, min(int(y) - self.height() // 2, editor.height() - self.height())))
        self.selectAll()
        self.show()
        self.setFocus()

    def _close(self) -> None:
        self._node = None
        if self.hasFocus():
            self._editor.setFocus()
        self.hide()

    def _commit(self) -> None:
        document = self._editor.document
        node = document.problem.index.get(self._node or "")
        self._close()
        if node is not None:
            document.edit_problem("Rename node", rename_node(document.problem, node, self.text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._commit()
        else:
            super().keyPressEvent(event)
        # The map must not take an arrow key for a move.
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._commit()
