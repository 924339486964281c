"""What must happen at each site to get from today's network to the one exported."""

from collections.abc import Iterator

from sahhsc_gui.model.saving import Saving


def site_changes(saving: Saving) -> Iterator[tuple[int, str]]:
    """Each site with the step to take there."""
    changes, new, label = saving.changes, saving.proposal.network, saving.proposal.problem.named
    for hub in changes.hubs_opened:
        central = new.central_of[hub]
        yield hub, "Open as a central hub" if central == hub else f"Open as a hub, linked to {label(central)}"
    for hub in changes.hubs_closed:
        yield hub, "Close"
    for move in changes.relinked:
        if move.second == move.node:
            yield move.node, "Make it a central hub"
        elif move.first == move.node:
            yield move.node, f"Keep as a hub that is not central, linked to {label(move.second)}"
        else:
            yield move.node, f"Link to {label(move.second)} instead of {label(move.first)}"
