"""Working the studies with mouse and keys alone."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.window.user import LEFT, User


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def words(card):
    return f"{card.title.text()}. {card.text.text()}" if card.isVisible() else ""


class Planner(User):
    studies = property(lambda self: self.window.studies)

    def push(self, button):
        assert button.isVisible()
        assert button.isEnabled()
        QTest.mouseClick(button, LEFT)

    def finish(self, part):
        self.wait(lambda: not part.study.running and not self.window.solver.running)

    def enter(self, field, text):
        QTest.mouseClick(field, LEFT)
        QTest.keySequence(field, QKeySequence("Ctrl+A"))
        QTest.keyClicks(field, text)

    def click_row(self, table, row):
        index = table.model().index(row, 0)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())

    def name(self, text):
        """Answers the dialog that asks for a scenario's name, and returns its refusal."""
        self.wait(QApplication.activeModalWidget)
        dialog = QApplication.activeModalWidget()
        self.enter(dialog.name, text)
        QTest.keySequence(dialog.name, QKeySequence("Return"))
        return dialog.refusal.text() if dialog.isVisible() else ""

    def sweep(self, **texts):
        self.press("F8")
        sweep = self.studies.sweep
        for name, text in texts.items():
            self.enter(sweep.form.fields[name], text)
        return sweep
