"""What the values of a table's columns say of them, judged by a sample."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sahhsc_gui.files.importing.dates import is_date
from sahhsc_gui.files.importing.headers import Topic, names_numbered_thing, topic
from sahhsc_gui.files.importing.node_list import folded, is_count
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.records import Header
from sahhsc_gui.files.importing.vocabulary import MISSING

Known = Mapping[str, object]
"""From the folded ids and names that the other tables give, to something that is the same for one node."""

_FIRST_ROWS, _SPREAD_ROWS = 50, 150
_YEARS = range(1980, 2061)


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    header: str
    cells: list[str]
    """Of the same rows in each column."""

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def labels(self) -> set[str]:
        return set(map(folded, self.values))

    @property
    def topic(self) -> Topic:
        return topic(self.header)

    def _share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(value)) for value in self.values) / max(len(self.values), 1)

    @property
    def is_dense(self) -> bool:
        return 2 * len(self.values) >= max(len(self.cells), 1)

    @cached_property
    def is_numeric(self) -> bool:
        return self._share(is_word) <= 0.5

    @cached_property
    def is_whole(self) -> bool:
        """The last row may be a total."""
        return all(map(is_count, self.values[:-1] or self.values))

    @cached_property
    def holds_dates(self) -> bool:
        return self._share(is_date) > 0.5

    @property
    def holds_amounts(self) -> bool:
        """Numbers, missing ones, or faulty ones such as `12 pcs`."""

        def is_amount(text: str) -> object:
            return (
                not is_word(text) or text.casefold() in MISSING or re.match(r"\d+([.,]\d+)? ?[^\W\d]+$", text)
            )

        return self._share(is_amount) >= 0.5

    @property
    def could_name_nodes(self) -> bool:
        are_labels = all(is_word(value) or is_count(value) for value in self.values[:-1] or self.values)
        return bool(self.values) and not self.holds_dates and (are_labels or not self.is_numeric)

    @property
    def repeats(self) -> bool:
        return len(self.labels) < len(self.values)

    @cached_property
    def _wholes(self) -> list[int]:
        return [int(folded(value)) for value in self.values if re.fullmatch(r"[0-9]{1,18}", folded(value))]

    @property
    def counts_up(self) -> bool:
        steps = [b - a for a, b in pairwise(self._wholes[:_FIRST_ROWS])]
        return self.is_whole and len(steps) > 1 and set(steps) == {1}

    @property
    def looks_like_label(self) -> bool:
        """Its numbers could be serial numbers, years or dates, though no header says so for sure."""
        if self.is_whole and names_numbered_thing(self.header):
            return True
        numbers = self._wholes
        if len(numbers) < max(3, len(self.values) - 1):
            return False
        # A small table may well have the flows 1, 2 and 3.
        if self.counts_up and (len(numbers) > 9 or numbers[0] > 99):
            return True
        if all(number in _YEARS for number in numbers):
            return max(numbers) - min(numbers) < min(len(numbers), 30)
        # Tracking numbers are long, all of one length, and begin alike; so do dates such as 20240131.
        starts = {(len(text), text[:2]) for text in map(str, numbers)}
        is_rising = all(a < b for a, b in pairwise(numbers)) and numbers[-1] < 1.2 * numbers[0]
        is_round = all(number % 10 == 0 for number in numbers)
        return not is_round and (
            (min(numbers) > 999_999 and len(starts) == 1)
            or (is_rising and len(numbers) > 4 and numbers[0] > 999)
        )

    def known_share(self, known: Known) -> float:
        return self._share(lambda value: folded(value) in known)

    def names_nodes(self, known: Known) -> bool:
        """Small numbers are ids by chance, so nearly all must be. Among names, some may be misspelt."""
        return self.could_name_nodes and self.known_share(known) > (0.85 if self.is_numeric else 0.5)


def columns_of(header: Header) -> dict[int, Column]:
    """Those that have values. The sample spans the table, as a sorted list begins with one origin."""
    sheet = header.sheet
    rows = sheet.rows[sheet.rows > header.row]
    later = rows[_FIRST_ROWS:]
    rows = np.r_[rows[:_FIRST_ROWS], later[:: len(later) // _SPREAD_ROWS + 1]]
    used = np.flatnonzero(sheet.filled[rows].any(axis=0)).tolist()
    return {c: Column(c, header.text(c), [sheet.text(row, c) for row in rows]) for c in used}
