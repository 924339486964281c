"""The parts of the map that can be switched on and off."""

from enum import Enum


class Layer(Enum):
    SPOKES = "&Spokes"
    HUB_LINKS = "&Hub links"
    BACKBONE = "&Backbone"
    HUB_RADII = "Hub &radii"
    CENTRAL_RADII = "&Central hub radii"
    ALL_RADII = "Radii of &every hub at once"
    AREAS = "Service &areas"
    LABELS = "&Labels"
    PLACE_NAMES = "&Place names"
    LARGEST_FLOWS = "Largest &flows"
    FLOW_WIDTHS = "Link &width shows flow"


DEFAULT_LAYERS = frozenset(Layer) - {Layer.ALL_RADII, Layer.LARGEST_FLOWS, Layer.FLOW_WIDTHS}
LINK_LAYERS = {"spoke": Layer.SPOKES, "hub_link": Layer.HUB_LINKS, "backbone": Layer.BACKBONE}
