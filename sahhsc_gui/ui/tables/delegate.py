"""The editors of cells."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from sahhsc_gui.model.problem import SITES
from sahhsc_gui.ui.tables.base_model import LEFT, RIGHT, Index, TableModel

_State = QStyle.StateFlag
REFUSED = "refused"
"""The property of an editor whose text was not accepted. The theme marks it in red."""


class CellDelegate(QStyledItemDelegate):
    """Numbers are edited as text: a spin box would round them."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A selection only tints its cells, so that heat and italics can still be read."""
        selected, focused = (
            bool(option.state & flag) for flag in (_State.State_Selected, _State.State_HasFocus)
        )
        plain = QStyleOptionViewItem(option)
        plain.state &= ~(_State.State_Selected | _State.State_HasFocus)
        # The view has already painted its own solid selection.
        painter.fillRect(option.rect, option.palette.base())
        super().paint(painter, plain, index)
        accent = option.palette.link().color()
        if focused:
            painter.save()
            painter.setPen(QPen(accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()
        if selected:
            accent.setAlphaF(0.22)
            painter.fillRect(option.rect, accent)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, TableModel)
        if model.field(index.column()).kind == "site":
            choice = QComboBox(parent)
            choice.addItems(SITES)
            choice.activated.connect(self._choose)
            return choice
        editor = QLineEdit(parent)
        editor.setAlignment(RIGHT if model.is_numeric(index.column()) else LEFT)
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Save and Solve act on what is being typed, not on the value before it."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and (event.key() == Qt.Key.Key_F5 or event.matches(QKeySequence.StandardKey.Save))
        ):
            self.commitData.emit(editor)
        return super().eventFilter(editor, event)

    def _choose(self) -> None:
        self.commitData.emit(self.sender())
        self.closeEditor.emit(self.sender())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentText(text)
        # A solve that reports a network must not wipe what is being typed.
        elif isinstance(editor, QLineEdit) and not editor.isModified() and editor.text() != text:
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        # Merely opening a derived cell must not turn it into a given one.
        elif isinstance(editor, QLineEdit) and editor.isModified():
            editor.setProperty(REFUSED, not model.setData(index, editor.text()))
            editor.style().polish(editor)
