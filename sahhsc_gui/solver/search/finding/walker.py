"""Construction and local search: they find networks, and prove nothing."""

import math
from itertools import islice

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints, group_max
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.bounder import TASK_WORK
from sahhsc_gui.solver.search.bounding.capacity_cuts import capacity_cut
from sahhsc_gui.solver.search.bounding.cover import Cover
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.dividing.branching import next_choice, settled
from sahhsc_gui.solver.search.dividing.explorer import Explorer, decided_or_not
from sahhsc_gui.solver.search.finding.greedy import Greedy
from sahhsc_gui.solver.search.timing import DEADLINE
from sahhsc_gui.solver.search.tying.packing import Packing

_WALK_WORK_PER_NODE = 0.4
"""Up to a whole task. The exact search ends a small problem before a longer walk would have paid."""
_LONG = 3
"""A dive, a polish or a construction gets this multiple, as it shows nothing before a whole network."""
_DIVE_PARTS = 3
"""A dive compares only so many parts of a box, as each costs a bound."""
_REPAIRS = 12
"""So often more hubs are opened where the nodes do not fit, before the attempt is given up."""
_MORE_ROOM = 1.01
"""What a repair asks for, as a multiple of the room that was too little."""
_PACKING_STEPS = 50
"""Of local search in an attempt. A packing that takes longer seldom succeeds."""
_TEMPERATURE = 0.01
"""The walk accepts a network that is dearer by about this share."""

# No one setting of the next suits every problem, so each attempt draws its own.
_MARGINS = (0.003, 0.01, 0.04)
"""How far a polish lets the measures move, as a share of the deadline."""
_SHAKES = (0.0, 0.003, 0.02)
"""How far a step of the walk moves them."""
_FREE_SITES = (80, 200)
"""The range of the number of sites that a polish may change, which keeps the engine's models small."""
_EAGERNESS = (0.0, 0.3, 0.7)
"""The chance that a construction opens another central hub without first trying to do with those it has."""
_NOISES = (0.02, 0.1, 0.3)
"""The spread of the random factors on the costs that the greedy choice sees."""
_CLOSED = (1, 5)
"""The range of the number of hubs that a step closes."""
_NARROWINGS = 0.6 ** np.arange(5)
"""The hub radii that a construction tries in turn, as shares of the first."""

_NEW_CENTRALS, _DEMOTE, _PROMOTE, _NEW_WIDEST, _CLOSE_NEIGHBOURS = 0.5, 0.15, 0.15, 0.15, 0.6
"""The chances of a step's moves. Those that change the number of central hubs or the widest seldom pay."""


