"""Working the studies with mouse and keys alone."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sahhsc_gui.ui.studies.comparison.window import ComparisonWindow
from sahhsc_gui.ui.studies.fastest.card import FastestCard
from sahhsc_gui.ui.studies.saving.card import ArrivalSaving
from sahhsc_gui.ui.studies.stairs.window import StairsWindow
from sahhsc_gui.ui.studies.sweep.window import SweepWindow
from sahhsc_gui.ui.studies.why_not.card import WhyNot
from tests.ui.window.user import User, laid_out, push


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def words(card):
    return f"{card.title.text()}. {card.text.text()}" if card.isVisible() else ""


class Planner(User):
    why_not = property(lambda self: self.window.findChild(WhyNot))
    fastest = property(lambda self: self.window.findChild(FastestCard))
    saving = property(lambda self: self.window.findChild(ArrivalSaving))
    stairs = property(lambda self: self.window.findChild(StairsWindow))
    comparison = property(lambda self: self.window.findChild(ComparisonWindow))

    def finish(self, part):
        self.wait(lambda: not part.study.running and not self.window.solver.running)

    def enter(self, field, text):
        push(field)
        QTest.keySequence(field, QKeySequence("Ctrl+A"))
        QTest.keyClicks(field, text)

    def click_row(self, table, row):
        index = table.model().index(row, 0)
        laid_out(table).scrollTo(index)
        push(table.viewport(), table.visualRect(index).center())

    def name(self, text):
        """Answers the dialog that asks for a scenario's name, and returns its refusal."""
        self.wait(QApplication.activeModalWidget)
        dialog = QApplication.activeModalWidget()
        self.enter(dialog.name, text)
        QTest.keySequence(dialog.name, QKeySequence("Return"))
        return dialog.refusal.text() if dialog.isVisible() else ""

    def sweep(self, **texts):
        self.press("F8")
        sweep = self.window.findChild(SweepWindow)
        for name, text in texts.items():
            if not sweep.form.fields[name].isVisible():
                push(sweep.form.more.button)
            self.enter(sweep.form.fields[name], text)
        return sweep
