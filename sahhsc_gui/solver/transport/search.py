"""Deals stints of branch and bound and runs of annealing out to the solver's processes."""

import heapq
import math
from collections import deque
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from sahhsc_gui.model.arrays import TOLERANCE
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.annealing.tasks import anneal
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import EXACT_GAP, PlainSearch, Replies, Run
from sahhsc_gui.solver.survival import reports
from sahhsc_gui.solver.survival import tasks as tree
from sahhsc_gui.solver.transport.box import Box
from sahhsc_gui.solver.transport.stint import Orders, Stint
from sahhsc_gui.solver.transport.tasks import bound_coarsely, explore

LARGEST_EXACT = 320
"""Nodes. A round of the exact bound grows with the fourth power of the size, and here takes seconds."""
_TASKS_PER_WORKER = 2
"""One waits while one runs, so that no process idles until an earlier task's reply has come."""
_SHORTEST, _LONGEST = 25.0, 250.0
"""The effort of a task grows between these. Short ones share news sooner, long ones cost less in messages."""
_BATCH = 8
_QUEUE_BYTES = 400 * 2**20
_LEAST_ANNEALING = 0.1
"""Its share of the effort once it has long stopped improving."""
_LARGEST_FOR_TREE = 20
"""Nodes. Where capacities or non-metric costs weaken the Lagrangian bound, the compiled tree of `survival`
is far quicker up to this size. It looks at no outage here."""
_EFFORT_BEFORE_TREE, _TREE_SHARE = 400.0, 2.0
"""Most problems end before that effort, and never load the tree. Then it gets this multiple of all other."""
_TREE_WORK = 500_000
"""The tree's units of work in one of effort."""
_HEATS = (0.1, 1.0, 0.3)
"""In turn, for runs from the best network."""


def search_with_transport(
    run: Run, start: Network | None, any_network: bool, search_plain: PlainSearch
) -> None:
    """`search_plain` takes the same arguments, for a problem without transport."""
    legs = run.problem.leg_costs
    costless = not run.problem.flows.any() or not any(leg.any() for leg in legs)
    if costless or not run.best:
        _search_without_transport(run, start, not costless or any_network, search_plain)
    if run.best and not (any_network or costless):
        _Coordinator(run, run.best.network).search()


def _search_without_transport(
    run: Run, start: Network | None, any_network: bool, search: PlainSearch
) -> None:
    """The same networks are valid, and none costs more. That search is quicker to find one or none."""

    def on_progress(state: Result) -> None:
        run.raise_bound(math.inf if state.bound is None else state.bound)
        if state.network:
            run.offer(state.network)
        run.report()

    problem = run.problem.with_parameters(transport_rate=0.0, carbon_price=0.0)
    plain = replace(run, problem=problem, on_progress=on_progress, bound=0.0, best=None)
    if run.best:
        plain.offer(run.best.network)
    try:
        search(plain, start, any_network)
    finally:
        on_progress(plain.result())
    if plain.best:
        run.adopt(plain.best.network)


@dataclass(frozen=True)
class _Task:
    ticket: int
    kind: Literal["anneal", "explore", "tree", "coarse"]
    bound: float = math.inf
    """The lowest bound of the boxes that it holds."""


