"""The problem, its parameters and the results as a workbook that imports back to the same problem."""

import math
from collections.abc import Iterator
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import Any

from sahhsc_gui.exports.records import link_records, parameter_record, site_records
from sahhsc_gui.exports.result_sheets import add_results
from sahhsc_gui.exports.sheets import Book, new_book
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.model.evaluation import Evaluation, Timetable
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES, SITES, Problem
from sahhsc_gui.model.project import Project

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
    "unit_weight": "The weight of a unit of flow in kg, for choosing emission factors by vehicle.",
    "speed_assumed": "yes marks the speed as a guess. Make it no once you have set the speed.",
    "made_up": "The tables that hold made-up values. Remove a name once you have replaced them.",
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
            _add_records(book, subject, subject.figures)
        if subject.project.baseline:
            add_network(book, problem, subject.project.baseline)
        if subject.figures:
            add_results(book, subject, subject.figures)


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
        **parameter_record(problem.parameters),
        "unit_weight": problem.unit_weight,
        "speed_assumed": problem.speed_assumed,
        "made_up": " ".join(problem.made_up),
        "space": problem.space,
        **{f"{quantity}_unit": unit for quantity, unit in asdict(problem.units).items()},
        "title": project.title,
        "notes": project.notes,
    }
    rows = ((name, value, _NOTES.get(name)) for name, value in values.items())
    book.add_sheet("parameters", ["parameter", "value", "note"], rows, widths=(21, 44, 90))


def add_network(book: Book, problem: Problem, network: Network | None) -> None:
    ties = network.assignment(problem) if network else {}
    rows = ((node, tie["hub"], tie["central"]) for node, tie in ties.items())
    book.add_sheet("network", ["node", "hub", "central"], rows, text_columns=3)


def _add_records(book: Book, subject: Subject, figures: Evaluation) -> None:
    """The results by id, for programs. They are hidden, as the sheets for people say the same."""
    links = link_records(subject, lanes=False)
    for name, records in (("result_sites", list(site_records(subject))), ("result_links", list(links))):
        if records:
            rows = ([*record.values(), subject.status] for record in records)
            book.add_sheet(name, [*records[0], "status"], rows).hide()
    times = ([subject.problem.ids[row.hub], *astuple(row)[1:]] for row in figures.timetables)
    book.add_sheet("result_timetable", [field.name for field in fields(Timetable)], times).hide()


def _about(subject: Subject) -> Iterator[tuple[Any, ...]]:
    yield "status", subject.status
    yield "verdict", subject.verdict
    yield from (("breaks", text) for text in subject.violations)
    if figures := subject.figures:
        yield from _figures(subject, figures)
    if subject.caveat:
        yield "caveat", subject.caveat
    yield ()
    yield "data", "Edit nodes, the matrices and parameters, then open this file in Hub Designer."
    if subject.project.baseline:
        yield "network", "Today's network, against which a saving is counted."
    yield "empty cells", "An empty cell, or a matrix that has no sheet, takes its default or derived value."
    yield "results", "This sheet and the result sheets are not read back, and do not follow edits."
    if subject.figures:
        yield "for programs", "The hidden sheets result_sites, result_links and result_timetable go by ids."


def _figures(subject: Subject, figures: Evaluation) -> Iterator[tuple[Any, ...]]:
    cost, parameters = figures.cost, subject.problem.parameters
    yield "cost", cost.total
    for part in ("hubs", "central_hubs", "hub_links", "central_links"):
        yield f"cost of {part.replace('_', ' ')}", getattr(cost, part)
    yield "routing cost", figures.routing_cost
    yield "slowest delivery", figures.max_delivery_time
    if parameters.prices_flow:
        yield "cost of transport", cost.transport
    if cost.carbon:
        yield "cost of carbon", cost.carbon
    yield "cost per unit of flow", figures.cost_per_unit
    if parameters.counts_emissions:
        yield "emissions (kg CO2e)", figures.emissions
    if math.isfinite(parameters.deadline):
        yield "share on time", figures.share_within(parameters.deadline)
    if saving := subject.saving:
        yield "cost of today's network", saving.baseline.cost.total
        yield "saving", saving.amount
        yield "against today", " ".join(filter(None, [saving.headline, saving.digest, saving.caveat]))
    if subject.outages:
        yield "outages", subject.outages.headline
