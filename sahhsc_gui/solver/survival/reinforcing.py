"""Makes a network survive by adding sites. It is crude, but quick, and needs no compiled code."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.problem import Problem

Recover = Callable[[Network, int], Network | None]
"""Looks for a recovery from the loss of that hub."""

_NEAREST = 3
"""The sites that are tried near each node that may be the trouble."""


def reinforced(problem: Problem, network: Network, recover: Recover, additions: int) -> Network | None:
    """The network with all its recoveries, after no more than that many sites were opened or promoted."""
    figures = evaluate(problem, network)
    if not _is_valid_on_normal_days(figures):
        return None
    while True:
        network, lost = _with_recoveries(figures, recover)
        if lost is None:
            return network
        choices = _stronger(figures, lost) if additions else []
        if not choices:
            return None
        additions -= 1
        # If no one site is enough, the one with most room is a step towards it.
        roomiest = max(choices, key=lambda other: problem.hub_capacity[list(other.network.hubs)].sum())
        figures = next((other for other in choices if _recovery(other, lost, recover)), roomiest)


def _is_valid_on_normal_days(figures: Evaluation) -> bool:
    return all(violation.kind == "outage" for violation in figures.violations)


def _recovery(figures: Evaluation, hub: int, recover: Recover) -> Network | None:
    if figures.network.central_hubs == (hub,):
        return None
    day = figures.outage_days.get(hub)
    return day.network if day and day.valid else recover(figures.network, hub)


def _with_recoveries(figures: Evaluation, recover: Recover) -> tuple[Network, int | None]:
    """Or else a hub for which none was found. The busiest come first, as they are the likeliest to fail."""
    network, days = figures.network, {}
    for hub in sorted(network.hubs, key=lambda hub: -figures.hub_load[hub] - figures.central_load[hub]):
        if not (day := _recovery(figures, hub, recover)):
            return network, hub
        days[hub] = day
    return replace(network, recoveries=tuple(Recovery(hub, days[hub]) for hub in network.hubs)), None


def _stronger(figures: Evaluation, lost: int) -> list[Evaluation]:
    """Valid networks with a site more near the hub, its heaviest node or its farthest. Cheap ones first."""
    problem, hub_of, central_of = figures.problem, figures.hub_of, figures.central_of
    nodes, centrals = np.arange(problem.size), np.array(figures.network.central_hubs)
    served = np.flatnonzero((hub_of == lost) | (central_of == lost))
    troubles = lost, served[problem.traffic[served].argmax()], served[figures.inbound[served].argmax()]
    networks = set()
    for is_central, free in (
        (False, problem.may_be_hub & (hub_of != nodes)),
        (True, problem.may_be_central & (central_of != nodes)),
    ):
        nearest = np.argsort(problem.times[np.ix_(troubles, nodes[free])], kind="stable")[:, :_NEAREST]
        for site in nodes[free][nearest].flat:
            hubs, links = hub_of.copy(), central_of.copy()
            hubs[site], links[site] = (
                site,
                site if is_central else centrals[problem.times[site, centrals].argmin()],
            )
            networks.add(Network(tuple(hubs), tuple(links[hubs])))
    valid = filter(_is_valid_on_normal_days, (evaluate(problem, network) for network in networks))
    return sorted(valid, key=lambda other: (other.cost.total, other.network.hubs, other.network.central_hubs))
