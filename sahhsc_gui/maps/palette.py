"""The colours of a map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats


@dataclass(frozen=True)
class Palette:
    paper: str
    """The ground of a plane map, and the halo of text and symbols."""
    sea: str
    land: str
    border: str
    ink: str
    muted: str
    backbone: str
    broken: str
    accent: str
    clusters: tuple[str, ...]
    """After Okabe and Ito, and Paul Tol; without their reds, since red means broken."""


LIGHT = Palette(
    paper="#fcfcfa", sea="#dfe9f1", land="#fafaf7", border="#c6cdd4", ink="#1b2430", muted="#5d6877",
    backbone="#2b3648", broken="#d7191c", accent="#2563eb",
    clusters=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#5e4fa2", "#999933", "#8c613c"),
)  # fmt: skip
DARK = Palette(
    paper="#1b2129", sea="#11161d", land="#1f262f", border="#3a4452", ink="#e8edf3", muted="#9aa6b5",
    backbone="#d5dde8", broken="#ff5c5c", accent="#6ea8ff",
    clusters=("#3d9be0", "#f0b02f", "#22bd92", "#e08fbd", "#9bdcf7", "#a394f0", "#c9c957", "#c49a74"),
)  # fmt: skip


def cluster_hues(points: Floats, hubs: Sequence[int], kept: Mapping[int, int]) -> dict[int, int]:
    """For each hub an index into `Palette.clusters`: its `kept` one, or the one used farthest away."""
    hues = {hub: kept[hub] for hub in hubs if hub in kept}
    for hub in hubs:
        if hub not in hues:
            nearest = np.full(len(LIGHT.clusters), np.inf)
            distances = np.linalg.norm(points[list(hues)] - points[hub], axis=1)
            np.minimum.at(nearest, np.array(list(hues.values()), dtype=int), distances)
            hues[hub] = int(nearest.argmax())
    return hues
