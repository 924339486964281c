"""The state of one solve: the best network that passed the evaluator, and the best bound."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from sahhsc_gui.model.arrays import TOLERANCE
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result, Status
from sahhsc_gui.solver.workers import Workers

_POLL_SECONDS = 0.05
_REPORT_SECONDS = 0.2
EXACT_GAP = 1e-6
"""A search closes a gap up to this further than it is asked to: link costs can be that small a share."""


class Stop(Protocol):
    """An event, of this process or of a cluster, that asks for an early end."""

    def is_set(self) -> bool: ...


class Interrupted(Exception):
    """Stop was asked for, or the time is up."""


@dataclass
class Run:
    problem: Problem
    options: Options
    workers: Workers
    stop: Stop
    on_progress: Callable[[Result], None] | None
    bound: float = 0.0
    """Infinite once it is proven that there is no network."""
    best: Evaluation | None = None
    plain: Result | None = None
    """With `survive`: the solve of the same problem without it."""
    _started: float = field(default_factory=time.monotonic)
    _reported: float = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def cost(self) -> float:
        return self.best.cost.total if self.best else math.inf

    def offer(self, network: Network) -> Evaluation:
        """Judge a network, and keep it if it is valid and the cheapest so far."""
        evaluation = evaluate(self.problem, network)
        if evaluation.valid and evaluation.cost.total < self.cost:
            self.best = evaluation
            self.report()
        return evaluation

    def adopt(self, network: Network) -> None:
        """End with this network, if it is valid, whatever else was offered."""
        evaluation = evaluate(self.problem, network)
        if evaluation.valid:
            self.best = evaluation

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)

    def receive(self) -> tuple[int, Any]:
        """Wait for the next finished task."""
        while not self.stop.is_set() and self.seconds < self.options.time_limit:
            if self.seconds > self._reported + _REPORT_SECONDS:
                self.report()
            if reply := self.workers.receive(_POLL_SECONDS):
                return reply
        raise Interrupted

    def report(self) -> None:
        self._reported = self.seconds
        if self.on_progress:
            self.on_progress(self.result())

    def result(self) -> Result:
        status: Status
        if self.best:
            proven = self.bound >= self.cost * (1 - max(self.options.gap, TOLERANCE))
            status = "optimal" if proven else "feasible"
        else:
            status = "infeasible" if math.isinf(self.bound) else "unknown"
        bound = None if status == "infeasible" else min(self.bound, self.cost)
        preparing = self.workers.compiling and status in ("feasible", "unknown")
        return Result(
            self.problem, status, self.best, bound, self.seconds, plain=self.plain, preparing=preparing
        )


PlainSearch = Callable[[Run, Network | None, bool], None]
"""A search that a harder one builds on. It takes a start network, and whether any valid one will do."""


class Replies:
    """Hands out the tasks' replies in the order in which they are asked for, however they arrive.

    With effort that is counted, not timed, a search so takes the same path however fast each process is.
    A reply's network is shown at once, but steers the search only in its turn.
    """

    def __init__(self, run: Run, receive: Callable[[], tuple[int, Any]] | None = None) -> None:
        self._run, self._receive = run, receive or run.receive
        self._arrived: dict[int, Any] = {}

    def take(self, ticket: int) -> Any:
        while ticket not in self._arrived:
            arrived, reply = self._receive()
            self._arrived[arrived] = reply
            if isinstance(network := getattr(reply, "network", reply), Network):
                self._run.offer(network)
        return self._arrived.pop(ticket)
