"""Which nodes get a label, and where."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sahhsc_gui.maps.drawing import NODE, Drawing
from sahhsc_gui.maps.labels import Hold, LabelPlacer
from sahhsc_gui.model.arrays import Floats

_BUSIEST = 6
"""So many plain nodes are labelled even where that covers quieter ones."""
_MOST_LABELS = 250


def node_labels(
    drawing: Drawing,
    pixels: Floats,
    radii: Floats,
    placer: LabelPlacer,
    size_of: Callable[[int], tuple[float, float]],
    *,
    first: Sequence[int] = (),
    sites: bool = True,
    others: bool = True,
) -> Iterator[tuple[int, tuple[float, float]]]:
    """Nodes, each with the top left corner of its label, whose width and height `size_of` gives.

    The nodes in `first` lead, then the `sites`, then the `others` from the busiest down.
    """
    shown, is_site = placer.holds(pixels), drawing.roles != NODE
    order = np.array(drawing.label_order, dtype=int)
    order = order[shown[order]]
    hubs, plain = order[is_site[order]].tolist(), order[~is_site[order]].tolist() if others else []
    firm = [*first, *hubs] if sites else list(first)
    leading = dict.fromkeys([*firm, *plain[:_BUSIEST]])
    for nodes, hold in ((firm, Hold.FIRM), (plain[:_BUSIEST], Hold.DEAR), (order, Hold.LOOSE)):
        placer.block_symbols(pixels[nodes], (radii[nodes] - 1).tolist(), hold)
    spots, gaps = pixels.tolist(), radii.tolist()
    for rank, node in enumerate(dict.fromkeys([*leading, *plain[:_MOST_LABELS]])):
        x, y = spots[node]
        if corner := placer.place(x, y, gaps[node], *size_of(node), insist=rank < len(leading)):
            yield node, corner
