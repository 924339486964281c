"""The sizes of a map's symbols and lines, in pixels. The window and the exports share them."""

RADII = (4.0, 7.0, 10.5)
"""Of the symbols of a node, a hub and a central hub."""
LINK_WIDTHS = {"spoke": 1.0, "hub_link": 2.4, "backbone": 3.6}
HUB_DASHES, CENTRAL_DASHES = (3.0, 4.0), (10.0, 5.0)
LONGEST_LABEL = 170
