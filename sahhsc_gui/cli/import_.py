"""`sahhsc import`: make a project without solving."""

import argparse
import json
from pathlib import Path

from sahhsc_gui.cli.inputs import add_input, check_output, load_input, understood_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.files.project_file import SUFFIX, write_project
from sahhsc_gui.model.wording import amount, counted


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar=f"OUT{SUFFIX}", help="the project"
    )
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    reading = understood_input(arguments)
    check_output(output, reading)
    project = load_input(arguments, reading)
    write_project(project.with_options(solver_options(arguments, project)), output)
    problem = project.problem
    flow = float(problem.flows.sum())
    if arguments.json:
        facts = {"output": str(output), "nodes": problem.size, "space": problem.space, "total_flow": flow}
        print(json.dumps({**facts, **reading.as_json()}))
    else:
        print(
            f"Wrote {output}: {counted(problem.size, 'node')}, total flow {amount(flow, problem.units.flow)}."
        )
    return 0
