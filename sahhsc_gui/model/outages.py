"""The day on which a hub is out: its limits, and what a recovery may change."""

from dataclasses import replace

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.problem import Problem


def outage_problem(problem: Problem) -> Problem:
    """What every recovery must meet: wider limits, the arrival rule, and no demands on sites."""
    parameters, overload = problem.parameters, problem.parameters.outage_overload
    capacities = {
        name: problem.given[name] * overload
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
