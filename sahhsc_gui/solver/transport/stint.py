"""What a stint of the branch and bound is told, and what it reports."""

from dataclasses import dataclass, field

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.transport.box import Box


@dataclass(frozen=True)
class Orders:
    cutoff: float
    """Only cheaper networks count."""
    keep: float
    """A better network lowers the cutoff to this share of its cost."""
    effort: float
    """In units of about a millisecond, which are counted and not timed."""
    deepest_first: bool = False
    """Finish the boxes rather than raise their bound, so as to save memory."""


@dataclass
class Stint:
    cutoff: float
    """No network that it has dropped costs less."""
    boxes: list[Box] = field(default_factory=list)
    """Those that are still open."""
    network: Network | None = None
    """A better one, if it found one."""
    hint: Network | None = None
    """The rounding of a box with a low bound. Valid or not, annealing may make a good network of it."""
    work: float = 0.0
