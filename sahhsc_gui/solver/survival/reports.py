"""What the tasks hand back."""

from dataclasses import dataclass
from typing import NamedTuple

from sahhsc_gui.model.network import Network


@dataclass(frozen=True)
class Verdict:
    """On the loss of one hub."""

    recovers: bool | None
    """False only with a proof; None if undecided."""
    network: Network | None = None
    """The recovery, or else the best effort."""
    cause: str = ""


class Box(NamedTuple):
    """A set of networks that is still to be searched, packed for the journey between processes."""

    bound: float
    packed: bytes


@dataclass(frozen=True)
class Report:
    """Of a part of the search for a surviving network."""

    network: Network | None = None
    """One below the cutoff, with its recoveries."""
    boxes: tuple[Box, ...] = ()
    """What is left of those that the task was given."""
