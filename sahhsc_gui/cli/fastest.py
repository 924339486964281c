"""`sahhsc fastest`: the smallest deadline that has a network."""

import argparse

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import add_project_output, check_output, print_result
from sahhsc_gui.cli.terminal import print_json, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.wording import amount_down, amount_up
from sahhsc_gui.studies.fastest import Fastest, find_fastest


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    add_project_output(parser)
    add_json_option(parser)


def _progress(state: Fastest) -> str:
    return (
        f"The smallest deadline lies between {amount_down(state.floor)} and {amount_up(state.deadline or 0)}"
    )


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output)
    project = load_input(arguments)
    options = solver_options(arguments, project)
    with stop_on_interrupt() as stop, progress_line() as show:
        found = find_fastest(project.problem, options, on_progress=lambda s: show(_progress(s)), stop=stop)
    result = found.result
    if arguments.json:
        print_json(found.to_json(project.baseline))
    else:
        say(found.sentence, "bold")
        print_result(result, project.with_problem(result.problem))
    if arguments.output:
        solved = project.with_problem(result.problem).with_network(result.network)
        write_project(solved if result.network else project, arguments.output)
    return 0 if result.network else 1
