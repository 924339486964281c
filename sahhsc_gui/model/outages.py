"""The day on which a hub is out: its limits, what a recovery may change, and the harm if there is none."""

from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.figures import Figures
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.parameters import LARGEST_VALUE
from sahhsc_gui.model.problem import Problem


def outage_problem(problem: Problem) -> Problem:
    """What every recovery must meet: wider limits, the arrival rule, and no demands on sites."""
    parameters, overload = problem.parameters, problem.parameters.outage_overload
    capacities = {
        name: np.where((wider := problem.given[name] * overload) > LARGEST_VALUE, np.inf, wider)
        for name in ("hub_capacity", "central_capacity")
        if name in problem.given
    }
    return replace(
        problem,
        given={**problem.given, **capacities},
        hub_sites=(),
        central_sites=(),
        parameters=replace(
            parameters,
            deadline=parameters.deadline * parameters.outage_delay,
            rule="arrival",
            hub_count=Count(),
            central_count=Count(),
            survive=False,
        ),
    )


def is_recovery_of(network: Network, recovery: Recovery) -> bool:
    """Whether it drops just that hub, opens and promotes nothing, and keeps all other ties."""
    out, day = recovery.hub, recovery.network
    hubs = set(network.hubs) - {out}
    return (
        len(day.hub_of) == len(day.central_of) == len(network.hub_of)
        and set(day.hubs) == hubs
        and set(day.central_hubs) == set(network.central_hubs) - {out}
        and all(old in (out, new) for old, new in zip(network.hub_of, day.hub_of, strict=True))
        and all(network.central_of[hub] in (out, day.central_of[hub]) for hub in hubs)
    )


def late_flow(day: Figures) -> float:
    """The flow that misses that day's deadline, when each central hub waits for its whole region."""
    problem, hub, central = day.problem, day.hub_of, day.central_of
    times, nodes = problem.times, np.arange(problem.size)
    trunks = problem.parameters.alpha_central * times[np.ix_(central, central)]
    direct = (problem.ready_time + times[nodes, hub])[:, None] + times[hub, nodes]
    arrivals = np.where(hub[:, None] == hub, direct, day.collect[central, None] + trunks + day.outbound)
    return float(problem.flows.sum(where=arrivals > allowed(problem.parameters.deadline)))


def left_over(day: Figures) -> float:
    """The loads above that day's capacities, of hubs and of central hubs together."""
    levels = (day.hub_load, day.problem.hub_capacity), (day.central_load, day.problem.central_capacity)
    return sum(float((load - room).sum(where=load > allowed(room))) for load, room in levels)


def stranded_flow(problem: Problem, network: Network, hub: int) -> float:
    """What cannot travel without the only central hub: all but the flow within each of the other hubs."""
    hub_of = np.array(network.hub_of)
    return float(problem.flows.sum(where=(hub_of[:, None] != hub_of) | (hub_of == hub)))
