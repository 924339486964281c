"""The options for parameters and the solver, which every command with an INPUT takes."""

import argparse
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from sahhsc_gui.model.parameters import RULES, Parameters
from sahhsc_gui.solver.options import ENGINES, METHODS, Options


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def rule(text: str) -> str:
    if text not in RULES:
        raise argparse.ArgumentTypeError(f"{text!r} is neither radius nor arrival")
    return text


def list_of(read: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    return lambda text: [read(word.strip()) for word in text.split(",")]


_PARAMETERS = (
    ("--beta", "deadline", number, "B|inf", "the deadline β"),
    ("--alpha-h", "alpha_hub", number, "A", "time factor between a hub and its central hub"),
    ("--alpha-c", "alpha_central", number, "A", "time factor between central hubs"),
    ("--lambda1", "lambda1", number, "L", "central costs as a multiple of hub costs"),
    ("--lambda2", "lambda2", number, "L", "central capacities as a multiple of hub capacities"),
    ("--rule", "rule", rule, "radius|arrival", "how the deadline is counted"),
    ("--speed", "speed", number, "V", "distance per unit of time, for times that are not given"),
    ("--demand", "demand_factor", number, "F", "multiplies every flow"),
)


def add_parameter_options(parser: argparse.ArgumentParser, *, lists: bool = False) -> None:
    note = "Each takes a list, separated by commas." if lists else "They override a project's own values."
    group = parser.add_argument_group("parameters", note)
    for flag, name, read, metavar, text in _PARAMETERS:
        group.add_argument(flag, dest=name, type=list_of(read) if lists else read, metavar=metavar, help=text)
    off = [False] if lists else False
    group.add_argument(
        "--uncapacitated", dest="capacitated", action="store_const", const=off, help="ignore capacities"
    )


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("solver")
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
    return _chosen(arguments, Parameters)


def solver_options(arguments: argparse.Namespace) -> Options:
    return Options(**_chosen(arguments, Options))
