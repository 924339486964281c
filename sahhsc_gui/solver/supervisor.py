"""Runs a solve in child processes and judges what they report."""

from collections.abc import Callable
from threading import Event

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.options import Options
from sahhsc_gui.solver.result import Result


def solve(
    problem: Problem,
    options: Options,
    *,
    start: Network | None = None,
    on_progress: Callable[[Result], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Block until the proof, the time limit or `stop`. No child process outlives the call.

    `on_progress` gets each better network and bound, on the calling thread. A crash of the solver
    comes back in `Result.error`; a problem that the method refuses raises InputError.
    """
    raise NotImplementedError
