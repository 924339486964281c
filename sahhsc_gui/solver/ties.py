"""The tie step: among networks of one cost, move plain nodes and sites to lower the routing cost."""

from itertools import islice

import numpy as np

from sahhsc_gui.model.arrays import TOLERANCE, Floats, allowed
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.site_ties import SAME_COST, SiteMoves

_TRIALS = 1_500_000
"""Divided by the size, the most moves to try: the step also runs after Stop, which must be prompt."""
_SITE_CELLS = 30_000_000
"""Divided by the square of the size, the most moves of sites to try."""


def untangled(start: Evaluation) -> Evaluation:
    """A valid network of the same cost, in which no move or swap that was tried routes more cheaply."""
    if start.problem.parameters.prices_flow:
        return start
    size, best = start.problem.size, start
    trials, site_trials = _TRIALS // (size + 150), _SITE_CELLS // (size + 150) ** 2
    while True:
        ties = _Ties(best, trials)
        while ties.sweep():
            pass
        if (retied := evaluate(start.problem, ties.network())).valid:
            best = retied
        trials = ties.trials
        for network in islice(SiteMoves(best).networks(), site_trials):
            site_trials -= 1
            if _routes_cheaper(moved := evaluate(start.problem, network), best):
                best = moved
                break
        else:
            return best


def _routes_cheaper(new: Evaluation, old: Evaluation) -> bool:
    same_cost = abs(new.cost.total - old.cost.total) <= SAME_COST * old.cost.total
    return same_cost and new.routing_cost < old.routing_cost * (1 - TOLERANCE) and new.valid


class _Ties:
    """Hubs are numbered by their place in `hubs`, regions by their central hub's place among those."""

    def __init__(self, start: Evaluation, trials: int) -> None:
        self.problem = problem = start.problem
        self.hubs = hubs = np.array(start.network.hubs)
        self.centrals = centrals = start.central_of[hubs]
        self.regions, self.region_of = np.unique(centrals, return_inverse=True)
        self.place = np.searchsorted(hubs, start.hub_of)
        self.is_plain = start.hub_of != np.arange(problem.size)
        self.hub_room = allowed(problem.hub_capacity[hubs]) - start.hub_load[hubs]
        self.central_room = (allowed(problem.central_capacity) - start.central_load)[self.regions]
        self.trials = trials

        costs, parameters = problem.routing_costs, problem.parameters
        collect, up, across, distribute = parameters.leg_factors
        self.between = across * costs[np.ix_(centrals, centrals)]
        self.between += up * (costs[hubs, centrals][:, None] + costs[centrals, hubs])
        np.fill_diagonal(self.between, 0)
        self.spokes = collect * problem.sent[:, None] * costs[:, hubs]
        self.spokes += distribute * (costs[hubs] * problem.received).T
        # A local flow takes the spokes only.
        self.flows = flows = problem.flows - np.diag(problem.flows.diagonal())
        members = np.eye(len(hubs))[self.place]
        self.sends, self.receives = flows @ members, flows.T @ members
        self.noise = 1e-12 * (self.spokes.max() + self.between.max() * flows.sum())

        # A tie that alone takes longer than the deadline needs no trial.
        times, ready = problem.times, problem.ready_time[:, None]
        inbound = ready + times[:, hubs] + parameters.alpha_hub * times[hubs, centrals]
        outbound = times[hubs].T + parameters.alpha_hub * times[centrals, hubs]
        self.possible = (inbound + outbound <= allowed(parameters.deadline)) & self.is_plain[:, None]

    def network(self) -> Network:
        return Network(tuple(self.hubs[self.place].tolist()), tuple(self.centrals[self.place].tolist()))

    def routing(self, node: int | slice) -> Floats:
        """What a node's traffic would cost at each hub."""
        return self.spokes[node] + self.sends[node] @ self.between.T + self.receives[node] @ self.between

    def move(self, node: int, hub: int) -> float:
        """Returns the change in routing cost."""
        old, routing, traffic = self.place[node], self.routing(node), self.problem.traffic[node]
        exchanged = self.sends[node] + self.receives[node]
        by_region = np.bincount(self.region_of, exchanged)
        for place, sign in ((old, 1), (hub, -1)):
            region = self.region_of[place]
            self.hub_room[place] += sign * traffic
            self.central_room[region] += sign * (exchanged.sum() - exchanged[place] - by_region[region])
            self.sends[:, place] -= sign * self.flows[:, node]
            self.receives[:, place] -= sign * self.flows[node]
        self.place[node] = hub
        return float(routing[hub] - routing[old])

    def attempt(self, *moves: tuple[int, int]) -> bool:
        if self.trials <= 0:
            return False
        self.trials -= 1
        undo = [(node, int(self.place[node])) for node, _ in moves]
        change = sum(self.move(*move) for move in moves)
        if change < -self.noise and self.central_room.min() >= 0 and self.in_time():
            return True
        for move in reversed(undo):
            self.move(*move)
        return False

    def in_time(self) -> bool:
        deadline = self.problem.parameters.deadline
        if np.isinf(deadline):
            return True
        return evaluate(self.problem, self.network()).required_deadline <= allowed(deadline)

    def sweep(self) -> bool:
        """Offer each node the hubs that would suit it better, the largest savings first."""
        routing = self.routing(slice(None))
        savings = routing[np.arange(len(routing)), self.place][:, None] - routing
        savings[~self.possible] = -np.inf
        moved = False
        for node in np.argsort(-savings.max(axis=1), kind="stable").tolist():
            better = np.flatnonzero(savings[node] > self.noise)
            for hub in better[np.argsort(-savings[node, better], kind="stable")].tolist():
                if self.trials > 0 and self.rehome(node, hub, savings):
                    moved = True
                    break
        return moved

    def rehome(self, node: int, hub: int, savings: Floats) -> bool:
        """Move the node; if the hub is full, swap it with one of the hub's nodes."""
        home, traffic = int(self.place[node]), self.problem.traffic
        if home == hub:
            return False
        if traffic[node] <= self.hub_room[hub]:
            return self.attempt((node, hub))
        extra = traffic[node] - traffic
        fits = (self.place == hub) & (extra <= self.hub_room[hub]) & (-extra <= self.hub_room[home])
        gains = np.where(fits, savings[node, hub] + savings[:, home], -np.inf)
        other = int(gains.argmax())
        return bool(gains[other] > self.noise) and self.attempt((node, hub), (other, home))
