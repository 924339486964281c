"""Times the window against its targets, and prints the docs' table.

    python -m tests.benchmarks.window [--only TEXT] [--cpu]

It draws offscreen at 1366 x 768 unless QT_QPA_PLATFORM says otherwise. A step runs from the mouse
or key event until all is painted. `--cpu` counts processor time, for tuning on a busy machine.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from functools import partial

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sahhsc_gui import Network, Problem, Project, evaluate
from sahhsc_gui.model.distances import great_circle_distances
from sahhsc_gui.model.gravity import gravity_flows
from sahhsc_gui.model.network_edits import relink
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.ui import application

STEPS = 40
LEFT = Qt.MouseButton.LeftButton
STARTER = """
import os
from sahhsc_gui.cli.main import main
from sahhsc_gui.ui.canvas.view import MapView
draw = MapView.drawForeground
MapView.drawForeground = lambda *arguments: (draw(*arguments), print(os.times()[0], flush=True), os._exit(0))
main([])
"""


def generated(size):
    """Made-up nodes all over Europe, with a valid network of √n hubs, four of them central."""
    random = np.random.default_rng(size)
    positions = random.uniform((-8, 38), (28, 58), (size, 2))
    distances, hubs = great_circle_distances(positions), round(size**0.5)
    hub_of = distances[:, :hubs].argmin(axis=1)
    network = Network(hub_of, distances[hub_of, :4].argmin(axis=1))
    given = {
        "flows": gravity_flows(random.lognormal(0, 0.7, size), distances, total=1e6),
        "hub_cost": random.uniform(2e4, 4e4, size),
    }
    ids, names = tuple(map(str, range(size))), tuple(f"Town {node}" for node in range(size))
    problem = Problem(
        ids, positions, "geographic", names, given, parameters=Parameters(speed=70, rule="arrival")
    )
    figures = evaluate(problem, network)
    problem = problem.with_given("hub_capacity", np.full(size, figures.hub_load.max()))
    return Project.of(problem.with_parameters(deadline=round(figures.required_deadline + 1)), network)


def with_all_figures(size):
    """With transport, emissions, a baseline and a second scenario, all of which an edit must follow."""
    project = generated(size)
    problem = project.problem.with_parameters(
        transport_rate=0.001, emission_factors=(0.002, 0.0005, 0.0003), carbon_price=0.1
    )
    return project.with_edit(problem).with_baseline(project.network).with_new_scenario("Other")


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def timed(steps, clock):
    times = []
    for step in steps:
        began = clock()
        step()
        # The second round paints what the first one laid out.
        QApplication.processEvents()
        QApplication.processEvents()
        times.append(clock() - began)
    return times


def drag(window, clock):
    canvas = window.map.viewport()
    start = QPoint(*window.map.node_pixels[5].round().astype(int).tolist())
    QTest.mousePress(canvas, LEFT, pos=start)
    points = [start + QPoint(8 + 2 * step, step) for step in range(STEPS)]
    times = timed([partial(QTest.mouseMove, canvas, point) for point in points], clock)
    QTest.mouseRelease(canvas, LEFT, pos=points[-1])
    assert window.document.undo_stack.count() == 1
    return times


def edit(window, clock):
    """In turn a link, a flow and the deadline."""
    document = window.document

    def change(step):
        problem, network = document.problem, document.network
        if step % 3 == 0:
            hub = next(hub for hub in network.hubs if hub != network.hub_of[-step - 1])
            document.edit_network("Link", relink(network, problem.size - step - 1, hub))
        elif step % 3 == 1:
            document.edit_problem("Flow", problem.with_cells("flows", (0, step), 1.0))
        else:
            document.edit_problem(
                "Deadline", problem.with_parameters(deadline=problem.parameters.deadline + 1)
            )

    return timed([partial(change, step) for step in range(STEPS)], clock)


def scroll(window, clock):
    window.tables.reveal("flows")
    wait(0.2)
    bar = window.tables.view.verticalScrollBar()
    return timed([partial(bar.setValue, bar.maximum() * step // STEPS) for step in range(STEPS)], clock)


def stalls(window, clock):
    """The gaps between the ticks of a 5 ms timer, from F5 to the result."""
    ticks = [clock()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(clock()))
    timer.start()
    window.solve()
    while window.solver.running:
        wait(0.2)
    timer.stop()
    assert window.document.result.network
    return np.diff(ticks)


def in_window(measure, size, cpu, make=generated):
    window = application.start(make(size), options=Options(time_limit=10))
    window.showNormal()
    window.resize(1366, 768)
    wait(1)
    times = measure(window, time.thread_time if cpu else time.perf_counter)
    window.shutdown()
    window.hide()
    return times


def start_up(cpu):
    times = []
    for _ in range(5):
        began = time.perf_counter()
        used = subprocess.run([sys.executable, "-c", STARTER], capture_output=True, check=True).stdout
        times.append(float(used) if cpu else time.perf_counter() - began)
    return times


CASES = {
    "Start, to the first picture": (start_up, 2000),
    "Drag step, 200 nodes": (partial(in_window, drag, 200), 33),
    "Edit, 200 nodes": (partial(in_window, edit, 200), 50),
    "Edit, 200 nodes, all figures": (partial(in_window, edit, 200, make=with_all_figures), 50),
    "Drag step, 1,000 nodes": (partial(in_window, drag, 1000), 200),
    "Edit, 1,000 nodes": (partial(in_window, edit, 1000), 200),
    "Scroll the flows, 1,000 nodes": (partial(in_window, scroll, 1000), 33),
    "Event loop gap in a solve, 200 nodes": (partial(in_window, stalls, 200), 100),
    "Event loop gap in a solve, 200 nodes, all figures": (
        partial(in_window, stalls, 200, make=with_all_figures),
        100,
    ),
    "Event loop gap in a solve, 1,000 nodes": (partial(in_window, stalls, 1000), 100),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="")
    parser.add_argument("--cpu", action="store_true")
    arguments = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    print("| Measure | Median, ms | Worst, ms | Target, ms |\n| --- | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as os.environ["SAHHSC_HOME"]:
        for name, (measure, target) in CASES.items():
            if arguments.only in name:
                times = 1000 * np.array(measure(arguments.cpu))
                print(f"| {name} | {np.median(times):,.0f} | {times.max():,.0f} | {target:,} |", flush=True)


if __name__ == "__main__":
    main()
