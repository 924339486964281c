"""`sahhsc reproduce`: the paper's Table 1, or the classic optima, beside our results."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sahhsc_gui.cli.options import add_json_option, add_solver_options, solver_options
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.classic import SOURCES, ClassicRow, classic_rows
from sahhsc_gui.files.table1 import Table1Row, table1_rows
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.workers import Workers
from sahhsc_gui.studies.solving import solve_explained
from sahhsc_gui.studies.sweep_table import run_json

_TOLERANCE = 0.01
_ROW_SECONDS = 600.0
_CLASSIC_NODES = 25

Entry = dict[str, Any]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="AP_FOLDER_OR_ZIP")
    table = parser.add_mutually_exclusive_group()
    table.add_argument("--rule", choices=("radius", "arrival"), help="only the rows of this rule")
    table.add_argument("--classic", action="store_true", help="the published optima of the classic problems")
    parser.add_argument(
        "--max-nodes", type=int, metavar="N", help=f"with --classic: up to 200 (default: {_CLASSIC_NODES})"
    )
    parser.epilog = (
        "The radius rows are the paper's. With --method paper only these are solved, unless --rule is given."
    )
    add_solver_options(parser)
    parser.set_defaults(time_limit=_ROW_SECONDS)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    options = solver_options(arguments)
    rows = _rows(arguments, options)
    entries = [_entry(row, result) for row, result in zip(rows, _solved(rows, options), strict=False)]
    matches = sum(entry["matches"] for entry in entries)
    if arguments.json:
        print_json(entries)
    else:
        (_print_classic if arguments.classic else _print_table1)(entries)
        say(f"{matches} of {len(rows)} rows match within {_TOLERANCE}.", "bold")
    return 0 if matches == len(rows) else 1


def _rows(arguments: argparse.Namespace, options: Options) -> Sequence[Table1Row | ClassicRow]:
    if not arguments.classic:
        rule = arguments.rule or ("radius" if options.method == "paper" else None)
        return [row for row in table1_rows(arguments.source) if rule in (None, row.problem.parameters.rule)]
    most = _CLASSIC_NODES if arguments.max_nodes is None else arguments.max_nodes
    if not (rows := classic_rows(arguments.source, most)):
        raise InputError(f"--max-nodes {most}: no classic case is that small.")
    return rows


def _solved(rows: Sequence[Table1Row | ClassicRow], options: Options) -> list[Result]:
    results: list[Result] = []
    with stop_on_interrupt() as stop, progress_line() as show, Workers() as workers:
        for row in rows:
            if stop.is_set():
                break
            show(f"Row {len(results) + 1} of {len(rows)}")
            results.append(solve_explained(row.problem, options, stop=stop, workers=workers))
    return results


def _entry(row: Table1Row | ClassicRow, result: Result) -> Entry:
    if row.cost is None or result.cost is None:
        same = row.cost is None and result.status == "infeasible"
    else:
        # The classic rows show their status: the largest are reached long before they are proven.
        trusted = result.status == "optimal" or isinstance(row, ClassicRow)
        same = trusted and abs(result.cost - row.cost) <= _TOLERANCE
    entry = {"case": row.case, **run_json(result), "expected": row.cost, "matches": same}
    if isinstance(row, ClassicRow):
        entry |= {"kind": row.kind, "known_as": row.known_as, "source": row.source}
    return entry


def _print_table1(entries: list[Entry]) -> None:
    for name, source in (("radius", "Paper"), ("arrival", "Expected")):
        header = ["Case", "Rule", "α_H", "α_C", "β", source, "Ours", "Hubs", "Central", "Seconds", ""]
        print_table(
            header, (_cells(entry) for entry in entries if entry["rule"] == name), left=(0, 1, 7, 8, 10)
        )


def _print_classic(entries: list[Entry]) -> None:
    header = ["Case", "Kind", "Hubs", "Published", "As", "Source", "Ours", "Status", "Seconds", ""]
    rows = (
        [
            *(entry["case"], entry["kind"], str(len(entry["hubs"]))),
            *(f"{entry['expected']:,.2f}", entry["known_as"], entry["source"]),
            "" if entry["cost"] is None else f"{entry['cost']:,.2f}",
            *(entry["status"], f"{entry['seconds']:.1f}", "ok" if entry["matches"] else "DIFFERS"),
        ]
        for entry in entries
    )
    print_table(header, rows, left=(0, 1, 4, 5, 7, 9))
    for source in dict.fromkeys(entry["source"] for entry in entries):
        say(f"{source}: {SOURCES[source]}.")


def _cells(entry: Entry) -> list[str]:
    return [
        *(str(entry[key]) for key in ("case", "rule", "alpha_h", "alpha_c")),
        "∞" if entry["beta"] is None else amount(entry["beta"]),
        "infeasible" if entry["expected"] is None else f"{entry['expected']:,.3f}",
        entry["status"] if entry["cost"] is None else f"{entry['cost']:,.3f}",
        " ".join(entry["hubs"]),
        " ".join(entry["central_hubs"]),
        f"{entry['seconds']:.1f}",
        "ok" if entry["matches"] else "DIFFERS",
    ]
