"""The nodes of the problem, and how a table's labels find them."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property, lru_cache

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.places import folded as without_accents

Locate = Callable[[int], tuple[int, int]]
"""From a label's position in a list of labels to its cell."""


@lru_cache(maxsize=8192)
def folded(label: str) -> str:
    """What two spellings of a label have in common: `1.0` is `1`, but `007` is not `7`."""
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", " ".join(label.split())).casefold()


def is_count(label: str) -> bool:
    return bool(re.fullmatch(r"0|[1-9][0-9]{0,8}", folded(label)))


def check_distinct(sheet: Sheet, labels: Sequence[str], keys: Sequence[object], locate: Locate) -> None:
    seen: dict[object, int] = {}
    for position, key in enumerate(keys):
        if not labels[position]:
            raise sheet.error("the id is missing.", *locate(position))
        if seen.setdefault(key, position) != position:
            first = sheet.address(*locate(seen[key]))
            cause = f"the id {quoted(labels[position])} is a duplicate: it is in {first} too."
            raise sheet.error(cause, *locate(position))


class NodeList:
    def __init__(
        self, ids: Sequence[str], names: Sequence[str], source: str, is_partial: bool = False
    ) -> None:
        """`is_partial`: they are only the nodes in use, so a table may name others."""
        self.is_partial = is_partial
        self.ids, self.names, self.source = list(ids), list(names) or [""] * len(ids), source
        self._exact = {node: position for position, node in enumerate(self.ids)}
        self._is_numbered = all(str(number + 1) in self._exact for number in range(len(ids)))
        self._loose: dict[str, int] = {}
        for labels in (self.names, self.ids):
            keys = [folded(label) for label in labels]
            uses = Counter(keys)
            self._loose |= {key: position for position, key in enumerate(keys) if key and uses[key] == 1}

    def add_aliases(self, aliases: Mapping[str, str]) -> None:
        """From other spellings to ids."""
        self._loose |= {folded(alias): self._exact[node] for alias, node in aliases.items()}

    def __len__(self) -> int:
        return len(self.ids)

    def label(self, node: int | np.integer) -> str:
        return repr(self.names[node] or self.ids[node])

    def find(self, label: str) -> int | None:
        """By id, or else by name."""
        return self._exact.get(label, self._loose.get(folded(label)))

    @cached_property
    def _unaccented(self) -> dict[str, int]:
        """One table may write Koln where another has Köln."""
        spellings = {
            (without_accents(x), n)
            for xs in (self.ids, self.names)
            for n, x in enumerate(xs)
            if not re.search(r"\d", x)
        }
        uses = Counter(key for key, _ in spellings)
        return {key: node for key, node in spellings if key and uses[key] == 1}

    def has(self, label: str) -> bool:
        return self.find(label) is not None

    def resolve(self, sheet: Sheet, labels: Sequence[str], locate: Locate, context: Context) -> Ints:
        """The node of each label. Whole numbers that are not the ids may count the nodes.

        Where the list is partial, the other labels get numbers beyond its end.
        """
        found = [self.find(label) for label in labels]
        if self.is_partial and all(labels):
            others: dict[str, int] = {}
            return np.array(
                [
                    len(self) + others.setdefault(folded(x), len(others)) if n is None else n
                    for x, n in zip(labels, found, strict=True)
                ],
                dtype=np.intp,
            )
        start = None if sheet.exact else self._first_count(sheet, labels, found, context)
        if start is not None:
            context.note(sheet, f"Its nodes count from {start}: {start} is {self.label(self._counted(0))}.")
            return np.array([self._counted(int(folded(label)) - start) for label in labels], dtype=np.intp)
        for position in [n for n, node in enumerate(found) if node is None and not sheet.exact]:
            if (node := self._unaccented.get(without_accents(labels[position]))) is not None:
                found[position] = node
                context.note(sheet, f"{quoted(labels[position])} was taken for {self.label(node)}.")
        if None in found:
            position = found.index(None)
            if not labels[position]:
                raise sheet.error("the id is missing.", *locate(position))
            if [folded(name) for name in self.names].count(folded(labels[position])) > 1:
                cause = f"several nodes are called {quoted(labels[position])}: use their ids."
                raise sheet.error(cause, *locate(position))
            close = get_close_matches(labels[position], self.ids + self.names, 1, 0.75)
            hint = f" Is it {close[0]!r}?" if close else ""
            cause = f"{quoted(labels[position])} is an unknown id: it is not a node of {self.source}.{hint}"
            raise sheet.error(cause, *locate(position))
        return np.array(found, dtype=np.intp)

    def _counted(self, offset: int) -> int:
        # Ids from 1 to n keep their meaning, in whatever order the node table lists them.
        return self._exact[str(offset + 1)] if self._is_numbered else offset

    def _first_count(
        self, sheet: Sheet, labels: Sequence[str], found: list[int | None], context: Context
    ) -> int | None:
        if not labels or not all(map(is_count, labels)):
            return None
        numbers = {int(folded(label)) for label in labels}
        fitting = [start for start in (0, 1) if start <= min(numbers) and max(numbers) < start + len(self)]
        chosen = context.settings.count_from
        if chosen and int(chosen) in fitting:
            return int(chosen)
        if chosen or None not in found or not fitting:
            return None
        if any(map(is_count, self.ids)):
            complete = len(numbers) == len(self) and found.count(None) == len(found)
            return fitting[0] if complete or (0 in numbers and self._is_numbered) else None
        if len(fitting) == 1:
            return fitting[0]
        raise Ambiguity(
            f"{sheet.place()}: it gives the nodes by number, and {self.source} does not. Which number is "
            f"the first node, {self.label(0)}?",
            [Answer(f"The nodes count from {start}", "count_from", start) for start in "01"],
        )