class _Coordinator:
    def __init__(self, run: Run, start: Network) -> None:
        self.run, self.best, gap = run, start, run.options.gap
        self.keep = 1 - max(gap * (0.999 if gap > EXACT_GAP else 0.1), TOLERANCE / 2)
        self.cost = run.cost
        self.open: list[tuple[float, int, Box]] = []
        self.bytes = 0
        self.tree_boxes: list[reports.Box] | None = None
        """Those that the tree has left open; None until it has begun."""
        self.hint: Network | None = None
        self.tasks: deque[_Task] = deque()
        self.replies = Replies(run)
        self.entries, self.turns = count(), count()
        self.annealed = self.explored = self.in_tree = self.improved_at = 0.0

    @property
    def cutoff(self) -> float:
        return self.cost * self.keep

    def search(self) -> None:
        run = self.run
        if run.bound >= self.cutoff:
            return
        run.workers.begin(run.problem, run.options, run.options.threads)
        self._anneal()
        exact = run.problem.size <= LARGEST_EXACT
        if exact:
            self._explore(None)
        else:
            self.tasks.append(_Task(run.workers.submit(bound_coarsely, self.cutoff), "coarse", 0.0))
        while run.bound < self.cutoff:
            self._take(self.tasks.popleft())
            if exact:
                self._raise_bound("explore", [entry[0] for entry in self.open[:1]])
            if self.tree_boxes is not None:
                self._raise_bound("tree", [box.bound for box in self.tree_boxes[:1]])
            self._fill()
        run.adopt(self.best)

    def _raise_bound(self, kind: str, waiting: list[float]) -> None:
        """Each of the two exact searches covers the whole problem."""
        under_way = (task.bound for task in self.tasks if task.kind == kind)
        self.run.raise_bound(min([self.cutoff, *waiting, *under_way]))

    def _fill(self) -> None:
        threads = self.run.options.threads
        while self.run.bound < self.cutoff and len(self.tasks) < _TASKS_PER_WORKER * threads:
            stale = (self.annealed + self.explored) / (self.improved_at + 10 * self.run.problem.size)
            share = max(_LEAST_ANNEALING, 1 / (1 + stale))
            if self._tree_is_due():
                self._search_tree()
            elif self.open and self.annealed >= share * (self.annealed + self.explored):
                self._explore(self._batch())
            elif self.open or len(self.tasks) < threads:
                self._anneal()
            else:
                return

    @property
    def _effort(self) -> float:
        return min(_LONGEST, max(_SHORTEST, (self.annealed + self.explored) / 10))

    def _anneal(self) -> None:
        """From a box's rounding, from the best network or from nothing, in turn."""
        turn, size = next(self.turns), self.run.problem.size
        start: Network | None
        if self.hint and turn % 2:
            start, heat, self.hint = self.hint, _HEATS[0], None
        else:
            start, heat = (None, 1.0) if turn % 4 == 2 else (self.best, _HEATS[(turn + 1) % len(_HEATS)])
        # A move takes longer with more nodes, and a run needs some moves for each.
        per_move = 3e-4 + 6e-6 * size
        moves = max(round(self._effort / per_move), 300 * size)
        self.annealed += moves * per_move
        self.tasks.append(_Task(self.run.workers.submit(anneal, start, moves, turn, heat), "anneal"))

    def _batch(self) -> list[Box]:
        share = len(self.open) // (_TASKS_PER_WORKER * self.run.options.threads)
        boxes = [heapq.heappop(self.open)[2] for _ in range(max(1, min(_BATCH, share)))]
        self.bytes -= sum(box.nbytes for box in boxes)
        return boxes

    def _explore(self, boxes: list[Box] | None) -> None:
        orders = Orders(self.cutoff, self.keep, self._effort, deepest_first=self.bytes > _QUEUE_BYTES)
        self.explored += orders.effort
        ticket = self.run.workers.submit(explore, boxes, orders)
        self.tasks.append(_Task(ticket, "explore", boxes[0].bound if boxes else 0.0))

    def _tree_is_due(self) -> bool:
        others = self.annealed + self.explored - _EFFORT_BEFORE_TREE
        has_work = self.run.problem.size <= _LARGEST_FOR_TREE and self.tree_boxes != []
        return has_work and self.in_tree < _TREE_SHARE * others

    def _search_tree(self) -> None:
        waiting, boxes = self.tree_boxes or [], None
        if waiting:
            share = 1 + len(waiting) // (_TASKS_PER_WORKER * self.run.options.threads)
            boxes = [heapq.heappop(waiting) for _ in range(share)]
        self.tree_boxes = waiting
        self.in_tree += self._effort
        ticket = self.run.workers.submit(
            tree.explore, boxes, self.cost, int(self._effort * _TREE_WORK), self.best
        )
        self.tasks.append(_Task(ticket, "tree", boxes[0].bound if boxes else 0.0))

    def _take(self, task: _Task) -> None:
        reply = self.replies.take(task.ticket)
        if task.kind == "coarse":
            self.run.raise_bound(reply)
        elif task.kind == "anneal":
            self._consider(reply)
        elif task.kind == "tree":
            self._consider(reply.network)
            self.tree_boxes = sorted([*(self.tree_boxes or ()), *reply.boxes])
        else:
            self._take_stint(reply)

    def _take_stint(self, stint: Stint) -> None:
        self._consider(stint.network)
        self.hint = stint.hint or self.hint
        for box in stint.boxes:
            if box.bound < self.cutoff:
                heapq.heappush(self.open, (box.bound, next(self.entries), box))
                self.bytes += box.nbytes

    def _consider(self, network: Network | None) -> None:
        if (
            network is None
            or not (figures := self.run.offer(network)).valid
            or figures.cost.total >= self.cost
        ):
            return
        self.best, self.cost, self.improved_at = network, figures.cost.total, self.annealed + self.explored
        self.open = sorted(entry for entry in self.open if entry[0] < self.cutoff)
        self.bytes = sum(box.nbytes for _, _, box in self.open)
