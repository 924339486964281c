"""One stint of the branch and bound, in a solver process."""

import heapq
from itertools import count

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.flat_problem import flattened
from sahhsc_gui.solver.transport.bounding import STEPS, Bounder
from sahhsc_gui.solver.transport.box import Box
from sahhsc_gui.solver.transport.branching import parts_of, rounded
from sahhsc_gui.solver.transport.narrowing import narrow
from sahhsc_gui.solver.transport.stint import Orders, Stint


class Explorer:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.flat = problem, flattened(problem)
        self.bounder = Bounder(self.flat)

    def explore(self, boxes: list[Box] | None, orders: Orders) -> Stint:
        """Work on the boxes, or on the whole problem, until the effort is spent."""
        stint, entries = Stint(cutoff=orders.cutoff), count()
        heap: list[tuple[float, int, Box]] = []

        def push(box: Box) -> None:
            heapq.heappush(heap, (-box.depth if orders.deepest_first else box.bound, next(entries), box))

        for box in [self.bounder.whole()] if boxes is None else boxes:
            push(box)
        while heap and stint.work < orders.effort:
            for part in self._advance(heapq.heappop(heap)[2], stint, orders):
                push(part)
        stint.boxes = [box for _, _, box in heap if box.bound < stint.cutoff]
        return stint

    def _advance(self, box: Box, stint: Stint, orders: Orders) -> list[Box]:
        """What is left of the box: nothing, its parts, or the box itself if the effort ran out."""
        if box.bound >= stint.cutoff or not (box.mix or narrow(self.flat, box)):
            return []
        while not self.bounder.has_stalled(box, stint.cutoff):
            if stint.work >= orders.effort * (2 if box.depth else 1):
                return [box]
            stint.work += self._work(box)
            if not self.bounder.round(box, stint.cutoff):
                return []
            if box.ties.sum() == len(self.flat.traffic) and box.roles.sum() == len(box.hubs):
                break
        assert box.mix
        nearest = evaluate(self.problem, rounded(self.flat, box, box.mix))
        if nearest.cost.total < stint.cutoff and nearest.valid:
            stint.network, stint.cutoff = nearest.network, nearest.cost.total * orders.keep
        stint.hint = stint.hint or nearest.network
        return parts_of(self.flat, box, box.mix, nearest, self.bounder.weights)

    def _work(self, box: Box) -> float:
        """About the milliseconds that a round takes."""
        size, width = box.regions.shape
        ascent = STEPS * (1e-5 * box.ties.size + 1e-6 * size * box.roles.sum() + 1e-5 * size * width)
        return float(1.5 + ascent + 4e-7 * size * box.regions.sum() * (width + 60))
