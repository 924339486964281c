"""`sahhsc explain`: why there is no network, and what would give one."""

import argparse

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import add_project_output, check_output
from sahhsc_gui.cli.terminal import print_json, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.studies.remedies import explain

_HEADLINES = {
    "feasible": "There is a network: solve to get the cheapest.",
    "infeasible": "There is no network.",
    "unknown": "No network was found in the time, and none was ruled out.",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    add_project_output(parser)
    parser.add_argument(
        "--apply", type=int, default=1, metavar="N", help="the remedy to save with -o (default: 1)"
    )
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output)
    project = load_input(arguments)
    options = solver_options(arguments, project)
    with stop_on_interrupt() as stop, progress_line() as show:
        found = explain(
            project.problem,
            options,
            on_progress=lambda state: show(f"Checking remedies; {len(state.remedies)} so far"),
            stop=stop,
        )
    if arguments.json:
        print_json(found.to_json())
    else:
        say(_HEADLINES[found.status], "bold")
        for reason in found.to_json()["reasons"]:
            say(reason)
        if found.remedies:
            say("Each of these gives a network:", "bold")
        for number, remedy in enumerate(found.remedies, 1):
            say(f"{number}. {remedy.text}")
    if arguments.output and found.status != "feasible":
        if not 1 <= arguments.apply <= len(found.remedies):
            raise InputError(f"--apply: there is no remedy {arguments.apply}, so nothing was saved.")
        remedy = found.remedies[arguments.apply - 1]
        project = project.with_edit(remedy.problem).with_network(remedy.network)
    if arguments.output:
        write_project(project, arguments.output)
    return 0 if found.status == "feasible" else 1
