"""How much the importer takes."""

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MAX_NODES

MAX_FILE_BYTES = 250 * 2**20
MAX_UNPACKED_BYTES = 1200 * 2**20
"""Room for a workbook with all six matrices of the largest problem."""
MAX_CELLS = 25_000_000
"""For one sheet: a list of all pairs of the largest problem, with six columns."""
MAX_FILES = 200


class TooManyNodes(InputError):
    pass


def check_bytes(place: str, size: int, limit: int = MAX_FILE_BYTES, what: str = "it has") -> None:
    if size > limit:
        raise InputError(f"{place}: {what} {size / 2**20:,.0f} MB; the limit is {limit // 2**20:,} MB.")


def check_cells(place: str, height: int, width: int) -> None:
    if height * width > MAX_CELLS:
        raise InputError(
            f"{place}: its cells span {height:,} rows and {width:,} columns; the limit is {MAX_CELLS:,} "
            f"cells, and {MAX_NODES:,} nodes. Look for a stray cell far from the table."
        )


def check_nodes(place: str, count: int) -> None:
    if count > MAX_NODES:
        raise TooManyNodes(f"{place}: it has {count:,} nodes; the limit is {MAX_NODES:,}.")
