"""What the tasks hand back."""

from dataclasses import dataclass

from sahhsc_gui.model.network import Network


@dataclass(frozen=True)
class Verdict:
    """On the loss of one hub."""

    recovers: bool | None
    """False only with a proof; None if undecided."""
    network: Network | None = None
    """The recovery, or else the best effort."""
    cause: str = ""
