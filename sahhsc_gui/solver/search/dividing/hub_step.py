"""The step for a box whose central hubs are decided: choose hubs, and see whether they can be realised."""

import math
from enum import Enum, auto

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.bounder import Bounder
from sahhsc_gui.solver.search.bounding.capacity_cuts import capacity_cut
from sahhsc_gui.solver.search.bounding.cover import Choice, Cover, Relaxed
from sahhsc_gui.solver.search.bounding.load_cuts import load_cut
from sahhsc_gui.solver.search.bounding.packing_cuts import packing_cut
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.bounding.role_sets import RoleSets, role_sets
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.central_loads import MOST_CERTIFIED
from sahhsc_gui.solver.search.dividing.branching import settled, split_hub, split_measure
from sahhsc_gui.solver.search.timing import DEADLINE
from sahhsc_gui.solver.search.tying.beam import try_all
from sahhsc_gui.solver.search.tying.packing import Packing

_GROWTH = 4
"""The limits below grow by this factor each time that a box outlasts them, so retries cost a third more."""
_LISTED, _PACKING_WAYS, _BEAM_CELLS = 400, 3000, 20_000
"""First widths of the lists of choices, of packings for a cut, and of ties: some milliseconds each."""
_LIST_GROWTH, _PACKING_GROWTH = 16, 64
"""The most that those grow, which bounds their memory."""
_PACKING_STEPS = 40
"""Of local search for a listed choice. The cheapest choice of all gets up to five times as many."""
_COVER_NODES, _ASSIGN_NODES, _ASSIGN_TERMS = 200, 25, 10_000
"""First limits on the engine's search nodes, and on the size of its model of the ties."""
_LOADS_PATIENCE = _GROWTH**3
"""A large model of central loads is slow and seldom ends, so it waits for three more retries."""
_LOAD_BOUNDS = 12
"""First limit on the bounds for the central loads of one choice, which then cost as much as a packing."""
_SCREENED = 8
"""So many listed choices are tried before the relaxation is solved again with their cuts."""
_LOOSE, _NEAR = 0.03 * DEADLINE, 0.9
"""A box that lets routes be this late is first divided by time, unless its bound is this near the cutoff."""
_TINY, _SMALL = 12, 30
"""Up to these sizes, trying every way to tie the nodes can settle a whole box, or one with fixed hubs."""


class _Outcome(Enum):
    FOUND = auto()
    CUT_OFF = auto()
    """The cover has a new row that rules the roles out."""
    LATE = auto()
    STUCK = auto()


