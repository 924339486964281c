"""The INPUT of a command, and the options that say how to read it."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sahhsc_gui.cli.options import add_parameter_options, add_solver_options, with_parameter_options
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import CHOICES, Settings, flag
from sahhsc_gui.files.importing.sheet import Progress, unobserved
from sahhsc_gui.files.opening import is_whole, read_inputs
from sahhsc_gui.files.project_file import SUFFIX
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

_CORRECTIONS = {
    "decimal": "the decimal mark, for numbers such as 1,000",
    "delimiter": "what separates the cells of a text file",
    "coordinates": "lat and lon are really x and y, or are swapped",
    "labels": "whether a matrix's first row and column of numbers are ids",
    "count_from": "the number that tables give to the first node",
    "directions": "whether a pair that is given once counts for both directions",
    "gaps": "missing times are shortest paths over the given ones, or are derived",
    "time_unit": "the unit of times whose header names none",
    "period": "the flows of a list with dates: of all days, the mean day or the peak day",
    "keep": "only the nodes that the flows use, or all",
    "others": "leave out all tables that nothing names",
    "zeros": "a time or distance of 0 is meant, and is not a missing road",
    "merged": "which pairs have a flow that is merged over several",
    "unlisted": "the hub of a node that today's network leaves out",
    "locate": "find places by name, even where times would do for a map",
}


def _assignment(text: str) -> tuple[str, str]:
    key, _, value = text.partition("=")
    if not key or not value:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return key.strip(), value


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
    for name, metavar, text in (
        ("--table", "ROLE=SHEET", "which sheet or file is which table: flows=Sheet2, ignore=old.csv"),
        (
            "--column",
            "[SHEET:]FIELD=HEADER",
            "which column is which field: hub_cost=Rent, id=1, name=none, flows=rows",
        ),
        ("--place", "NODE=NAME|LAT,LON", "where a node is: Springfield=Springfield,IL or Depot=50.7,7.1"),
    ):
        group.add_argument(name, type=_assignment, action="append", default=[], metavar=metavar, help=text)
    group.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1254")
    group.add_argument("--country", metavar="CODE", help="look places up by name, in this ISO 3166 country")
    group.add_argument(
        "--centrals", metavar="all|HUB,…", help="the central hubs of a network that names none"
    )
    for name, text in _CORRECTIONS.items():
        group.add_argument(flag(name), metavar="|".join(CHOICES[name]), help=text)
    add_parameter_options(parser, lists=lists)
    add_solver_options(parser)


def import_settings(arguments: argparse.Namespace) -> Settings:
    speed = arguments.speed[0] if isinstance(arguments.speed, list) else arguments.speed
    choices = {name: getattr(arguments, name) for name in (*_CORRECTIONS, "encoding", "country", "centrals")}
    settings = Settings(columns=dict(arguments.column), places=dict(arguments.place), speed=speed, **choices)
    for role, sheet in arguments.table:
        settings = settings.with_table(role, sheet)
    return settings


@contextmanager
def _progress(arguments: argparse.Namespace) -> Iterator[Progress]:
    """Shown only on a terminal, and only for tables: its library is slow to load."""
    if not sys.stderr or not sys.stderr.isatty() or all(map(is_whole, arguments.inputs)):
        yield unobserved
        return
    from sahhsc_gui.cli.terminal import progress_line

    with progress_line() as show:
        yield lambda stage, share: show(f"{stage}: {share:.0%}")


def understood_input(arguments: argparse.Namespace) -> Reading:
    """Prints on stderr what was understood of tables."""
    with _progress(arguments) as progress:
        reading = read_inputs(arguments.inputs, import_settings(arguments), arguments.ap, progress)
    if isinstance(reading.outcome, Project):
        for line in reading.summary():
            print(line, file=sys.stderr)
    return reading


def check_output(output: Path, reading: Reading) -> None:
    if output.resolve() in {Path(finding.sheet.file).resolve() for finding in reading.findings}:
        raise InputError(
            f"{output}: it is one of the tables, and would be lost. Name the output OUT{SUFFIX}."
        )


def read_input(arguments: argparse.Namespace, reading: Reading | None = None) -> Project:
    """The project as it was given, without the parameter options."""
    project = (reading or understood_input(arguments)).project
    return project.switched_to(arguments.scenario) if arguments.scenario else project


def load_input(arguments: argparse.Namespace, reading: Reading | None = None) -> Project:
    project = read_input(arguments, reading)
    return project.with_problem(with_parameter_options(project.problem, arguments))
