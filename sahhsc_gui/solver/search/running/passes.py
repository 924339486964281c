"""The state of the depth-first search, which proves nothing until a whole pass has ended."""

import math
from dataclasses import dataclass, field

from sahhsc_gui.solver.search.depth_first.layout import Stack

_FIRST_STEP, _LARGEST_STEP, _SMALLEST_STEP = 0.1, 0.25, 0.005
"""How far a rung lies above the bound, as a share of it. The work of a pass grows steeply with its limit,
so the step doubles after a success, and is halved when a rung takes too long."""
_FIRST_ALLOWANCE = 300.0
"""A rung may take this much work, and half as much as all before it."""


@dataclass(eq=False)
class Pass:
    """One search of all networks that cost less than the limit."""

    limit: float
    waiting: list[Stack | None] = field(default_factory=lambda: [None])
    """The stacks that no task holds. None stands for the whole problem."""
    running: int = 0
    work: float = 0.0
    doubt: float = math.inf

    def next_stack(self) -> Stack | None:
        """The last one that waits is halved, so that another process finds work too."""
        stack, self.running = self.waiting.pop(), self.running + 1
        if self.waiting or stack is None or len(stack) == 1:
            return stack
        self.waiting.append(stack[-2::-2][::-1])
        return stack[::-2][::-1]


class Passes:
    """The final pass looks below the best cost. Beside it, a ladder of lower limits raises the bound."""

    def __init__(self) -> None:
        self.bound = 0.0
        self._final = Pass(math.inf)
        self._rung: Pass | None = None
        self._step, self._ladder_work = _FIRST_STEP, 0.0

    def next_pass(self, bound: float, cutoff: float) -> Pass | None:
        """The one that is behind in work, of those with a stack that waits."""
        if self._rung and not bound < self._rung.limit < cutoff:
            self._rung = None
        if not self._rung and 0 < bound * (1 + _SMALLEST_STEP) < cutoff:
            self._step = min(self._step, (cutoff / bound - 1) / 2)
            self._rung = Pass(bound * (1 + self._step))
        if (
            self._rung
            and self._rung.waiting
            and (self._ladder_work <= self._final.work or not self._final.waiting)
        ):
            return self._rung
        return self._final if self._final.waiting else None

    def take(self, done: Pass, left: Stack, work: float, doubt: float, cutoff: float) -> None:
        """Note what a task of this pass has left."""
        done.running, done.work, done.doubt = done.running - 1, done.work + work, min(done.doubt, doubt)
        if done is not self._final:
            self._ladder_work += work
        if len(left):
            done.waiting.append(left)
        allowance = _FIRST_ALLOWANCE + (self._ladder_work - done.work) / 2
        if not done.waiting and not done.running:
            self.bound = max(self.bound, min(done.limit, done.doubt, cutoff))
            if done is self._rung:
                self._rung, self._step = None, min(2 * self._step, _LARGEST_STEP)
        elif done is self._rung and self._step > _SMALLEST_STEP and done.work > allowance:
            self._rung, self._step = None, self._step / 2
