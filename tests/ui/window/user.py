"""Working the main window with mouse and keys alone."""

import time
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEvent, QLocale, QPoint, Qt, QTimer
from PySide6.QtGui import QColor, QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QFileDialog, QLineEdit, QMenu, QMessageBox

from sahhsc_gui import Network, Problem, Project
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.ui.numbers import follow_locale

LEFT = Qt.MouseButton.LeftButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
Button = QMessageBox.StandardButton
ASH, BIRCH, CEDAR, DOGWOOD, ELM, FIR, GUM = range(7)
PATIENCE = 180_000
"""Milliseconds. Only a failing test waits so long, or one whose solve must first compile its kernels."""


def small_project(**parameters):
    """Made up. Ash and Elm are central, Cedar is a hub under Ash, and each node's traffic is 120."""
    problem = Problem(
        ids=tuple("abcdefg"),
        names=("Ash", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Gum"),
        positions=[(0, 0), (-30, 40), (40, -30), (0, -60), (120, 0), (150, 40), (160, -30)],
        given={"flows": np.full((7, 7), 10.0), "hub_capacity": [300, 300, 300, 300, 400, 300, 300]},
        parameters=Parameters(**{"rule": "arrival", "deadline": 260, **parameters}),
        units=Units(time="h"),
    )
    return Project.of(problem, Network((0, 0, 2, 2, 4, 4, 4), (0, 0, 0, 0, 4, 4, 4)))


def use_locale(name):
    QLocale.setDefault(QLocale(name))
    follow_locale()


def _geometries(widget):
    return [widget.geometry(), *_geometries(widget.parentWidget())] if widget else []


def laid_out(widget):
    """Waits until the widget is shown and has come to rest, as a user does before aiming at it."""
    deadline, place = time.monotonic() + PATIENCE / 1000, None
    while True:
        # Each pass settles one level of nested layouts.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        before, place = place, _geometries(widget)
        if widget.isVisible() and not widget.size().isEmpty():
            if place == before:
                return widget
        else:
            assert time.monotonic() < deadline, f"{widget} is never shown"
            QTest.qWait(1)


def push(widget, point=None, modifier=PLAIN):
    """A click that waits for its widget. Without a point it hits the middle, or a check box's box."""
    laid_out(widget)
    if point is None and isinstance(widget, QCheckBox):
        point = QPoint(8, widget.height() // 2)
    QTest.mouseClick(widget, LEFT, modifier, widget.rect().center() if point is None else point)


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.document, self.map = qtbot, window, window.document, window.map
        self.canvas = window.map.viewport()

    problem = property(lambda self: self.document.problem)
    network = property(lambda self: self.document.network)
    steps = property(lambda self: self.document.undo_stack.index())
    status = property(lambda self: self.window.results.status.title.text())
    explanation = property(lambda self: self.window.results.status.text.text())

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    # The map

    def at(self, place):
        """A node, a pair of nodes for the middle of their link, or a QPoint."""
        if isinstance(place, QPoint):
            return place
        laid_out(self.canvas)
        return QPoint(*self.map.node_pixels[np.atleast_1d(place)].mean(axis=0).round().astype(int).tolist())

    def click(self, place, modifier=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, modifier, self.at(place))

    def hold(self, start, *places):
        points = [self.at(place) for place in (start, *places)]
        QTest.mousePress(self.canvas, LEFT, PLAIN, points[0])
        for before, after in pairwise(points):
            QTest.mouseMove(self.canvas, (before + after) / 2)
            QTest.mouseMove(self.canvas, after)
        return points[-1]

    def let_go(self, point):
        QTest.mouseRelease(self.canvas, LEFT, PLAIN, point)

    def drag(self, *places):
        self.let_go(self.hold(*places))

    def colour(self, place):
        return QColor(self.map.grab().toImage().pixel(self.at(place))).name()

    def choose(self, place, *titles):
        """From the context menu."""
        point = self.at(place)
        reason = QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(self.canvas, QContextMenuEvent(reason, point, self.canvas.mapToGlobal(point)))
        menu = QApplication.activePopupWidget()
        for title in titles:
            entry = next(a for a in menu.actions() if a.text().replace("&", "").split("\t")[0] == title)
            middle = laid_out(menu).actionGeometry(entry).center()
            # Qt 6.8 closes a menu at a click, unless the mouse has moved over it seven times.
            for short in reversed(range(8)):
                QTest.mouseMove(menu, middle - QPoint(short, 0))
            QTest.mouseClick(menu, LEFT, PLAIN, middle)
            if menu := QMenu.menuInAction(entry):
                self.wait(menu.isVisible)

    # Keys and buttons

    def activate(self):
        self.window.activateWindow()
        self.wait(lambda: QApplication.activeWindow() is self.window)

    def press(self, *keys):
        for key in keys:
            self.activate()
            QTest.keySequence(self.window.focusWidget(), QKeySequence(key))

    def push(self, button):
        assert button.isEnabled()
        push(button)

    def type(self, text):
        QTest.keyClicks(self.window.focusWidget(), text)

    def fill(self, name, text, then="Return"):
        self.window.parameters.reveal(name)
        push(self.window.parameters.fields[name])
        self.press("Ctrl+A", "Backspace")
        self.type(text)
        self.press(then)

    def push_solve(self):
        push(self.window.parameters.solve_button)

    def solve(self):
        self.push_solve()
        self.wait_for_result()

    def wait_for_result(self):
        self.wait(lambda: not self.window.solver.running)

    # Dialogs

    @contextmanager
    def answering(self, *answers):
        """A button for each message box, a path for each file dialog. Yields the boxes' texts."""
        waiting, texts = list(answers), []

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QMessageBox):
                texts.append(dialog.text())
                button = dialog.button(waiting.pop(0)) if waiting else None
                QTest.mouseClick(button, LEFT) if button else dialog.done(0)
            elif isinstance(dialog, QFileDialog) and waiting:
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
                dialog.accept()
            elif isinstance(dialog, QFileDialog):
                dialog.reject()

        timer = QTimer(interval=10)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield texts
            self.wait(lambda: not waiting)
        finally:
            timer.stop()

    def save_as(self, path):
        with self.answering(path):
            self.press("Ctrl+Shift+S")

    def open(self, path):
        with self.answering(path):
            self.press("Ctrl+O")
