"""Solves in a row that share their processes, one time limit and Stop."""

import math
import time
from dataclasses import replace
from threading import Event
from typing import Any, Self

from sahhsc_gui.model.arrays import TOLERANCE
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.formulations import tasks
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Interrupted, Run, Stop
from sahhsc_gui.solver.workers import SolverError, Workers

_LONGEST_SHARE = 60.0
"""Without a time limit, shares of the time are shares of this many seconds."""
_FIRST_SHARE = 0.08
LEAST_SECONDS = 3.0
"""For one try, which may first have to start its processes and load their compiled code."""
OPENING_SHARE = 0.5
"""For the solve that the rest of a study builds on. On a new installation it also compiles the solver."""


def just_below(deadline: float) -> float:
    """The largest deadline that a network which needs `deadline` surely misses, tolerance included."""
    return deadline * (1 - 4 * TOLERANCE)


class Series:
    def __init__(self, options: Options, stop: Stop | None = None, workers: Workers | None = None) -> None:
        """`workers` that are handed in stay their owner's."""
        self.options, self.stop = options, stop or Event()
        self._workers, self._borrowed = workers or Workers(), workers is not None
        self._started = time.monotonic()
        self.error: str | None = None
        """A failure of the solver, which ends the series."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if not self._borrowed:
            self._workers.close()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() or self.error else max(0.0, self.options.time_limit - self.seconds)

    def share(self, part: float) -> float:
        """That part of the time that is left."""
        return part * (self.left if math.isfinite(self.left) else _LONGEST_SHARE + self.seconds)

    def slice(self, tries: int) -> float:
        """The time for one of many solves, after so many tries at it. A hard one must not hide the others."""
        return float(max(self.share(_FIRST_SHARE), LEAST_SECONDS) * 3**tries)

    def _within(self, seconds: float) -> Options:
        return replace(self.options, time_limit=max(min(seconds, self.left), 1e-9))

    def solve(self, problem: Problem, seconds: float = math.inf, **how: Any) -> Result:
        """`how` is as for `supervisor.search`. There is no tie step."""
        result = supervisor.search(
            problem, self._within(seconds), stop=self.stop, workers=self._workers, **how
        )
        self.error = self.error or result.error
        return result

    def probe(self, problem: Problem, part: float) -> Result:
        """Look for any network, for that part of the time that is left."""
        return self.solve(problem, self.share(part), any_network=True)

    def least_overload(self, problem: Problem, seconds: float) -> tuple[Network | None, bool]:
        """The engine's network with the least total overload, and whether that is proven."""
        run = Run(problem, self._within(seconds), self._workers, self.stop, None)
        try:
            self._workers.begin(problem, run.options, run.options.threads)
            self._workers.submit(tasks.least_overload, run.options.time_limit)
            network, proven = run.receive()[1]
        except (Interrupted, SolverError):
            return None, False
        return network, proven
