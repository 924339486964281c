"""One run of the annealing chain, from a network or from random sites."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.annealing.compiled.chain import run_chain
from sahhsc_gui.solver.annealing.compiled.state import BEST_COST, LATENESS, State
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels.chance import new_chance


@dataclass(frozen=True)
class Schedule:
    hot: float
    """The first temperature, as a share of the cost. Higher ones change more sites, and forget the start."""
    cold: float
    """The last temperature, as a share of the cost for each node."""
    site_share: float
    """The share of moves that change sites or links. They cost far more than moves of nodes."""


WITH_TRANSPORT = Schedule(hot=0.004, cold=0.002, site_share=0.08)
WITHOUT_TRANSPORT = Schedule(hot=0.02, cold=0.02, site_share=0.12)
_HOLD_DEADLINE = 1e4
"""Multiplies the price of lateness in a run that holds the deadline. A tight one may need sites that
no single move brings back once they are lost."""


class Annealer:
    def __init__(self, problem: FlatProblem) -> None:
        self.problem, self.size = problem, len(problem.traffic)

    @cached_property
    def _near(self) -> Ints:
        times = self.problem.times + self.problem.times.T
        np.fill_diagonal(times, -1)
        return np.argsort(times, axis=1, kind="stable")

    @cached_property
    def _incoming(self) -> Floats:
        return np.array(self.problem.flows.T, order="C")

    def run(
        self, start: Network | None, moves: int, seed: int, heat: float = 1.0, *, holds_deadline: bool = False
    ) -> Network | None:
        """The cheapest valid network that the chain met. A low `heat` keeps it near the start."""
        random = np.random.default_rng(seed)
        given = start is not None and self._keeps_site_rules(start)
        if not given:
            start = self._random_network(random)
        if start is None or self.size == 1:
            return start
        schedule = WITH_TRANSPORT if self.problem.priced else WITHOUT_TRANSPORT
        state = self._state(start, random)
        if given and holds_deadline:
            state.prices[LATENESS] *= _HOLD_DEADLINE
        cold = schedule.cold / self.size
        run_chain(self.problem, state, moves, schedule.site_share, max(cold, heat * schedule.hot), cold)
        found = np.isfinite(state.figures[BEST_COST])
        return Network(*map(tuple, state.best.tolist())) if found else None

    def _keeps_site_rules(self, network: Network) -> bool:
        p, nodes = self.problem, np.arange(self.size)
        hub_of, central_of = np.array(network.hub_of), np.array(network.central_of)
        is_hub, is_central = hub_of == nodes, central_of == nodes
        return bool(
            (is_hub[hub_of] & is_hub[central_of] & is_central[central_of]).all()
            and (central_of[hub_of] == central_of).all()
            and ((p.must_be_hub <= is_hub) & (is_hub <= p.may_be_hub)).all()
            and ((p.must_be_central <= is_central) & (is_central <= p.may_be_central)).all()
            and p.least_hubs <= is_hub.sum() <= p.most_hubs
            and p.least_centrals <= is_central.sum() <= p.most_centrals
            and (not p.two_levels or (is_hub == is_central).all())
        )

    def _random_network(self, random: np.random.Generator) -> Network | None:
        """With the fewest sites that the counts and the hubs' capacities ask for, and ties to the nearest."""
        p = self.problem
        order = random.permutation(self.size)
        order = order[np.argsort(~p.must_be_hub[order], kind="stable")]
        is_central = p.must_be_central.copy()
        is_central[order[(p.may_be_central & ~is_central)[order]][: p.least_centrals - is_central.sum()]] = (
            True
        )
        is_hub = is_central | p.must_be_hub
        for node in order[(p.may_be_hub & ~is_hub)[order]]:
            roomy = p.hub_capacity[is_hub].sum() >= p.traffic.sum()
            if is_hub.sum() >= (p.least_hubs if roomy else p.most_hubs):
                break
            is_hub[node] = True
        if not is_central.any():
            return None
        hubs = np.flatnonzero(is_hub)
        centrals = hubs if p.two_levels else np.flatnonzero(is_central)
        hub_of, central_of = (
            hubs[p.times[:, hubs].argmin(axis=1)],
            centrals[p.times[:, centrals].argmin(axis=1)],
        )
        hub_of[hubs], central_of[centrals] = hubs, centrals
        network = Network(tuple(hub_of), tuple(central_of[hub_of]))
        return network if self._keeps_site_rules(network) else None

    def _state(self, network: Network, random: np.random.Generator) -> State:
        p, size, hubs = self.problem, self.size, np.array(network.hubs)
        slots, used = min(size, p.most_hubs) + 2, len(hubs)
        slot_of = np.searchsorted(hubs, network.hub_of)
        site, parent = np.full((2, slots), -1)
        site[:used], parent[:used] = hubs, slot_of[np.array(network.central_of)[hubs]]
        members = np.eye(used)[slot_of].T
        sends, receives, between = np.zeros((slots, size)), np.zeros((slots, size)), np.zeros((slots, slots))
        sends[:used], receives[:used] = members @ self._incoming, members @ p.flows
        between[:used, :used] = members @ sends[:used].T
        # A limit that is broken by a third starts out as dear as the whole network.
        cost = p.central_cost[hubs].sum() + p.spokes[network.hub_of, np.arange(size)].sum() or 1.0
        traffic, time = p.traffic.sum() or 1.0, p.times.max() or 1.0
        return State(
            slot_of=slot_of,
            site=site,
            parent=parent,
            sends=sends,
            receives=receives,
            between=between,
            route=np.zeros((slots, slots)),
            load=np.bincount(slot_of, p.traffic, slots).astype(np.float64),
            central_load=np.zeros(slots),
            peaks=np.zeros((6, slots)),
            figures=np.array([0, 0, 0, 0, np.inf]),
            prices=3 * cost / np.array([traffic, traffic, time]),
            counts=np.array([used, 0]),
            log=np.zeros((2 * size + 4, 2), dtype=np.intp),
            kept=np.zeros((2, slots), dtype=np.intp),
            best=np.zeros((2, size), dtype=np.intp),
            incoming=self._incoming,
            near=self._near,
            random=new_chance(random),
        )
