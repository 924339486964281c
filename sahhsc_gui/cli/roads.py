"""`sahhsc roads`: road times and distances from a routing server."""

import argparse
from pathlib import Path

from sahhsc_gui.cli.inputs import add_input, check_output, load_input, understood_input
from sahhsc_gui.cli.options import add_json_option
from sahhsc_gui.cli.terminal import print_json, progress_line, say
from sahhsc_gui.files.project_file import SUFFIX, write_project
from sahhsc_gui.model.wording import percent
from sahhsc_gui.roads.server import DEFAULT_TIMEOUT
from sahhsc_gui.roads.times import DEFAULT_RADIUS_KM, RoadOptions, fetch_roads, project_with_roads, summary


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar=f"OUT{SUFFIX}", help="the project"
    )
    group = parser.add_argument_group("the routing server")
    group.add_argument("--osrm", required=True, metavar="URL", help="it is sent the nodes' positions")
    for name, default, metavar, text in (
        ("--factor", 1.0, "F", "multiplies its times, to turn a car's into a lorry's"),
        ("--radius", DEFAULT_RADIUS_KM, "KM", "how far a node may lie from a road"),
        ("--timeout", DEFAULT_TIMEOUT, "SECONDS", "how long one request may take"),
    ):
        group.add_argument(
            name, type=float, default=default, metavar=metavar, help=f"{text} (default {default:g})"
        )
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    options = RoadOptions(arguments.osrm, arguments.factor, arguments.radius, arguments.timeout)
    output: Path = arguments.output
    reading = understood_input(arguments)
    check_output(output, reading)
    project = load_input(arguments, reading)
    with progress_line() as show:
        table = fetch_roads(
            project.problem, options, on_progress=lambda share: show(f"Roads: {percent(share, 0)}")
        )
    filled = project_with_roads(project, table, options.factor)
    write_project(filled, output)
    problem = filled.problem
    if arguments.json:
        print_json(
            {
                "output": str(output),
                "nodes": problem.size,
                "max_time": float(problem.times.max()),
                "time_unit": problem.units.time,
                "max_distance": float(problem.distances.max()),
                "distance_unit": problem.units.distance,
            }
        )
    else:
        say(f"Wrote {output}. {summary(project.problem, problem)}")
    return 0
