"""Takes the pictures of the README and the manual, in docs/images. It needs no display.

pip install -e ".[examples]"
python packaging/screenshots.py [SCENE ...]
"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, QLocale, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from sahhsc_gui.files.examples import read_example
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network_edits import relink
from sahhsc_gui.ui import application
from sahhsc_gui.ui.canvas.editor import Tool
from sahhsc_gui.ui.canvas.layers import Layer
from sahhsc_gui.ui.studies.parts import StudyWindow
from sahhsc_gui.ui.window import MainWindow

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
EXACT = 64
LEFT = Qt.MouseButton.LeftButton


def settle() -> None:
    loop = QEventLoop()
    QTimer.singleShot(600, loop.quit)
    loop.exec()


def with_palette(pixels: np.ndarray) -> Image.Image:
    """A third of the size. The commonest colours stay exact, so that no plain surface is tinted."""
    rough = Image.fromarray(pixels).quantize(256 - EXACT, Image.Quantize.MAXCOVERAGE, kmeans=2)
    indices, palette = np.array(rough), rough.getpalette()[: 3 * (256 - EXACT)]
    colours, counts = np.unique(pixels.reshape(-1, 3), axis=0, return_counts=True)
    for colour in colours[counts.argsort()[-EXACT:]]:
        indices[(pixels == colour).all(axis=2)] = len(palette) // 3
        palette += colour.tolist()
    picture = Image.fromarray(indices)
    picture.putpalette(palette)
    return picture


def take(window: QWidget, name: str) -> None:
    settle()
    picture = window.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    pixels = np.frombuffer(picture.constBits(), np.uint8).reshape(picture.height(), picture.width(), 4)
    with_palette(pixels[..., :3]).save(IMAGES / f"{name}.png", optimize=True)
    print(f"{name}.png: {(IMAGES / f'{name}.png').stat().st_size // 1024} kB")


def show(window: MainWindow, example: str, theme: str) -> None:
    window.set_theme(theme)
    window.document.reset(read_example(example))
    window.tables.reveal("nodes")
    window.docks.reveal(window.tables)
    window.document.select([])
    window.map.setFocus()
    settle()


def pixel(window: MainWindow, node: int) -> QPoint:
    return QPoint(*window.map.node_pixels[node].round().astype(int).tolist())


def wait_for(condition: Callable[[], object]) -> None:
    settle()
    while not condition():
        settle()


def solve(window: MainWindow, **parameters: object) -> None:
    window.document.edit_problem("Change", window.document.problem.with_parameters(**parameters))
    window.solve()
    wait_for(lambda: not window.solver.running and not window.studies.running)


def take_study(window: MainWindow, key: str, name: str) -> None:
    """Of the window that a key opens, once its work is done."""
    next(entry for entry in window.findChildren(QAction) if entry.shortcut().toString() == key).trigger()
    wait_for(lambda: not window.studies.running)
    dialog = next(each for each in window.findChildren(StudyWindow) if each.isVisible())
    take(dialog, name)
    dialog.close()


def solved(window: MainWindow) -> None:
    show(window, "germany", "light")
    solve(window)
    take(window, "window")
    window.set_theme("dark")
    window.docks.reveal(window.lanes)
    window.map.show_changes(True)
    take(window, "window-dark")


def route(window: MainWindow) -> None:
    show(window, "usa", "light")
    window.docks.reveal(window.assignments)
    window.map.show_slowest_route()
    take(window, "route")


def relinking(window: MainWindow) -> None:
    """In the middle of dragging a spoke to the nearest hub where it breaks a limit."""
    show(window, "tutorial", "light")
    window.tables.reveal("flows")
    window.docks.reveal(window.tables)
    window.map.set_layers(window.map.layers - {Layer.HUB_RADII, Layer.CENTRAL_RADII})
    problem, network = window.document.problem, window.document.network
    assert network
    moves = [(node, hub) for node in range(problem.size) if node not in network.hubs for hub in network.hubs]
    breaking = [move for move in moves if not evaluate(problem, relink(network, *move)).valid]
    node, hub = min(breaking, key=lambda move: problem.times[move])
    window.map.setFocus()
    window.map.set_tool(Tool.LINK)
    QTest.mousePress(window.map.viewport(), LEFT, pos=pixel(window, node))
    QTest.mouseMove(window.map.viewport(), pixel(window, hub))
    take(window, "relink")
    window.map.cancel_gesture()


def remedies(window: MainWindow) -> None:
    show(window, "tutorial", "light")
    solve(window, deadline=10)
    solve(window, deadline=7)
    take(window, "remedies")


def staircase(window: MainWindow) -> None:
    show(window, "iran", "light")
    take_study(window, "F7", "staircase")


def hub_counts(window: MainWindow) -> None:
    show(window, "germany", "light")
    take_study(window, "F3", "hub-counts")


def comparison(window: MainWindow) -> None:
    show(window, "iran", "light")
    project = window.document.project.with_new_scenario("Demand up 20%")
    window.document.edit("Add a scenario", project)
    solve(window, demand_factor=1.2)
    take_study(window, "F9", "comparison")


def tutorial(window: MainWindow) -> None:
    show(window, "germany", "light")
    window.filing.open([IMAGES.parent / "france.xlsx"])
    preview = window.filing.importer.dialog
    assert preview
    preview.resize(1100, 680)
    wait_for(lambda: preview.verdict.buttons)
    preview.verdict.buttons[0].click()
    wait_for(preview.import_button.isEnabled)
    take(preview, "tutorial-import")
    preview.import_button.click()
    settle()
    solve(window, deadline=14, transport_rate=0.002, rule="arrival")
    window.map.show_changes(True)
    take(window, "tutorial-saving")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    QLocale.setDefault(QLocale("en_US"))
    IMAGES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as os.environ["SAHHSC_HOME"]:
        window = application.start(read_example("germany"))
        window.showNormal()
        window.resize(1366, 768)
        settle()
        window.docks.reset()
        for scene in (solved, route, relinking, remedies, comparison, staircase, hub_counts, tutorial):
            if scene.__name__ in sys.argv[1:] or not sys.argv[1:]:
                scene(window)
        window.shutdown()


if __name__ == "__main__":
    main()
