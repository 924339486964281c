"""How long the tables and the exports take on large made-up problems: python tests/benchmarks/tables.py"""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtWidgets import QApplication

from sahhsc_gui import Network, Problem, Project
from sahhsc_gui.exports import export
from sahhsc_gui.model.node_edits import move_nodes
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.tables.dock import TablesWidget
from sahhsc_gui.ui.theme import apply_theme


def made_up(size):
    random = np.random.default_rng(0)
    problem = Problem(
        ids=tuple(map(str, range(size))),
        names=tuple(f"Town {node}" for node in range(size)),
        positions=random.random((size, 2)) * 1000,
        given={"flows": random.random((size, size)) * 100, "hub_cost": random.random(size) * 1000},
    )
    hub_of = problem.distances[:, :30].argmin(axis=1)
    return Project.of(problem, Network(hub_of, problem.distances[hub_of, :4].argmin(axis=1)))


def timed(step, repeats=1):
    """The median CPU time in ms, with the repaint that follows."""
    times = []
    for number in range(repeats):
        start = time.process_time()
        step(number + 1)
        QApplication.processEvents()
        times.append(1000 * (time.process_time() - start))
    return median(times)


def measure(size, folder):
    project = made_up(size)
    document = Document(project)
    tables = TablesWidget(document)
    tables.resize(1366, 200)
    tables.show()
    tables.filter.setFocus()

    def scroll(number):
        tables.view.verticalScrollBar().setValue(number * 20)

    def drag(number):
        document.preview(project.with_problem(move_nodes(project.problem, [0], np.array([[number, 0]]))))

    for name in ("nodes", "times", "flows"):
        tables.show_table(name)
        QApplication.processEvents()
        yield f"{name}: scroll a page", timed(scroll, 20)
        yield f"{name}: a step of a drag on the map", timed(drag, 20)
        document.cancel_preview()
    yield "flows: sort", timed(lambda number: tables.view.sort_rows(number), 3)
    yield (
        "flows: edit a cell",
        timed(lambda n: tables.view.table.setData(tables.view.table.index(0, 9), n), 3),
    )
    yield "flows: select all", timed(lambda _: tables.select_all())
    yield "flows: scroll a page, all selected", timed(scroll, 20)
    yield "flows: copy all", timed(lambda _: tables.copy())
    yield "flows: paste all", timed(lambda _: tables.paste())
    QApplication.clipboard().clear()
    for suffix in ("html", "png", "pdf", "geojson", "graphml", "xlsx"):
        yield f"export {suffix}", timed(lambda _, s=suffix: export(project, folder / f"out.{s}"))


if __name__ == "__main__":
    application = QApplication([])
    apply_theme("light")
    with tempfile.TemporaryDirectory() as scratch:
        for nodes in map(int, sys.argv[1:] or (1000, 2000)):
            for what, milliseconds in measure(nodes, Path(scratch)):
                print(f"{nodes:>5} nodes  {what:<40}{milliseconds:>9,.1f} ms", flush=True)
