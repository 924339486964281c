"""Telling the labels of a pasted matrix from its numbers."""

from collections import Counter

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.ui.tables.clipboard import Block, is_number

_SHARED = -1


def node_finder(problem: Problem) -> dict[str, int]:
    """Nodes by their names in lower case. A name that several nodes have leads to no node."""
    found: dict[str, int] = {}
    for node, name in enumerate(problem.names):
        if name:
            found[name.casefold()] = _SHARED if name.casefold() in found else node
    return found


def find_node(problem: Problem, names: dict[str, int], label: str) -> int | None:
    node = problem.index.get(label, names.get(label.casefold()))
    if node == _SHARED:
        raise InputError(f"Several nodes are named “{label}”: use their ids.")
    return node


def split_labels(block: Block, problem: Problem) -> tuple[list[int], list[int], Block]:
    """The nodes that the first column and the first row name, if they are labels, and the rest."""
    names, corner = node_finder(problem), block[0][0]
    top, left = block[0][1:], [row[0] for row in block[1:]]

    def known(labels: list[str]) -> bool:
        return bool(labels) and all(label in problem.index or label.casefold() in names for label in labels)

    def wordy(labels: list[str]) -> bool:
        words = [label for label in labels if label and not is_number(label)]
        return 2 * len(words) > len(labels) and any(known([word]) for word in words)

    # Ids that are numbers are labels only behind a corner that is not one, or in a block one too large.
    # A whole matrix with an empty diagonal has an empty corner too.
    whole = len(block) == len(block[0]) == problem.size and not any(row[n] for n, row in enumerate(block))
    too_large = len(block) == len(block[0]) == problem.size + 1
    framed = too_large or not (is_number(corner) or whole)
    numbered = framed and known(top) and known(left) and all(len(set(e)) == len(e) for e in (top, left))
    has_top = bool(left) and (numbered or wordy(top or [corner]))
    has_left = bool(top) and (numbered or wordy(left or [corner]))
    if has_top != has_left and top and left and not known([corner]):
        has_top = has_left = True

    def nodes(labels: list[str]) -> list[int]:
        found = []
        for label in labels:
            if (node := find_node(problem, names, label)) is None:
                raise InputError(f"The label “{label[:40]}” is neither the id nor the name of a node.")
            found.append(node)
        if len(set(found)) < len(found):
            raise InputError(f"The labels name {problem.named(Counter(found).most_common(1)[0][0])} twice.")
        return found

    origins = nodes([row[0] for row in block[has_top:]]) if has_left else []
    destinations = nodes(block[0][has_left:]) if has_top else []
    return origins, destinations, [row[has_left:] for row in block[has_top:]]
