"""The costs, loads, times and routes of a network."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed, group_max
from sahhsc_gui.model.lanes import Lane, LegFlows, leg_flows, listed_lanes
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import LEGS, LegKind
from sahhsc_gui.model.problem import Problem

Level = Literal["spoke", "hub_link", "backbone"]


@dataclass(frozen=True)
class Cost:
    hubs: float
    central_hubs: float
    hub_links: float
    central_links: float
    transport: float = 0.0
    carbon: float = 0.0

    @property
    def fixed(self) -> float:
        return self.hubs + self.central_hubs + self.hub_links + self.central_links

    @property
    def total(self) -> float:
        return self.fixed + self.transport + self.carbon


@dataclass(frozen=True)
class Leg:
    start: int
    end: int
    level: Level
    time: float
    """With the level's time factor applied."""


@dataclass(frozen=True)
class Route:
    origin: int
    destination: int
    legs: tuple[Leg, ...]
    time: float
    """The origin's ready time plus the legs."""


@dataclass(frozen=True)
class Timetable:
    """The latest times at one hub, when each central hub waits for its whole region."""

    hub: int
    collected: float
    """The last load of its own nodes is in, and leaves for the central hub."""
    reaches_central: float
    central_departs: float
    """Its central hub has collected the whole region and dispatches."""
    central_receives: float
    """The last load from any region is at its central hub."""
    returns: float
    """That load is at this hub."""
    delivered: float


