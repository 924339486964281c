"""Times importing, saving and opening a made-up problem with full matrices of flows and times.

    python -m tests.benchmarks.files [NODES...]

Each figure comes from a process of its own. The exit status is 1 if 1,000 nodes miss a target.
"""

import argparse
import multiprocessing
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import xlsxwriter

import sahhsc_gui

TARGET_NODES = 1000
IMPORT_SECONDS, PROJECT_SECONDS = 10, 3


def write_tables(folder, size):
    """The same problem in several forms, by name."""
    numbers = np.random.default_rng(0)
    ids = [f"N{node}" for node in range(size)]
    places = numbers.uniform(0, 1000, (size, 2)).round(2)
    apart = np.linalg.norm(places[:, None] - places, axis=2).round(2)
    flows = numbers.uniform(0, 5000, (size, size)).round(2)

    def matrix(values):
        return [["id", *ids], *([node, *row] for node, row in zip(ids, values.tolist(), strict=True))]

    def pairs(values, ends):
        yield ["origin", "destination", "value"]
        yield from ([ids[i], ids[j], values[i, j]] for i, j in ends)

    def csv(name, tables, sign=",", number=str):
        (folder / name).mkdir()
        for table, rows in tables.items():
            with (folder / name / f"{table}.csv").open("w") as file:
                for row in rows:
                    print(*(c if isinstance(c, str) else number(c) for c in row), sep=sign, file=file)
        return folder / name

    nodes = [["id", "x", "y"], *([node, *place] for node, place in zip(ids, places.tolist(), strict=True))]
    tables = {"nodes": nodes, "flows": matrix(flows), "times": matrix(apart)}
    with xlsxwriter.Workbook(folder / "book.xlsx", {"constant_memory": True}) as book:
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
    swap = str.maketrans(",.", ".,")
    lists = {
        name: pairs(values, np.ndindex(size, size)) for name, values in (("flows", flows), ("times", apart))
    }
    roads = [(i, j) for i in range(size) for j in (*np.argsort(apart[i])[1:4], (i + 1) % size)]
    return {
        "CSV matrices": csv("plain", tables),
        "CSV matrices as `1.234,50`": csv(
            "local", tables, ";", lambda value: f"{value:,.2f}".translate(swap)
        ),
        "CSV lists of all pairs": csv("lists", {"nodes": nodes, **lists}),
        "Flows and roads, no coordinates": csv(
            "roads", {"flows": tables["flows"], "roads": pairs(apart, roads)}
        ),
        "Workbook (xlsx)": folder / "book.xlsx",
    }


def measure(source, saved):
    """Seconds and peak megabytes for loading `source`, or for then saving it."""
    project = sahhsc_gui.load(source) if saved else None
    process, done, peaks = psutil.Process(), threading.Event(), [0]

    def watch():
        while not done.wait(0.01):
            peaks.append(process.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    start = time.perf_counter()
    try:
        sahhsc_gui.save(project, saved) if saved else sahhsc_gui.load(source)
        return time.perf_counter() - start, max(*peaks, process.memory_info().rss) / 2**20
    finally:
        done.set()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", type=int, default=[500, TARGET_NODES, 2000], metavar="NODES")
    sizes = parser.parse_args().sizes
    table, missed = {}, []
    context = multiprocessing.get_context("spawn")
    for size in sizes:
        with (
            tempfile.TemporaryDirectory() as name,
            ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
        ):
            forms, project = write_tables(Path(name), size), Path(name) / "saved.sahhsc"
            steps = [(form, path, None, IMPORT_SECONDS) for form, path in forms.items()]
            steps.append(("Save the project", forms["CSV matrices"], project, PROJECT_SECONDS))
            steps.append(("Open the project", project, None, PROJECT_SECONDS))
            for step, source, saved, limit in steps:
                seconds, megabytes = pool.submit(measure, source, saved).result()
                table.setdefault(step, []).append(f"{seconds:.1f} s, {megabytes:,.0f} MB")
                if size == TARGET_NODES and seconds > limit:
                    missed.append(f"Missed: {step} took more than {limit} s.")
    print("| | " + " | ".join(f"{size:,} nodes" for size in sizes) + " |")
    print("| --- " * (len(sizes) + 1) + "|")
    print(*(f"| {step} | {' | '.join(cells)} |" for step, cells in table.items()), *missed, sep="\n")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
