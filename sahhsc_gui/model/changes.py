"""What must change to get from one network to another."""

from dataclasses import dataclass

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted, listing


@dataclass(frozen=True)
class Move:
    node: int
    first: int
    """Its hub, or a hub's central hub, in the first network."""
    second: int


@dataclass(frozen=True)
class Changes:
    """From the first network to the second. A central hub is a hub too."""

    hubs_opened: tuple[int, ...] = ()
    hubs_closed: tuple[int, ...] = ()
    central_hubs_opened: tuple[int, ...] = ()
    central_hubs_closed: tuple[int, ...] = ()
    moved: tuple[Move, ...] = ()
    """Nodes with another hub."""
    relinked: tuple[Move, ...] = ()
    """Hubs of both networks with another central hub."""

    @staticmethod
    def between(old: Network, new: Network) -> "Changes":
        def only(these: tuple[int, ...], others: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(sorted(set(these) - set(others)))

        moved = (Move(node, *hubs) for node, hubs in enumerate(zip(old.hub_of, new.hub_of, strict=True)))
        relinked = (
            Move(hub, old.central_of[hub], new.central_of[hub]) for hub in old.hubs if hub in new.hubs
        )
        return Changes(
            only(new.hubs, old.hubs),
            only(old.hubs, new.hubs),
            only(new.central_hubs, old.central_hubs),
            only(old.central_hubs, new.central_hubs),
            tuple(move for move in moved if move.first != move.second),
            tuple(move for move in relinked if move.first != move.second),
        )

    def sentences(self, problem: Problem, most: int = 12) -> tuple[str, ...]:
        """One for each kind of change, naming `most` nodes at most. None if the networks are the same."""
        groups = (
            ("Hubs opened", self.hubs_opened),
            ("Hubs closed", self.hubs_closed),
            ("New central hubs", self.central_hubs_opened),
            ("No longer central", self.central_hubs_closed),
            (f"{counted(len(self.moved), 'node')} with another hub", [move.node for move in self.moved]),
            (
                f"{counted(len(self.relinked), 'hub')} with another central hub",
                [move.node for move in self.relinked],
            ),
        )
        return tuple(
            f"{title}: {listing([problem.named(node) for node in nodes], most)}."
            for title, nodes in groups
            if nodes
        )