@dataclass(frozen=True, eq=False)
class Figures:
    """Arrays have one entry a node: 0 where the node has no such role."""

    problem: Problem
    network: Network

    @cached_property
    def hub_of(self) -> Ints:
        return np.array(self.network.hub_of)

    @cached_property
    def central_of(self) -> Ints:
        return np.array(self.network.central_of)

    @cached_property
    def cost(self) -> Cost:
        problem, centrals = self.problem, list(self.network.central_hubs)
        plain = sorted(set(self.network.hubs) - set(centrals))
        return Cost(
            hubs=float(problem.hub_cost[plain].sum()),
            central_hubs=float(problem.central_cost[centrals].sum()),
            hub_links=float(problem.link_costs[plain, self.central_of[plain]].sum()),
            central_links=float(np.triu(problem.central_link_costs[np.ix_(centrals, centrals)], 1).sum()),
            transport=rate * self.routing_cost if (rate := problem.parameters.transport_rate) else 0.0,
            carbon=price * self.emissions if (price := problem.parameters.carbon_price) else 0.0,
        )

    @property
    def cost_per_unit(self) -> float | None:
        """The whole cost for a unit of flow; None without flow."""
        flow = float(self.problem.sent.sum())
        return self.cost.total / flow if flow else None

    # Transport

    @cached_property
    def _leg_flows(self) -> tuple[LegFlows, ...]:
        return leg_flows(self.problem, self.hub_of, self.central_of)

    def _over_legs(self, matrix: Floats, factors: tuple[float, ...]) -> dict[LegKind, float]:
        legs = zip(LEGS, factors, self._leg_flows, strict=True)
        return {
            kind: factor * float(flows @ matrix[starts, ends]) for kind, factor, (starts, ends, flows) in legs
        }

    @cached_property
    def _routing_by_leg(self) -> dict[LegKind, float]:
        return self._over_legs(self.problem.routing_costs, self.problem.parameters.leg_factors)

    @property
    def routing_cost(self) -> float:
        return sum(self._routing_by_leg.values())

    @property
    def transport_by_leg(self) -> dict[LegKind, float]:
        rate = self.problem.parameters.transport_rate
        return {kind: rate * routing for kind, routing in self._routing_by_leg.items()}

    @cached_property
    def emissions(self) -> float:
        parameters = self.problem.parameters
        if not parameters.counts_emissions:
            return 0.0
        return sum(self._over_legs(self.problem.distances, parameters.leg_emission_factors).values())

    @cached_property
    def lanes(self) -> tuple[Lane, ...]:
        """Each link, once in each direction."""
        return listed_lanes(self.problem, self._leg_flows)

    # Loads

    def _sum_by(self, groups: Ints, values: Floats) -> Floats:
        return np.bincount(groups, values, self.problem.size).astype(np.float64)

    @cached_property
    def hub_load(self) -> Floats:
        return self._sum_by(self.hub_of, self.problem.traffic)

    @cached_property
    def central_load(self) -> Floats:
        flows, hub, central = self.problem.flows, self.hub_of, self.central_of
        sent = (flows * (hub[:, None] != hub)).sum(axis=1)
        received = (flows * (central[:, None] != central)).sum(axis=0)
        return self._sum_by(central, sent + received)

    # Times

    def _legs(self, matrix: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """For each node: to its hub, on to its central hub, back to the hub, back to the node."""
        nodes, hub, central = np.arange(self.problem.size), self.hub_of, self.central_of
        factor = self.problem.parameters.alpha_hub
        return (
            matrix[nodes, hub],
            factor * matrix[hub, central],
            factor * matrix[central, hub],
            matrix[hub, nodes],
        )

    def _max_by(self, groups: Ints, values: Floats) -> Floats:
        return group_max(groups, values, self.problem.size)

    @cached_property
    def node_reach(self) -> Floats:
        """What each node asks of its hub's radius."""
        to_hub, _, _, from_hub = self._legs(self.problem.times)
        return self.problem.ready_time + np.maximum(to_hub, from_hub)

    @cached_property
    def hub_radius(self) -> Floats:
        return self._max_by(self.hub_of, self.node_reach)

    @cached_property
    def central_radius(self) -> Floats:
        _, up, down, _ = self._legs(self.problem.times)
        return self._max_by(self.central_of, np.maximum(up, down))

    @cached_property
    def inbound(self) -> Floats:
        """When each node's traffic reaches its central hub."""
        to_hub, up, _, _ = self._legs(self.problem.times)
        return self.problem.ready_time + to_hub + up

    @cached_property
    def outbound(self) -> Floats:
        """The time from each node's central hub to the node."""
        _, _, down, from_hub = self._legs(self.problem.times)
        return down + from_hub

    @cached_property
    def collect(self) -> Floats:
        return self._max_by(self.central_of, self.inbound)

    @cached_property
    def distribute(self) -> Floats:
        return self._max_by(self.central_of, self.outbound)

    @cached_property
    def _backbone_arrivals(self) -> Floats:
        centrals = list(self.network.central_hubs)
        backbone = self.problem.parameters.alpha_central * self.problem.times[np.ix_(centrals, centrals)]
        return self.collect[centrals, None] + backbone

    @cached_property
    def arrival_spans(self) -> Floats:
        """The arrival rule's left-hand side, for each pair of central hubs in order."""
        return self._backbone_arrivals + self.distribute[list(self.network.central_hubs)]

    @cached_property
    def radius_span(self) -> tuple[float, int, int]:
        """The largest left-hand side of the radius rule, and the pair of candidates that has it."""
        problem = self.problem
        candidates = np.flatnonzero(problem.may_be_central)
        if not len(candidates):
            return 0.0, 0, 0
        widest = int(self.hub_radius.argmax())
        widest_other = np.full(problem.size, self.hub_radius[widest])
        widest_other[widest] = np.delete(self.hub_radius, widest).max(initial=0.0)
        extent = (self.central_radius + widest_other)[candidates]
        is_open = np.zeros(problem.size, dtype=bool)
        is_open[list(self.network.central_hubs)] = True
        # Among the closed candidates, only the one with the largest extent can give the maximum.
        rows = np.union1d(np.flatnonzero(is_open[candidates]), [extent.argmax()])
        trunk = problem.times[np.ix_(candidates[rows], candidates)] * is_open[candidates[rows], None]
        spans = extent[rows, None] + problem.parameters.alpha_central * trunk + extent
        row, column = np.unravel_index(spans.argmax(), spans.shape)
        return float(spans[row, column]), int(candidates[rows[row]]), int(candidates[column])

    @cached_property
    def required_deadline(self) -> float:
        """The smallest β that this network meets under the problem's rule."""
        arrival = float(self.arrival_spans.max())
        return max(arrival, self.radius_span[0]) if self.problem.parameters.rule == "radius" else arrival

    @cached_property
    def timetables(self) -> tuple[Timetable, ...]:
        to_hub, up, down, from_hub = self._legs(self.problem.times)
        collected = self._max_by(self.hub_of, self.problem.ready_time + to_hub)
        last_leg = self._max_by(self.hub_of, from_hub)
        receives = np.zeros(self.problem.size)
        receives[list(self.network.central_hubs)] = self._backbone_arrivals.max(axis=0)
        returns = receives[self.central_of] + down
        columns = np.column_stack(
            [
                collected,
                collected + up,
                self.collect[self.central_of],
                receives[self.central_of],
                returns,
                returns + last_leg,
            ]
        )
        return tuple(Timetable(hub, *columns[hub].tolist()) for hub in self.network.hubs)

    # Routes

    @cached_property
    def delivery_times(self) -> Floats:
        """For each pair, with or without flow; 0 on the diagonal."""
        to_hub, up, down, from_hub = self._legs(self.problem.times)
        times = self.problem.times[self.central_of][:, self.central_of]
        times *= self.problem.parameters.alpha_central
        times += up[:, None]
        times += down
        times *= self.hub_of[:, None] != self.hub_of
        times += to_hub[:, None]
        times += from_hub
        times += self.problem.ready_time[:, None]
        np.fill_diagonal(times, 0)
        return times

    @cached_property
    def max_delivery_time(self) -> float:
        return float(self.delivery_times.max())

    @property
    def flow_times(self) -> Floats:
        """The delivery time of each flow: where local flows count, theirs is the trip to the hub and back."""
        if not self.problem.parameters.local_flows:
            return self.delivery_times
        to_hub, _, _, from_hub = self._legs(self.problem.times)
        return self.delivery_times + np.diag(self.problem.ready_time + to_hub + from_hub)

    def share_within(self, time: float) -> float | None:
        """The share of the flow that is delivered within `time`; None without flow."""
        problem = self.problem
        if not problem.sent.any():
            return None
        return max(
            0.0, 1 - float(problem.flows.sum(where=self.flow_times > allowed(time)) / problem.sent.sum())
        )

    @property
    def slowest_route(self) -> Route:
        origin, destination = divmod(int(self.delivery_times.argmax()), self.problem.size)
        return self.route(origin, destination)

    def route(self, origin: int, destination: int) -> Route:
        if origin == destination:
            return Route(origin, destination, (), 0.0)
        hub, central = self.network.hub_of, self.network.central_of
        parameters = self.problem.parameters
        stops = [origin, hub[origin], central[origin], central[destination], hub[destination], destination]
        if hub[origin] == hub[destination]:
            stops[2:4] = hub[origin], hub[origin]
        factors = {"spoke": 1.0, "hub_link": parameters.alpha_hub, "backbone": parameters.alpha_central}
        levels: tuple[Level, ...] = ("spoke", "hub_link", "backbone", "hub_link", "spoke")
        legs = tuple(
            Leg(start, end, level, factors[level] * float(self.problem.times[start, end]))
            for (start, end), level in zip(pairwise(stops), levels, strict=True)
            if start != end
        )
        time = float(self.problem.ready_time[origin]) + sum(leg.time for leg in legs)
        return Route(origin, destination, legs, time)
