"""Pasted rows that name towns instead of giving positions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sahhsc_gui.files.importing.vocabulary import node_field
from sahhsc_gui.model.project import Project
from sahhsc_gui.places import Query, Town, folded
from sahhsc_gui.ui.tables.base_model import Pasted
from sahhsc_gui.ui.tables.clipboard import Block, is_number

Towns = Mapping[Query, Town | None]
"""None for a name that is left out."""
_COUNTRY = ("country", "countrycode", "land", "pays", "pais")


@dataclass
class TownsNeeded(Exception):
    """The paste can go on, with `finish`, once these are looked up."""

    queries: list[Query]
    finish: Callable[[Project, Towns], Pasted]


def is_country(title: str) -> bool:
    return folded(title) in _COUNTRY


def as_town_list(block: Block) -> Block | None:
    """A list of towns, perhaps with their countries, under the headers for that. None for any other block."""
    rows = [row for row in block if any(row)]
    if not rows or len(rows[0]) > 2 or any(is_number(cell) for row in rows for cell in row):
        return None
    if len(rows) > 1 and node_field(rows[0][0]):
        if node_field(rows[0][0]) != "name" or not all(map(is_country, rows[0][1:])):
            return None
        rows = rows[1:]
    distinct = dict.fromkeys(tuple([*row, ""][:2]) for row in rows if row[0])
    return [["Name", "Country"], *map(list, distinct)] if distinct else None
