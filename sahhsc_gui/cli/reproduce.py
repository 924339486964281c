"""`sahhsc reproduce`: the paper's Table 1 beside our results."""

import argparse
from pathlib import Path
from typing import Any

from sahhsc_gui.cli.options import add_json_option, add_solver_options, solver_options
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.table1 import table1_rows
from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.workers import Workers
from sahhsc_gui.studies.solving import solve_explained
from sahhsc_gui.studies.sweep_table import run_json

_TOLERANCE = 0.01
_ROW_SECONDS = 600.0


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="AP_FOLDER_OR_ZIP")
    parser.add_argument("--rule", choices=("radius", "arrival"), help="only the rows of this rule")
    parser.epilog = (
        "The radius rows are the paper's. With --method paper only these are solved, unless --rule is given."
    )
    add_solver_options(parser)
    parser.set_defaults(time_limit=_ROW_SECONDS)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    options = solver_options(arguments)
    rule = arguments.rule or ("radius" if options.method == "paper" else None)
    rows = [row for row in table1_rows(arguments.source) if rule in (None, row.problem.parameters.rule)]
    entries: list[dict[str, Any]] = []
    with stop_on_interrupt() as stop, progress_line() as show, Workers() as workers:
        for row in rows:
            if stop.is_set():
                break
            show(f"Row {len(entries) + 1} of {len(rows)}")
            result = solve_explained(row.problem, options, stop=stop, workers=workers)
            if row.cost is None or result.cost is None:
                same = row.cost is None and result.status == "infeasible"
            else:
                same = result.status == "optimal" and abs(result.cost - row.cost) <= _TOLERANCE
            entries.append({"case": row.case, **run_json(result), "expected": row.cost, "matches": same})
    matches = sum(entry["matches"] for entry in entries)
    if arguments.json:
        print_json(entries)
    else:
        for name, source in (("radius", "Paper"), ("arrival", "Expected")):
            header = ["Case", "Rule", "α_H", "α_C", "β", source, "Ours", "Hubs", "Central", "Seconds", ""]
            print_table(
                header, (_cells(entry) for entry in entries if entry["rule"] == name), left=(0, 1, 7, 8, 10)
            )
        say(f"{matches} of {len(rows)} rows match within {_TOLERANCE}.", "bold")
    return 0 if matches == len(rows) else 1


def _cells(entry: dict[str, Any]) -> list[str]:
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
