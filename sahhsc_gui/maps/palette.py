"""The colours of a map."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Palette:
    paper: str
    """The ground of a plane map, and the halo of text and symbols."""
    sea: str
    land: str
    border: str
    ink: str
    muted: str
    place: str
    """The base map's names."""
    backbone: str
    broken: str
    accent: str
    clusters: tuple[str, ...]
    """After Okabe and Ito, and Paul Tol; without their reds, since red means broken."""


LIGHT = Palette(
    paper="#fcfcfa", sea="#dfe9f1", land="#fafaf7", border="#c6cdd4", ink="#1b2430", muted="#5d6877",
    place="#98a2ae", backbone="#2b3648", broken="#d7191c", accent="#2563eb",
    clusters=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#5e4fa2", "#999933", "#8c613c"),
)  # fmt: skip
DARK = Palette(
    paper="#1b2129", sea="#11161d", land="#1f262f", border="#3a4452", ink="#e8edf3", muted="#9aa6b5",
    place="#66717f", backbone="#d5dde8", broken="#ff5c5c", accent="#6ea8ff",
    clusters=("#3d9be0", "#f0b02f", "#22bd92", "#e08fbd", "#9bdcf7", "#a394f0", "#c9c957", "#c49a74"),
)  # fmt: skip
