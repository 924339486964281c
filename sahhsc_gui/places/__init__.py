"""Towns by name or position, offline, from GeoNames. Nothing is read until it is first asked for."""

from sahhsc_gui.places.countries import country_code, country_name
from sahhsc_gui.places.locating import Match, Query, locate, locate_all
from sahhsc_gui.places.searching import describe, name_as_typed, nearest_town, search, similar
from sahhsc_gui.places.spelling import folded
from sahhsc_gui.places.towns import CREDIT, Town

__all__ = [
    "CREDIT",
    "Match",
    "Query",
    "Town",
    "country_code",
    "country_name",
    "describe",
    "folded",
    "locate",
    "locate_all",
    "name_as_typed",
    "nearest_town",
    "search",
    "similar",
]
