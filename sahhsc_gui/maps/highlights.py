"""What a map points out: the changes against another network, or the day on which a hub is out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from sahhsc_gui.maps.drawing import CENTRAL, HUB, Drawing
from sahhsc_gui.maps.marks import (
    BACKUP_DASHES,
    CLOSE,
    DEMOTE,
    FORMER_DASHES,
    LINK_WIDTHS,
    OPEN,
    OUT,
    PROMOTE,
    Sign,
    backbone_width,
)
from sahhsc_gui.maps.palette import Palette
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.changes import Changes
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.wording import amount, percent

_FADED = 0.3
_EMPHASIS = 0.9
"""The pixels by which a new link is wider."""


@dataclass(frozen=True, eq=False)
class Stroke:
    """Lines of one style."""

    paths: Floats
    """In map coordinates, with the shape (lines, points, 2)."""
    colours: list[str]
    width: float
    opacity: float
    dashes: tuple[float, ...] = ()
    """In pixels."""


@dataclass(frozen=True)
class LineKey:
    """A line in the legend, drawn in the muted colour."""

    title: str
    width: float
    opacity: float = 1.0
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Highlights:
    """Draw `drawing` with `strokes` in place of its links, no circles, and `signs` over the symbols."""

    kind: Literal["changes", "outage"]
    drawing: Drawing
    before: Network
    signs: Mapping[int, Sign]
    notes: Mapping[int, str]
    """What the labels of some nodes add to their names. These labels come first."""

    def label(self, node: int) -> str:
        note = self.notes.get(node)
        return f"{self.drawing.label(node)}\n{note}" if note else self.drawing.label(node)

    @property
    def ghosts(self) -> dict[int, int]:
        """The sites that are gone, with the role that they had. Their symbols are drawn hollow."""
        gone = (node for node, sign in self.signs.items() if sign in (CLOSE, OUT))
        return {node: CENTRAL if node in self.before.central_hubs else HUB for node in gone}

    @property
    def sign_keys(self) -> list[Sign]:
        return [sign for sign in (OPEN, CLOSE, PROMOTE, DEMOTE, OUT) if sign in self.signs.values()]

    @property
    def line_keys(self) -> list[LineKey]:
        width = LINK_WIDTHS["spoke"] + _EMPHASIS
        if self.kind == "outage":
            return [LineKey("Backup link", width, 1, BACKUP_DASHES), LineKey("Usual link", 1, 2 * _FADED)]
        return [
            LineKey("New link", width),
            LineKey("Former link", 1, 1, FORMER_DASHES),
            LineKey("Unchanged link", 1, 2 * _FADED),
        ]

    def strokes(self, palette: Palette) -> Iterator[Stroke]:
        """From the lowest to the highest."""
        drawing = self.drawing
        if not drawing.evaluation:
            return
        was, now = _ties(self.before), _ties(drawing.evaluation.network)
        if self.kind == "changes":
            starts, ends = (
                np.array(sorted({tie[1:] for tie in was} - {tie[1:] for tie in now}), dtype=int)
                .reshape(-1, 2)
                .T
            )
            paths = drawing.between(starts, ends).paths
            yield Stroke(paths, [palette.muted] * len(paths), 1, 0.75, FORMER_DASHES)
        for new in (False, True):
            for level, links in drawing.links.items():
                pairs = zip(links.starts.tolist(), links.ends.tolist(), strict=True)
                chosen = np.array([_tie(level, *pair) not in was for pair in pairs], dtype=bool) == new
                colours = [drawing.colour(node, palette) for node in links.starts[chosen].tolist()]
                width = LINK_WIDTHS[level]
                if level == "backbone":
                    colours, width = [palette.backbone] * len(colours), backbone_width(len(chosen))
                elif new:
                    width += _EMPHASIS
                dashes = BACKUP_DASHES if new and self.kind == "outage" else ()
                yield Stroke(links.paths[chosen], colours, width, 0.9 if new else _FADED, dashes)


def _tie(level: str, first: int, second: int) -> tuple[str, int, int]:
    return level, min(first, second), max(first, second)


def _ties(network: Network) -> set[tuple[str, int, int]]:
    ties = [
        *(_tie("spoke", node, hub) for node, hub in enumerate(network.hub_of)),
        *(_tie("hub_link", hub, network.central_of[hub]) for hub in network.hubs),
        *(_tie("backbone", *pair) for pair in combinations(network.central_hubs, 2)),
    ]
    return {tie for tie in ties if tie[1] != tie[2]}


def changes_from(before: Network, drawing: Drawing) -> Highlights:
    """What must change to get from `before` to the drawing's network."""
    changes = Changes.between(before, drawing.evaluation.network) if drawing.evaluation else Changes()
    signs = {
        **dict.fromkeys(changes.central_hubs_opened, PROMOTE),
        **dict.fromkeys(changes.central_hubs_closed, DEMOTE),
        **dict.fromkeys(changes.hubs_opened, OPEN),
        **dict.fromkeys(changes.hubs_closed, CLOSE),
    }
    return Highlights("changes", drawing, before, signs, dict.fromkeys(signs, ""))


def outage_of(hub: int, usual: Drawing, day: Evaluation | None) -> Highlights:
    """`day` is a recovery or a best effort; None if there is neither. `usual` must have a network."""
    assert usual.evaluation
    drawing, notes = usual, {hub: "out"}
    if day:
        drawing = Drawing(day.problem, day, usual.projection, usual)
        notes |= _new_loads(usual.evaluation, day)
    return Highlights("outage", drawing, usual.evaluation.network, {hub: OUT}, notes)


def _new_loads(usual: Evaluation, day: Evaluation) -> dict[int, str]:
    """Of the sites that carry more, as shares of their usual capacities."""
    problem = usual.problem

    def rises(sites: Ints, old: Floats, new: Floats, capacities: Floats, word: str) -> dict[int, str]:
        def text(load: float, capacity: float) -> str:
            return percent(load / capacity, 0) if 0 < capacity < np.inf else amount(load, digits=3)

        return {
            site: f"{word}{text(old[site], capacities[site])} → {text(new[site], capacities[site])}"
            for site in sites[new[sites] > old[sites] * (1 + 1e-9)].tolist()
        }

    hubs, centrals = np.array(day.network.hubs), np.array(day.network.central_hubs)
    return {
        **rises(centrals, usual.central_load, day.central_load, problem.central_capacity, "central "),
        **rises(hubs, usual.hub_load, day.hub_load, problem.hub_capacity, ""),
    }
