import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit

from sahhsc_gui import Network, Problem, Project
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.tables.dock import TablesWidget
from tests.ui.window.user import PATIENCE, laid_out, push

CONTROL = Qt.KeyboardModifier.ControlModifier


class User:
    """Works the tables with mouse and keys alone."""

    def __init__(self, qtbot, project):
        self.qtbot, self.document = qtbot, Document(project)
        self.tables = TablesWidget(self.document)
        qtbot.addWidget(self.tables)
        self.tables.resize(1366, 260)
        self.tables.show()
        self.focus()

    def focus(self):
        self.tables.activateWindow()
        self.tables.view.setFocus()
        self.qtbot.waitUntil(self.tables.view.hasFocus, timeout=PATIENCE)

    problem = property(lambda self: self.document.problem)
    steps = property(lambda self: self.document.undo_stack.count())
    message = property(lambda self: self.tables.message.text() if self.tables.message.isVisible() else "")

    def open(self, title):
        tabs = laid_out(self.tables.tabs)
        position = [tabs.tabText(n) for n in range(tabs.count())].index(title)
        push(tabs, tabs.tabRect(position).center())
        self.focus()

    def index(self, row, column):
        table = self.tables.view.table
        if isinstance(column, str):
            column = [table.title(n) for n in range(table.columnCount())].index(column)
        return table.index(row, column)

    def cell(self, row, column, role=Qt.ItemDataRole.DisplayRole):
        return self.index(row, column).data(role)

    def column(self, column):
        return [self.cell(row, column) for row in range(self.tables.view.table.rowCount())]

    def click(self, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        view, index = laid_out(self.tables.view), self.index(row, column)
        view.scrollTo(index)
        push(view.viewport(), view.visualRect(index).center(), modifier)

    def select(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
        QApplication.processEvents()

    def type(self, text, end=Qt.Key.Key_Return):
        for letter in text:
            self.qtbot.keyClicks(QApplication.focusWidget(), letter)
        self.press(end)

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press(Qt.Key.Key_V, CONTROL)

    def copy(self, labels=False):
        self.press(Qt.Key.Key_C, CONTROL | Qt.KeyboardModifier.ShiftModifier if labels else CONTROL)
        return QApplication.clipboard().text()

    def use(self, tool, *answers):
        """Click a tool's button, and answer its dialog. Returns the dialog's complaint."""
        action = next(a for a in self.tables.table_actions() if a.iconText().startswith(tool))
        button = next(o for o in action.associatedObjects() if o is not self.tables)
        push(button)
        if not answers:
            return ""
        dialog = next(d for d in self.tables.findChildren(QDialog) if d.isVisible())
        for line, answer in zip(dialog.findChildren(QLineEdit), answers, strict=True):
            line.selectAll()
            self.qtbot.keyClicks(line, answer)
        self.qtbot.keyClick(line, Qt.Key.Key_Return)
        complaint = dialog.error.text() if dialog.isVisible() else ""
        dialog.reject()
        self.focus()
        return complaint


@pytest.fixture(autouse=True)
def empty_clipboard():
    yield
    QApplication.clipboard().clear()


@pytest.fixture
def start(qtbot):
    users = []
    yield lambda project=None: users.append(User(qtbot, project)) or users[-1]
    for user in users:
        user.tables.shutdown()


@pytest.fixture
def user(start):
    problem = Problem(
        ids=("1", "2", "10"),
        names=("Cork", "Ayr", "Bath"),
        positions=np.array([[0, 0], [3, 4], [6, 8]]),
        given={"hub_cost": [30, 10, 200], "flows": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
    )
    return start(Project.of(problem, Network((0, 0, 0), (0, 0, 0))))