class HubStep:
    def __init__(self, task: Bounder, cover: Cover, relaxed: Relaxed) -> None:
        self.task, self.cover, self.relaxed = task, cover, relaxed
        self.instance, self.box, self.reach = cover.instance, cover.box, cover.reach
        self.growth = _GROWTH**cover.box.retries
        self.overshoot = self.instance.timing.worst(cover.box)[0]
        self.loose = self.overshoot > _LOOSE and not self.instance.capacity_first

    def parts(self, horizon: float) -> list[Box]:
        """What stays open of the box. It can wait once its bound passes the horizon."""
        task, box, loose = self.task, self.box, self.loose
        if loose and box.bound < task.cutoff * _NEAR:
            self.cover.forget_slack_cuts(self.relaxed)
            return split_measure(self.reach)
        roles = task.roles_left(self.cover, self.relaxed)
        sets = role_sets(
            self.cover, self.relaxed, roles, task.cutoff, _LISTED * min(self.growth, _LIST_GROWTH)
        )
        listed, horizon = sets, max(horizon, box.bound)
        sets = sets.after(self._overloaded(sets, horizon))
        choice = sets.cheapest(task.cutoff)
        box.bound = max(box.bound, choice.bound)
        if len(sets.costs) < len(listed.costs) and box.bound < task.cutoff:
            if not choice.finished:
                return self._by_hub(listed)
            if choice.bound > horizon:
                return [box]
        # The listed choices are cheap to test, and what they teach spares calls to the engine.
        outcomes = self._screened(sets)
        if box.bound >= task.cutoff:
            return []
        if _Outcome.LATE in outcomes[:1] or (loose and outcomes and outcomes[0] != _Outcome.FOUND):
            return self._late()
        if _Outcome.CUT_OFF in outcomes[:1] or _Outcome.FOUND in outcomes:
            return [box]
        if not choice.finished:
            self.instance.need_child()
            # Imported late, since most solves end without loading an engine.
            from sahhsc_gui.solver.search.bounding.cover_program import choose

            choice = choose(self.cover, roles, task.cutoff, _COVER_NODES * self.growth, self.relaxed)
            box.bound = max(box.bound, choice.bound)
        return self._after(choice, sets) if box.bound < task.cutoff else []

    def _overloaded(self, sets: RoleSets, horizon: float) -> int:
        """How many of the first choices are known, or can be shown, to have no network."""
        if not (self.task.compiled and self.instance.central_binds and self.instance.size <= MOST_CERTIFIED):
            return 0
        self.instance.need_child()
        from sahhsc_gui.solver.search.spreading.choice import RoleChoice

        bounds = _LOAD_BOUNDS * min(self.growth, _PACKING_GROWTH)
        row = int(np.searchsorted(sets.costs, self.box.bound * (1 - 1e-12)))
        end = np.searchsorted(sets.costs, min(horizon, sets.complete_below), side="right")
        while row < end and RoleChoice(self.reach, sets.chosen(row)).is_overloaded(bounds):
            row += 1
        return row

    def _by_hub(self, sets: RoleSets) -> list[Box]:
        """The list has run out. Each part lists about half as many of its choices, and so reaches further."""
        free = ~self.box.hub_open[sets.hubs]
        if not free.any():
            return self._harder()
        uneven = np.abs((sets.roles >= 0).mean(axis=0) - 0.5)
        return split_hub(self.box, int(sets.hubs[free][uneven[free].argmin()]))

    def _screened(self, sets: RoleSets) -> list[_Outcome]:
        """Try the cheapest choices that the rows found so far leave."""
        outcomes: list[_Outcome] = []
        waiting = np.flatnonzero(sets.costs < self.task.cutoff)
        while len(waiting) and len(outcomes) < (1 if self.loose else _SCREENED):
            outcomes.append(self._tried(sets.chosen(waiting[0]), _PACKING_STEPS))
            if outcomes[-1] != _Outcome.CUT_OFF:
                break
            sums = np.append(self.cover.rows[-1], 0)[sets.roles[waiting[1:]]].sum(axis=1)
            waiting = waiting[1:][sums >= self.cover.needs[-1]]
        return outcomes

    def _after(self, choice: Choice, sets: RoleSets) -> list[Box]:
        if choice.roles is None:
            return self._harder()
        steps = min(5 * _PACKING_STEPS, 4 * self.instance.size) * self.growth
        outcome = self._tried(choice.roles, steps)
        if outcome == _Outcome.FOUND:
            return [self.box] if choice.finished else self._harder()
        if outcome == _Outcome.LATE or self.loose:
            return self._late()
        return [self.box] if outcome == _Outcome.CUT_OFF else self._unpacked(choice, sets)

    def _tried(self, roles: Ints, steps: int) -> _Outcome:
        """Tie the nodes to these roles by local search, or show why that cannot be done."""
        reach, random = self.reach, self.task.random
        if (nodes := capacity_cut(reach, roles, np.ones(len(roles)), 1e-4)) is not None:
            self.cover.keep_capacity_cut(nodes)
            return _Outcome.CUT_OFF
        if loads := load_cut(reach, np.bincount(roles, minlength=len(reach.role_hub)).astype(float), 1e-4):
            self.cover.keep_load_cut(loads)
            return _Outcome.CUT_OFF
        packing = Packing(
            self.instance, reach.role_hub[roles], reach.role_central[roles], reach.serves[roles]
        )
        network = packing.network(random, min(steps, _PACKING_STEPS))
        ways = _PACKING_WAYS * min(self.growth, _PACKING_GROWTH)
        if packing.stuck is not None and (cut := packing_cut(reach, roles, ways)):
            self.cover.keep_packing_cut(cut)
            return _Outcome.CUT_OFF
        if not network and steps > _PACKING_STEPS:
            network = packing.network(random, steps)
        if not network:
            return _Outcome.STUCK
        return _Outcome.FOUND if self._valid(network) or self._valid(self._in_time(roles)) else _Outcome.LATE

    def _valid(self, network: Network | None) -> bool:
        return self.task.offer(network) < math.inf

    def _in_time(self, roles: Ints) -> Network | None:
        """Try to meet the deadline with exactly these roles."""
        links = np.full(self.instance.size, -1)
        links[self.reach.role_hub[roles]] = self.reach.role_central[roles]
        reach = propagated(self.instance, self.box.with_hubs(links >= 0), links)
        for _ in range(2):
            if reach and (part := settled(reach, self.task.random, None, links)):
                packing = Packing(self.instance, part.role_hub, part.role_central, part.serves)
                if network := packing.network(self.task.random, _PACKING_STEPS):
                    return network
        return None

    def _harder(self) -> list[Box]:
        self.box.retries += 1
        return [self.box]

    def _late(self) -> list[Box]:
        """The box allowed a network that misses the deadline."""
        # Without an overshoot only rounding is to blame. The box stays open, so nothing false is claimed.
        return split_measure(self.reach) if self.overshoot > 0 else self._harder()

    def _unpacked(self, choice: Choice, sets: RoleSets) -> list[Box]:
        """The local search failed. Try every way to tie the nodes, or leave it to the engine."""
        box, reach, size, roles = self.box, self.reach, self.instance.size, choice.roles
        assert roles is not None
        width = _BEAM_CELLS * min(self.growth, _PACKING_GROWTH) // size
        whole = sets.complete_below >= self.task.cutoff and size <= (_SMALL if box.hubs_fixed else _TINY)
        network, complete = None, False
        if whole:
            network, complete = try_all(reach, sets.hubs, sets.roles, 8 * width)
        elif self.instance.central_binds:
            network, _ = try_all(reach, reach.role_hub[roles], roles[None], width)
        cutoff = self.task.cutoff
        if network and not self._valid(network):
            return self._late()
        if complete:
            return []
        if self.task.cutoff < cutoff:
            return [box]
        if not box.hubs_fixed:
            hubs = np.isin(self.instance.nodes, reach.role_hub[roles])
            alone = box.with_hubs(hubs)
            box.excluded += (hubs,)
            return [box, alone]
        # The engine may take long, so the box first waits: a better network may yet close it.
        return self._assigned() if box.retries else self._harder()

    def _assigned(self) -> list[Box]:
        self.instance.need_child()
        from sahhsc_gui.solver.search.tying.assignment import assign

        terms = _ASSIGN_TERMS * self.growth
        if self.instance.centrals_overflow and self.instance.size > _SMALL:
            terms //= _LOADS_PATIENCE
        assigned = assign(self.cover, self.task.cutoff, _ASSIGN_NODES * self.growth, terms)
        self.box.bound = max(self.box.bound, assigned.bound)
        if assigned.network and not self._valid(assigned.network):
            return self._late()
        return [] if assigned.finished else self._harder()
