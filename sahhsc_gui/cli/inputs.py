"""The INPUT of a command, and the options that say how to read it."""

import argparse

from sahhsc_gui.cli.options import add_parameter_options, add_solver_options, parameter_changes
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.project import Project


def add_input(parser: argparse.ArgumentParser, *, optional: bool = False, lists: bool = False) -> None:
    parser.add_argument(
        "inputs",
        nargs="*" if optional else "+",
        metavar="INPUT",
        help="a project, a workbook, CSV files or their folder, a CAB file, the AP data, or example:NAME",
    )
    group = parser.add_argument_group("reading the input")
    group.add_argument("--ap", metavar="CASE", help="the case to take from the AP data, such as 25LT")
    group.add_argument("--scenario", metavar="NAME", help="the scenario of a project to use")
    add_parameter_options(parser, lists=lists)
    add_solver_options(parser)


def read_input(arguments: argparse.Namespace) -> Project:
    """The project as it was given, without the parameter options."""
    project = open_inputs(arguments.inputs, ap=arguments.ap)
    return project.switched_to(arguments.scenario) if arguments.scenario else project


def load_input(arguments: argparse.Namespace) -> Project:
    project = read_input(arguments)
    return project.with_problem(project.problem.with_parameters(**parameter_changes(arguments)))
