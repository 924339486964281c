"""Whether a formulation can hold a problem, worked out before it is built."""

import numpy as np

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.outages import outage_problem
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import listing

MEMORY_LIMIT = 4 * 2**30
_BYTES_PER_ROW, _BYTES_PER_TERM = 1200, 150
"""While the engine works on it: python-mip's objects, and the engine's copies of the matrix."""


def _counts(problem: Problem) -> tuple[int, int, int]:
    return problem.size, int(problem.may_be_hub.sum()), int(problem.may_be_central.sum())


def binding_centrals(problem: Problem) -> list[int]:
    """The candidates that cannot carry all flow."""
    return np.flatnonzero(problem.may_be_central & (problem.central_capacity < problem.flows.sum())).tolist()


def _check(name: str, rows: int, terms: int, advice: str) -> None:
    needed = rows * _BYTES_PER_ROW + terms * _BYTES_PER_TERM
    if needed > MEMORY_LIMIT:
        raise InputError(
            f"{name} would have {rows:,} constraints and need about {needed / 2**30:,.0f} GB of memory; "
            f"the limit is {MEMORY_LIMIT // 2**30} GB. {advice}"
        )


def _beyond_the_paper(parameters: Parameters) -> list[str]:
    """Options that only change the data, such as the detour factor, are no matter to a formulation."""
    in_use = {
        "a transport rate (--transport-rate)": parameters.transport_rate > 0,
        "a carbon price (--carbon-price)": parameters.carbon_price > 0,
        "a number of hubs (--hubs)": not parameters.hub_count.free,
        "a number of central hubs (--central-hubs)": not parameters.central_count.free,
        "two levels (--levels)": parameters.levels == 2,
        "local flows (--local-flows)": parameters.local_flows,
        "hub loads of only what is sent (--hub-load)": parameters.hub_load == "sent",
        "surviving the loss of a hub (--survive)": parameters.survive,
    }
    return [option for option, used in in_use.items() if used]


def check_paper(problem: Problem) -> None:
    if options := _beyond_the_paper(problem.parameters):
        raise InputError(f"The paper's model lacks {listing(options, len(options))}. Use the method auto.")
    nodes, hubs, centrals = _counts(problem)
    pair_rows = nodes**2 * hubs * len(binding_centrals(problem))
    rows = pair_rows + 2 * nodes * hubs * centrals + (nodes + hubs) * centrals**2
    terms = 3 * rows + nodes**2 * hubs * centrals + nodes * hubs * centrals**2
    _check("The paper's model", rows, terms, "Use the method auto.")


def check_compact_size(problem: Problem) -> None:
    nodes, hubs, centrals = _counts(problem)
    parameters, extras = problem.parameters, []
    rows, terms = _network_size(problem, problem)
    if parameters.prices_flow:
        links = centrals if parameters.levels == 2 else hubs * centrals
        rows += 2 * nodes * (links + hubs + centrals)
        # A variable takes about as much as four terms.
        terms += nodes * (16 * links + 6 * centrals**2 + nodes * hubs)
        extras.append("transport")
    if parameters.survive:
        day_rows, day_terms = _network_size(problem, outage_problem(problem))
        rows, terms = rows + hubs * (day_rows + hubs * (nodes + centrals)), terms + hubs * day_terms
        extras.append("a recovery for each hub (--survive)")
    name = f"With {listing(extras)}, the compact model" if extras else "The compact model"
    _check(name, rows, terms, "Rule out more sites as hubs.")


def _network_size(problem: Problem, limits: Problem) -> tuple[int, int]:
    """The rows and terms for one network among the candidates of `problem`."""
    nodes, hubs, centrals = _counts(problem)
    binding = int(problem.may_be_central[binding_centrals(limits)].sum())
    capacity_rows = binding * nodes * (hubs + 4) + (nodes * hubs if binding else 0)
    rows = 2 * nodes * hubs + 4 * hubs * centrals + 2 * centrals**2 + capacity_rows
    return rows, 4 * rows + (nodes**2 * (hubs + binding) if binding else 0)
