"""The sizes of a map's symbols and lines, in pixels. The window and the exports share them."""

from dataclasses import dataclass

from sahhsc_gui.maps.palette import Palette

RADII = (4.0, 7.0, 10.5)
"""Of the symbols of a node, a hub and a central hub."""
LINK_WIDTHS = {"spoke": 1.0, "hub_link": 2.4, "backbone": 3.6}
HUB_DASHES, CENTRAL_DASHES = (3.0, 4.0), (10.0, 5.0)
FORMER_DASHES, BACKUP_DASHES = (1.5, 3.5), (6.0, 5.0)
LONGEST_LABEL = 170
_MANY_BACKBONE_LINKS = 45


def backbone_width(links: int) -> float:
    """All central hubs are linked to each other: a large mesh in full width would hide the map."""
    return 1.0 if links > _MANY_BACKBONE_LINKS else LINK_WIDTHS["backbone"] / max(1, links / 6) ** 0.25


@dataclass(frozen=True)
class Sign:
    """A mark on a site: lines of SIGN_WIDTH, on a disc or straight over the site's symbol."""

    title: str
    lines: tuple[tuple[tuple[float, float], ...], ...]
    """From the sign's middle, with y running down."""
    disc: float = 6.5
    """Its radius; 0 for none."""
    gain: bool = False

    def offset(self, role: int) -> tuple[float, float]:
        """From the middle of a symbol to that of the sign."""
        step = 0.6 * RADII[role] + 4 if self.disc else 0.0
        return -step, -step

    def colours(self, palette: Palette) -> tuple[str, str]:
        """Of the lines, and of the disc or halo behind them. Never red, which means a broken limit."""
        if not self.disc:
            return palette.ink, palette.paper
        return palette.paper, palette.accent if self.gain else palette.ink


SIGN_WIDTH = 2.0
_MINUS = ((-3.2, 0), (3.2, 0))
OPEN = Sign("Site to open", (_MINUS, ((0, -3.2), (0, 3.2))), gain=True)
CLOSE = Sign("Site to close", (_MINUS,))
PROMOTE = Sign("Becomes central", (((-3, 1.3), (0, -1.9), (3, 1.3)),), gain=True)
DEMOTE = Sign("No longer central", (((-3, -1.3), (0, 1.9), (3, -1.3)),))
OUT = Sign("Hub that is out", (((-11, -11), (11, 11)), ((-11, 11), (11, -11))), disc=0)
