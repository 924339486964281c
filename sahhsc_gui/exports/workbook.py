"""The problem, its parameters and the results as a workbook that imports back to the same problem."""

from collections.abc import Iterator
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import Any

from sahhsc_gui.exports.records import Record, link_records, site_records
from sahhsc_gui.exports.sheets import Book, new_book
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.model.evaluation import Timetable
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES, SITES, Problem
from sahhsc_gui.model.project import Project

_EMISSION_ROWS = ("spoke_emissions", "hub_link_emissions", "backbone_emissions")
_NOTES = {
    "deadline": "β: everything arrives within this time. A number, or unlimited.",
    "alpha_hub": "α_H: the time factor between a hub and its central hub, from 0 to 1.",
    "alpha_central": "α_C: the time factor between two central hubs, from 0 to 1.",
    "lambda1": "λ1: central costs that are not given, as a multiple of hub costs.",
    "lambda2": "λ2: central capacities that are not given, as a multiple of hub capacities.",
    "rule": "How the deadline is counted: radius, or arrival, which promises the same and often costs less.",
    "capacitated": "no ignores all capacities.",
    "speed": "Distance per unit of time, for times that are not given. On the globe, distances are in km.",
    "demand_factor": "Multiplies every flow.",
    "transport_rate": "The price of moving a unit of flow by a unit of routing cost. At 0 it is not counted.",
    "collect_factor": "Weighs the routing cost from a node to its hub.",
    "hub_factor": "Weighs the routing cost between a hub and its central hub. Empty: alpha_hub.",
    "backbone_factor": "Weighs the routing cost between two central hubs. Empty: alpha_central.",
    "distribute_factor": "Weighs the routing cost from a hub to a node.",
    "hub_count": "The number of hubs, the central ones included: 4, 3..5, or any.",
    "central_count": "The number of central hubs, in the same way.",
    "levels": "3, or 2 to make every hub a central hub.",
    "local_flows": "yes counts the flow from a node to itself.",
    "hub_load": "both counts what a hub's nodes send and receive; sent, only what they send.",
    "site_costs": "no makes hubs and central hubs free.",
    "link_costs": "no makes links free to open.",
    "central_capacitated": "no ignores the capacities of central hubs.",
    "detour_factor": "Multiplies the distances that are measured on the map.",
    "spoke_emissions": "For a unit of flow and distance between a node and its hub.",
    "hub_link_emissions": "The same between a hub and its central hub.",
    "backbone_emissions": "The same between two central hubs.",
    "carbon_price": "The price of a unit of emissions.",
    "survive": "yes asks for a network that survives the loss of any one hub.",
    "outage_delay": "Multiplies the deadline while a hub is out.",
    "outage_overload": "Multiplies the capacities while a hub is out.",
    "space": "geographic (lat and lon), plane (x and y), or schematic (x and y are a mere layout).",
    "time_unit": "Units are labels: nothing is converted.",
    "notes": "Where the data comes from, and what was assumed.",
}


def write_workbook(subject: Subject, path: Path) -> None:
    problem = subject.problem
    with new_book(path) as book:
        book.add_sheet("about", ["about", subject.title], _about(subject), widths=(26, 100))
        add_nodes(book, problem)
        for name in MATRICES:
            if name in problem.given:
                rows = (
                    [node, *row.tolist()] for node, row in zip(problem.ids, problem.given[name], strict=True)
                )
                book.add_sheet(name, ["from \\ to", *problem.ids], rows, text_columns=1)
        add_parameters(book, subject.project)
        if subject.figures:
            _add_records(book, "result_sites", list(site_records(subject)), subject)
            _add_records(book, "result_links", list(link_records(subject)), subject)
            times = ([problem.ids[row.hub], *astuple(row)[1:]] for row in subject.figures.timetables)
            book.add_sheet("result_timetable", [field.name for field in fields(Timetable)], times)


def add_nodes(book: Book, problem: Problem) -> None:
    geographic = problem.space == "geographic"
    header = ["id", "name", *(("lat", "lon") if geographic else ("x", "y")), *COLUMNS, "hub", "central"]
    axes = problem.positions.T[:: -1 if geographic else 1].tolist()
    values = [problem.given_values(name).tolist() for name in COLUMNS]
    rows = zip(
        problem.ids, problem.names, *axes, *values, problem.hub_sites, problem.central_sites, strict=True
    )
    sheet = book.add_sheet("nodes", header, rows, text_columns=2)
    choice = {"validate": "list", "source": list(SITES)}
    sheet.data_validation(1, len(header) - 2, MAX_NODES, len(header) - 1, choice)


def add_parameters(book: Book, project: Project) -> None:
    problem = project.problem
    values = {
        **dict(_parameter_cells(problem.parameters)),
        "space": problem.space,
        **{f"{quantity}_unit": unit for quantity, unit in asdict(problem.units).items()},
        "title": project.title,
        "notes": project.notes,
    }
    rows = ((name, value, _NOTES.get(name)) for name, value in values.items())
    book.add_sheet("parameters", ["parameter", "value", "note"], rows, widths=(18, 44, 90))


def _parameter_cells(parameters: Parameters) -> Iterator[tuple[str, Any]]:
    """A number of sites becomes its text. The emission factors get a row each, so that they stay numbers."""
    for field in fields(parameters):
        if field.name == "emission_factors":
            yield from zip(_EMISSION_ROWS, parameters.emission_factors, strict=True)
        else:
            yield field.name, getattr(parameters, field.name)


def _add_records(book: Book, name: str, records: list[Record], subject: Subject) -> None:
    if records:
        book.add_sheet(name, [*records[0], "status"], ([*row.values(), subject.status] for row in records))


def _about(subject: Subject) -> Iterator[tuple[Any, ...]]:
    yield "status", subject.status
    yield "verdict", subject.verdict
    yield from (("breaks", text) for text in subject.violations)
    if figures := subject.figures:
        yield "cost", figures.cost.total
        yield from (
            (f"cost of {part.replace('_', ' ')}", cost) for part, cost in asdict(figures.cost).items()
        )
        yield "routing cost", figures.routing_cost
        yield "slowest delivery", figures.max_delivery_time
    yield ()
    yield "data", "Edit nodes, the matrices and parameters, then open this file in Hub Designer."
    yield "empty cells", "An empty cell, or a matrix that has no sheet, takes its default or derived value."
    yield "results", "This sheet and the result sheets are not read back, and do not follow edits."