class Walker(Explorer):
    current: Network | None = None
    current_cost = math.inf

    @property
    def _work(self) -> float:
        return min(TASK_WORK, _WALK_WORK_PER_NODE * self.instance.size)

    def dive(self, stack: list[Box]) -> list[Box]:
        """Go down into the most promising part each time, and back up only from a dead end.

        Returns the stack to go on with, which is empty once a network is found.
        """
        while stack and self.instance.work < _LONG * self._work and not self.best:
            box = stack.pop()
            parts = self.expand(box, math.inf) if box.bound < self.cutoff else []
            stack += sorted(self._first_pieces(parts), key=lambda piece: piece.estimate, reverse=True)
        return [] if self.best else stack

    def _first_pieces(self, parts: list[Box]) -> list[Box]:
        """Bounded, if there is a choice. The parts come in the relaxation's order of preference."""
        groups = [decided_or_not(part) for part in parts if not part.retries]
        if sum(map(len, groups)) == 1:
            return groups[0]
        left = filter(None, ([piece for piece in group if self.bounded(piece)] for group in groups))
        return [piece for group in islice(left, _DIVE_PARTS) for piece in group]

    def walk(self, start: Network | None) -> None:
        self.current, self.current_cost = start, self.offer(start)
        hurry = self.cutoff == math.inf
        attempt = 0
        while self.instance.work < self._work or not attempt:
            limit = self.current_cost * (1 - _TEMPERATURE * math.log(1 - self.random.random()))
            if self.current and (limit < math.inf or attempt % 2 == 0):
                network = self._neighbour(self.current, limit, shake=attempt > 0 or limit < math.inf)
            else:
                network = self._built()
            attempt += 1
            if (found := self.offer(network)) < math.inf:
                self.current, self.current_cost = network, found
                if hurry:
                    return

    def polish(self, start: Network) -> None:
        box = self._box_for(start, np.array(start.central_hubs))
        if self.random.random() < _NEW_CENTRALS:
            box = self._box_for(start, self._shaken_centrals(start))
        aim = self._measures(start, box)
        known = ~np.isnan(aim)
        margin = DEADLINE * self.random.choice(_MARGINS)
        box.low[known] = np.maximum(box.low[known], np.floor(aim[known] - margin))
        box.high[known] = np.floor(aim[known] + margin)
        # Only the sites around one node may change.
        near = np.argsort(self.instance.problem.times[self.random.integers(self.instance.size)])
        kept = near[int(self.random.integers(*_FREE_SITES)) :]
        box.hub_open[kept] |= self._hubs(start)[kept] & box.hub_may[kept]
        box.hub_may[kept] &= box.hub_open[kept]
        self.search([box], _LONG * self._work)

    def _hubs(self, network: Network) -> Flags:
        return np.array(network.hub_of) == self.instance.nodes

    def _pick(self, nodes: Ints, scores: Floats) -> int:
        """One of the nodes, most likely one with a low score."""
        rank = int(len(nodes) ** self.random.random() ** 1.5 + self.random.random()) - 1
        return int(nodes[np.argsort(scores, kind="stable")[min(rank, len(nodes) - 1)]])

    def _built(self) -> Network | None:
        """Open central hubs until every node can be reached, then choose the hubs."""
        instance, random = self.instance, self.random
        box = instance.root()
        if instance.timing.radius and random.random() < 0.5 and instance.central_may.any():
            candidates = np.flatnonzero(instance.central_may)
            box = instance.root(self._pick(candidates, instance.timing.radius.far[candidates]), central=True)
        if (radius := instance.timing.radius) and propagated(instance, box):
            # Wide hubs are cheap but leave the central hubs little time: try a width, then smaller ones.
            low, high = box.low[radius.ordinary(box)], box.high[radius.ordinary(box)]
            for share in random.uniform(0.3, 1) * _NARROWINGS:
                wide = box.copy()
                wide.low[radius.ordinary(box)] = low + (high - low) * share // 1
                if network := self._grown(wide):
                    return network
        return self._grown(box)

    def _grown(self, box: Box) -> Network | None:
        instance, random, problem = self.instance, self.random, self.instance.problem
        eager = random.choice(_EAGERNESS)
        until = instance.work + _LONG * self._work + instance.size**2 / 500
        while instance.work < until and (reach := propagated(instance, box)):
            if box.central_open.any() and random.random() >= eager:
                decided = propagated(instance, box.without_more_centrals())
                for _ in range(2):
                    if decided and (network := self._filled(decided, None, box.hub_open, math.inf)):
                        return network
            choice = next_choice(reach)
            if not len(candidates := choice.centrals):
                return None
            costs = np.where(box.central_open, 0, problem.central_cost)
            scores = [costs, -instance.central_capacity, problem.times.max(axis=1)]
            scores += [] if choice.node is None else [problem.times[choice.node]]
            ranks = [random.random() ** 2 * score[candidates].argsort().argsort() for score in scores]
            box = choice.parts(reach, box, self._pick(np.arange(len(candidates)), np.sum(ranks, axis=0)))[0]
        return None

    def _shaken_centrals(self, network: Network) -> Ints:
        """Promote a site, demote a central hub, or both."""
        instance, random = self.instance, self.random
        centrals = np.array(network.central_hubs)
        others = np.setdiff1d(np.flatnonzero(instance.central_may), centrals)
        leaving, move = centrals[random.integers(len(centrals))], random.random()
        if (move < _DEMOTE and len(centrals) > 1) or not len(others):
            return centrals[centrals != leaving] if len(centrals) > 1 else centrals
        price = instance.problem.central_cost - instance.problem.hub_cost * self._hubs(network)
        if move < _DEMOTE + _PROMOTE:
            return np.append(centrals, self._pick(others, price[others]))
        ranks = instance.problem.times[leaving, others].argsort().argsort()
        entering = self._pick(others, ranks + random.random() * price[others].argsort().argsort())
        return np.append(centrals[centrals != leaving], entering)

    def _box_for(self, network: Network, centrals: Ints) -> Box:
        """A box with these central hubs, and most often with the network's widest hub or its successor."""
        instance, widest = self.instance, -1
        if radius := instance.timing.radius:
            widest = int(evaluate(instance.problem, network).hub_radius.argmax())
            if widest in network.central_hubs and widest not in centrals:
                widest = int(centrals[-1])
            if self.random.random() < _NEW_WIDEST:
                widest = int(self.random.choice([-1, *centrals, *radius.farthest[centrals]]))
            if widest not in centrals and widest not in radius.farthest[centrals]:
                widest = -1
        box = instance.root(widest, central=widest in centrals)
        box.open_central(centrals[box.central_may[centrals]])
        return box.without_more_centrals()

    def _measures(self, network: Network, box: Box) -> Floats:
        """The network's own measures; NaN where it has none."""
        instance, timing = self.instance, self.instance.timing
        hub_of, central_of = np.array(network.hub_of), np.array(network.central_of)
        measures, centrals = np.full(timing.measures, np.nan), np.array(network.central_hubs)
        for kind in timing.region_measures:
            lengths = kind.links[hub_of, central_of]
            if kind.spokes is not None:
                lengths = lengths + kind.spokes[instance.nodes, hub_of]
            measures[kind.first + centrals] = group_max(central_of, lengths, instance.size)[centrals]
        if radius := timing.radius:
            radii = np.sort(group_max(hub_of, radius.spokes[instance.nodes, hub_of], instance.size + 1))
            measures[radius.largest], measures[radius.second] = (
                radii[-1],
                radii[-2] if box.widest >= 0 else np.nan,
            )
        return measures

    def _neighbour(self, network: Network, limit: float, *, shake: bool) -> Network | None:
        """Change the central hubs, the measures or a few hubs, and mend what that breaks."""
        instance, random = self.instance, self.random
        centrals, hubs = np.array(network.central_hubs), self._hubs(network)
        if shake and random.random() < _NEW_CENTRALS:
            centrals = self._shaken_centrals(network)
        box = self._box_for(network, centrals)
        aim = self._measures(network, box)
        if shake:
            aim += random.normal(0, DEADLINE * random.choice(_SHAKES), len(aim))
            opened = np.flatnonzero(hubs)
            nearness = instance.problem.times[random.choice(opened), opened]
            closing = np.argsort(
                nearness if random.random() < _CLOSE_NEIGHBOURS else random.random(len(opened))
            )
            hubs[opened[closing[: random.integers(*_CLOSED)]]] = False
        if not box.central_open.any() or not (reach := propagated(instance, box)):
            return None
        return self._filled(reach, aim, hubs, limit)

    def _filled(self, reach: Reach, aim: Floats | None, hubs: Flags, limit: float) -> Network | None:
        """A network below `limit` in a box with decided central hubs, starting from these hubs."""
        if not (part := settled(reach, self.random, aim)):
            return None
        cover = Cover(part)
        greedy = Greedy(cover, self.random)
        # Each hub that is kept starts under the central hub with which it serves the most.
        order = np.lexsort((cover.costs, -part.serves.sum(axis=1)))
        order = order[hubs[part.role_hub[order]]]
        taken: Flags | None = np.zeros(len(cover.costs), dtype=bool)
        assert taken is not None
        taken[order[np.unique(part.role_hub[order], return_index=True)[1]]] = True
        noise = self.random.choice(_NOISES)
        for _ in range(_REPAIRS if limit < math.inf else _REPAIRS + self.instance.size // 10):
            if (taken := greedy.completed(taken, noise)) is None:
                return None
            taken = greedy.improved(taken)
            if cover.fixed + cover.costs[taken].sum() > limit or taken.sum() > self.instance.most_hubs:
                return None
            packing = Packing(
                self.instance, part.role_hub[taken], part.role_central[taken], part.serves[taken]
            )
            if (nodes := capacity_cut(part, np.flatnonzero(taken), np.ones(taken.sum()), 1e-4)) is not None:
                cover.demand(nodes)
            elif network := packing.network(self.random, _PACKING_STEPS + self.instance.size // 10):
                return network
            elif not cover.rows or packing.stuck is None:
                return None
            else:
                # The nodes fit only in fractions there: ask for some more room than these hubs have.
                cover.demand(packing.stuck)
                cover.needs[-1] = float(cover.rows[-1] @ taken) * _MORE_ROOM + 1e-9
        return None
