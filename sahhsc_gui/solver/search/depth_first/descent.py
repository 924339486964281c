"""Runs the compiled search for a while, and has its networks judged."""

import math
from functools import lru_cache

import numpy as np

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.solver.search.bounding.bounder import Bounder
from sahhsc_gui.solver.search.depth_first import kernel, layout
from sahhsc_gui.solver.search.instance import Instance

_NANOSECONDS_PER_STEP = 3.5


@lru_cache(maxsize=1)
def _records(instance: Instance) -> tuple[layout.Data, layout.Scratch]:
    return layout.data_of(instance), layout.new_scratch()


class Descent(Bounder):
    doubt = math.inf
    """The lowest cost of a network that passed by rounding alone. No higher bound is proven."""

    def descend(self, given: layout.Stack | None, limit: float, work: float) -> layout.Stack:
        """Look for networks below the limit in these subproblems, or in all. Returns those that are left."""
        instance = self.instance
        data, scratch = _records(instance)
        given = layout.root(instance) if given is None else given
        height = len(given)
        stack = np.zeros(height + layout.deepest(instance.size), layout.SUBPROBLEM)
        stack[:height] = given
        while height and instance.work < work:
            steps = int((work - instance.work) * 1e6 / _NANOSECONDS_PER_STEP) + 1
            height, found = kernel.descend(
                data, scratch, stack, height, float(min(limit, self.cutoff)), steps
            )
            instance.spend(0.05, float(scratch["steps"][0]) * _NANOSECONDS_PER_STEP)
            if found and self.offer(network := layout.network_of(instance, stack[height])) == math.inf:
                self.doubt = min(self.doubt, evaluate(instance.problem, network).cost.total)
        return stack[:height]
