"""How long the tables, the exports and a shipment log take on large made-up problems.

python tests/benchmarks/tables.py [NODES...], or with `log [ROWS]` for the import of a log alone.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
import xlsxwriter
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


LOG_HEADER = [
    "Order ID",
    "Ship date",
    "Origin",
    "Destination",
    "Service",
    "Customer",
    "Parcels",
    "Weight (kg)",
]


def log_rows(count, size=200):
    random = np.random.default_rng(0)
    for start in range(0, count, 10_000):
        numbers = random.integers(
            0, (365 * 1440, size, size, 3, 50_000, 40, 90_000), (min(10_000, count - start), 7)
        )
        moments = np.datetime_as_string(np.datetime64("2031-01-01T00:00") + numbers[:, 0]).tolist()
        for n, (_, origin, destination, service, customer, parcels, grams) in enumerate(numbers.tolist()):
            ends = f"D{origin}", f"D{destination}"
            kind = ("Express", "Standard", "Economy")[service]
            yield [f"SO-{start + n}", moments[n], *ends, kind, f"C{customer}", parcels + 1, grams / 1000]


def write_logs(count, folder):
    (folder / "nodes.csv").write_text("id,x,y\n" + "".join(f"D{n},{n % 20},{n // 20}\n" for n in range(200)))
    with (folder / "log.csv").open("w") as file:
        file.write(",".join(LOG_HEADER) + "\n")
        file.writelines(",".join(map(str, row)) + "\n" for row in log_rows(count))
    with xlsxwriter.Workbook(folder / "log.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, LOG_HEADER)
        for number, row in enumerate(log_rows(count), 1):
            sheet.write_row(number, 0, row)


def measure_log(count, folder):
    """The whole command, in a process of its own. Memory is as Linux counts it."""
    write_logs(count, folder)
    for file, options in (("log.csv", "--column flows=rows"), ("log.csv", "--period peak"), ("log.xlsx", "")):
        words = ["import", folder / file, folder / "nodes.csv", "-o", folder / "out.sahhsc", *options.split()]
        process = subprocess.Popen(
            [sys.executable, "-m", "sahhsc_gui", *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, used = os.wait4(process.pid, 0)
        assert status == 0
        seconds, megabytes = used.ru_utime + used.ru_stime, used.ru_maxrss / 1024
        print(f"{count:,} rows  {file} {options:<22}{seconds:>6.1f} s {megabytes:>6.0f} MB", flush=True)


def measure_tables(sizes, folder):
    application = QApplication([])
    apply_theme("light")
    for nodes in sizes:
        for what, milliseconds in measure(nodes, folder):
            print(f"{nodes:>5} nodes  {what:<40}{milliseconds:>9,.1f} ms", flush=True)
    application.quit()


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if word != "log"]
    with tempfile.TemporaryDirectory() as scratch:
        if "log" in sys.argv or not numbers:
            measure_log(numbers[0] if numbers else 1_000_000, Path(scratch))
        if "log" not in sys.argv:
            measure_tables(numbers or (1000, 2000), Path(scratch))
