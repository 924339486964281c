"""Compiling all inner loops ahead of the first solve. They are kept on disk."""

import math

import numpy as np

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.annealing.tasks import anneal
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.instance import instance_of
from sahhsc_gui.solver.search.running.tasks import descend
from sahhsc_gui.solver.survival import tasks as survival
from sahhsc_gui.solver.transport.stint import Orders
from sahhsc_gui.solver.transport.tasks import explore
from sahhsc_gui.solver.worker import Context
from sahhsc_gui.solver.workers import Workers


def _spread(context: Context) -> None:
    from sahhsc_gui.solver.search.spreading.choice import RoleChoice

    instance = instance_of(context)
    box = instance.root()
    box.open_central(0)
    reach = Reach(instance, box.without_more_centrals())
    RoleChoice(reach, np.arange(len(reach.role_hub))).is_overloaded(1)


def warm_up() -> None:
    """Run each compiled task once on a tiny problem. It takes a second if all is compiled already."""
    problem = Problem(
        ids=tuple("abcde"),
        positions=np.array([(0, 0), (9, 1), (1, 8), (8, 9), (4, 5)]),
        given={"flows": np.ones((5, 5))},
        parameters=Parameters(transport_rate=30, survive=True),
    )
    options = Options()
    with Workers() as workers:
        workers.begin(problem, options, options.threads)
        waiting = {
            workers.submit(_spread),
            workers.submit(anneal, None, 1, 0),
            workers.submit(descend, None, math.inf, math.inf),
            workers.submit(explore, None, Orders(cutoff=1e9, keep=1, effort=1)),
            workers.submit(survival.explore, None, math.inf, 10),
            workers.submit(survival.walk, None, math.inf, 10, 0),
        }
        while waiting:
            if reply := workers.receive(1):
                waiting.remove(reply[0])
