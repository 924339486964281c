"""`sahhsc solve`: find the cheapest network."""

import argparse

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import add_project_output, check_output, print_result, progress_text
from sahhsc_gui.cli.terminal import print_json, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.studies.solving import solve_explained


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    add_project_output(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output)
    project = load_input(arguments)
    options = solver_options(arguments, project)
    with stop_on_interrupt() as stop, progress_line() as show:
        result = solve_explained(
            project.problem,
            options,
            start=project.network,
            on_progress=lambda state: show(progress_text(state)),
            stop=stop,
        )
    try:
        if arguments.output:
            write_project(project.with_network(result.network or project.network), arguments.output)
    finally:
        if arguments.json:
            print_json(result.to_json(project.baseline))
        else:
            print_result(result, project)
            if result.status == "infeasible":
                say("For remedies, run the same command with explain in place of solve.")
    return 0 if result.network else 1
