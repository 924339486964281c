"""The options for parameters and the solver, which every command with an INPUT takes."""

import argparse
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.options import ENGINES, METHODS, Options
from sahhsc_gui.model.parameters import CLASSICS, HUB_LOADS, RULES, Parameters, classic_changes
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def either(first: Any, second: Any) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        if text not in (str(first), str(second)):
            raise argparse.ArgumentTypeError(f"{text!r} is neither {first} nor {second}")
        return first if text == str(first) else second

    return read


def count(text: str) -> Count:
    try:
        return Count.parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def three_factors(text: str) -> tuple[float, ...]:
    if text.count(",") != 2:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not three numbers: for spokes, hub links and the backbone"
        )
    return tuple(map(number, text.split(",")))


def list_of(read: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    separator = ";" if read is three_factors else ","
    return lambda text: [read(word.strip()) for word in text.split(separator)]


# For each group: the flag, the field of Parameters, how to read a value, its name in the help, and the help.
_PARAMETERS: dict[str, tuple[tuple[str, str, Callable[[str], Any], str, str], ...]] = {
    "parameters": (
        ("--beta", "deadline", number, "B|inf", "the deadline β"),
        ("--alpha-h", "alpha_hub", number, "A", "time factor between a hub and its central hub"),
        ("--alpha-c", "alpha_central", number, "A", "time factor between central hubs"),
        ("--lambda1", "lambda1", number, "L", "central costs as a multiple of hub costs"),
        ("--lambda2", "lambda2", number, "L", "central capacities as a multiple of hub capacities"),
        ("--rule", "rule", either(*RULES), "radius|arrival", "how the deadline is counted"),
        ("--speed", "speed", number, "V", "distance per unit of time, for times that are not given"),
        ("--detour", "detour_factor", number, "F", "multiplies the distances that are measured on the map"),
        ("--demand", "demand_factor", number, "F", "multiplies every flow"),
    ),
    "transport and emissions": (
        ("--transport-rate", "transport_rate", number, "R", "the cost of a unit of flow and distance"),
        ("--collect-factor", "collect_factor", number, "F", "weighs it from a node to its hub (default: 1)"),
        ("--hub-factor", "hub_factor", number, "F", "between a hub and its central hub (default: α_H)"),
        ("--backbone-factor", "backbone_factor", number, "F", "between central hubs (default: α_C)"),
        ("--distribute-factor", "distribute_factor", number, "F", "from a hub to a node (default: 1)"),
        ("--emissions", "emission_factors", three_factors, "SPOKE,LINK,BACKBONE",
         "kg CO2e for a unit of flow and distance"),
        ("--carbon-price", "carbon_price", number, "P", "the cost of a kg of CO2e"),
    ),
    "the network's shape": (
        ("--hubs", "hub_count", count, "N|MIN..MAX", "the number of hubs, central ones included; or any"),
        ("--central-hubs", "central_count", count, "N|MIN..MAX", "the number of central hubs; or any"),
        ("--levels", "levels", either(2, 3), "2|3", "with 2, every hub is a central hub"),
        ("--hub-load", "hub_load", either(*HUB_LOADS), "both|sent", "what counts towards a hub's load"),
    ),
    "outages": (
        ("--outage-delay", "outage_delay", number, "F", "multiplies the deadline (default: 1.5)"),
        ("--outage-overload", "outage_overload", number, "F", "multiplies the capacities (default: 1.2)"),
    ),
}  # fmt: skip
# The group, the flag, the field, the value that it gets, and the help.
_SWITCHES = (
    ("parameters", "--uncapacitated", "capacitated", False, "ignore capacities"),
    ("the network's shape", "--local-flows", "local_flows", True, "count the flow from a node to itself"),
    ("the network's shape", "--no-local-flows", "local_flows", False, "do not count it"),
    ("outages", "--survive", "survive", True, "the network must survive the loss of any one hub"),
    ("outages", "--no-survive", "survive", False, "it need not"),
)


def add_parameter_options(parser: argparse.ArgumentParser, *, lists: bool = False) -> None:
    note = "These and the following override a project's own values."
    if lists:
        note = (
            "These and the following take lists, separated by commas; sets of emission factors by semicolons."
        )
    groups = {t: parser.add_argument_group(t, note if t == "parameters" else None) for t in _PARAMETERS}
    for title, rows in _PARAMETERS.items():
        for flag, name, read, metavar, text in rows:
            kind = list_of(read) if lists else read
            groups[title].add_argument(flag, dest=name, type=kind, metavar=metavar, help=text)
    for title, flag, name, value, text in _SWITCHES:
        groups[title].add_argument(
            flag, dest=name, action="store_const", const=[value] if lists else value, help=text
        )
    groups["the network's shape"].add_argument(
        "--classic", choices=CLASSICS, help="all the conventions of that problem; other options override them"
    )


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("solver", "They override those saved with a project.")
    group.add_argument("--method", choices=METHODS, help="our method (default) or the paper's model")
    group.add_argument("--engine", choices=ENGINES, help="the MIP solver (default: cbc)")
    group.add_argument("--time-limit", type=number, metavar="SECONDS", help="for a solve; inf for none")
    group.add_argument("--gap", type=number, metavar="G", help="the gap that counts as optimal (1e-6)")
    group.add_argument("--threads", type=int, metavar="N", help="cores to use (default: 2)")
    group.add_argument("--seed", type=int, metavar="N", help="seed of the search (default: 0)")


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON value on stdout")


def _chosen(arguments: argparse.Namespace, kind: type) -> dict[str, Any]:
    values = {field.name: getattr(arguments, field.name, None) for field in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}


def parameter_changes(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those that were named one by one: without what `--classic` sets."""
    return _chosen(arguments, Parameters)


def with_classic(problem: Problem, arguments: argparse.Namespace) -> Problem:
    if not arguments.classic:
        return problem
    changes = classic_changes(arguments.classic) | {"central_count": Count()}
    if arguments.classic != "median":
        changes["hub_count"] = Count()
    elif arguments.hub_count is None and problem.parameters.hub_count.free:
        raise InputError("--classic median needs the number of hubs: add --hubs N.")
    return problem.with_parameters(**changes)


def with_parameter_options(problem: Problem, arguments: argparse.Namespace) -> Problem:
    return with_classic(problem, arguments).with_parameters(**parameter_changes(arguments))


def solver_options(arguments: argparse.Namespace, project: Project | None = None) -> Options:
    """Those saved with the project, but for any that the command line names."""
    return replace(project.options if project else Options(), **_chosen(arguments, Options))
