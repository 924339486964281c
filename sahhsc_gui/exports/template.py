"""An empty workbook to fill in."""

from pathlib import Path

from sahhsc_gui.exports.sheets import new_book
from sahhsc_gui.exports.workbook import add_network, add_nodes, add_parameters
from sahhsc_gui.model.node_edits import blank_problem
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, MATRICES
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount

_NOTES = (
    ("How to use it", "Fill in nodes and flows, check parameters, then open this file in Hub Designer."),
    ("", "An empty cell takes its default. A sheet that stays empty is ignored."),
    (),
    ("nodes", "One row for each place that sends or receives."),
    ("   id", "Any text; no two nodes may have the same. The matrices use it."),
    ("   name", "What the map shows. Optional."),
    (
        "   lat, lon",
        "Degrees; leave all empty to look the names up. For a plane, call them x and y, and set space.",
    ),
    ("   hub_cost", f"The cost of opening a hub here. Default: {amount(DEFAULT_HUB_COST)}."),
    ("   central_cost", "The cost of opening a central hub here. Default: lambda1 × hub_cost."),
    ("   hub_capacity", "The most that a hub's nodes may send and receive in all. Default: unlimited."),
    ("   central_capacity", "The most that may pass between hubs here. Default: lambda2 × hub_capacity."),
    ("   ready_time", "The time before the node's traffic can leave. Default: 0."),
    ("   hub, central", "Whether the node may, must or must never have that role. Default: may."),
    (),
    ("Matrices", "Put ids along the first row and down the first column; rows are origins."),
    ("", "Or make a list with the headers origin, destination and value."),
    ("   flows", "What each node sends to each other. Default: 0."),
    ("   times", "Travel times. Default: distance ÷ speed."),
    ("   distances", "Default: measured between the positions."),
    ("   link_costs", "From a hub to its central hub. Default: distance ÷ flow, scaled to at most 100."),
    ("   central_link_costs", "Between central hubs, above the diagonal. Default: lambda1 × link_costs."),
    ("   routing_costs", "For one unit of flow; multiplied by the transport_rate. Default: the distance."),
    (),
    ("parameters", "The deadline, the transport rate, the units and the rest, each with a note."),
    ("network", "Today's network, by id or name, if you want to know the saving. Optional."),
)


def write_template(path: Path) -> None:
    problem = blank_problem(geographic=True)
    with new_book(path) as book:
        book.add_sheet("about", ["about", "Hub Designer template"], _NOTES, widths=(24, 100))
        add_nodes(book, problem)
        for name in MATRICES:
            book.add_sheet(name, [], [])
        add_parameters(book, Project.of(problem))
        add_network(book, problem, None)
