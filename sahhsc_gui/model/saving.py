"""What a network saves against today's, and what must change for it."""

import math
from dataclasses import dataclass
from functools import cached_property

from sahhsc_gui.model.changes import Changes
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount, counted, listing, percent


@dataclass(frozen=True, eq=False)
class Saving:
    """Both networks are judged under the same data. Today's has a cost even if it is late or overloaded."""

    baseline: Evaluation
    proposal: Evaluation

    @property
    def amount(self) -> float:
        """Negative if the proposal is dearer."""
        today, then = self.baseline.cost.total, self.proposal.cost.total
        return 0.0 if math.isclose(today, then) else today - then

    @property
    def share(self) -> float | None:
        """Of today's cost; None if that is 0."""
        return self.amount / self.baseline.cost.total if self.baseline.cost.total else None

    @cached_property
    def changes(self) -> Changes:
        return Changes.between(self.baseline.network, self.proposal.network)

    @property
    def same_network(self) -> bool:
        return self.changes == Changes()

    @property
    def headline(self) -> str:
        if self.same_network:
            return "This is today's network."
        if not self.amount:
            return "Costs the same as today's network."
        size = amount(abs(self.amount), self.proposal.problem.units.cost)
        if self.share is not None:
            size += f" ({percent(abs(self.share))})"
        if self.amount > 0:
            return f"Saves {size} against today's network."
        return f"Costs {size} more than today's network."

    @property
    def digest(self) -> str:
        """The changes in one line: 'Open 2 hubs, close 1 hub and move 14 nodes.' Empty without any."""
        changes = self.changes
        steps = (
            ("open", changes.hubs_opened, "hub"),
            ("close", changes.hubs_closed, "hub"),
            ("promote", set(changes.central_hubs_opened) - set(changes.hubs_opened), "hub"),
            ("demote", set(changes.central_hubs_closed) - set(changes.hubs_closed), "central hub"),
            ("move", changes.moved, "node"),
        )
        parts = [f"{verb} {counted(len(nodes), noun)}" for verb, nodes, noun in steps if nodes]
        if not parts and changes.relinked:
            parts = [f"relink {counted(len(changes.relinked), 'hub')}"]
        return f"{listing(parts).capitalize()}." if parts else ""

    @property
    def sentences(self) -> tuple[str, ...]:
        """The changes, by name."""
        return self.changes.sentences(self.proposal.problem)

    @property
    def caveat(self) -> str:
        """Why the two costs do not buy the same thing; empty if both networks are valid."""
        if not self.proposal.valid:
            return "This network is not valid, so the saving cannot be had as it stands."
        if faults := self.baseline.violations:
            return f"Today's network breaks {counted(len(faults), 'limit')} that this one keeps."
        return ""
