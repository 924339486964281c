"""The pairs that a table leaves out. A missing flow is 0; a missing time never is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.node_list import NodeList
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted, listing

LENGTHS = ("times", "distances")
_SAME_PLACE = 0.25
"""Of the median length: two nodes at one place differ by less in how far they are from any other."""
_MOST_ZEROS = 50_000
_SPARSE_DEGREE = 12
"""Up to this many roads a node, Dijkstra's method beats Floyd and Warshall's."""


@dataclass(frozen=True)
class Roads:
    ends: Ints
    """One row a road."""
    lengths: Floats


@dataclass(frozen=True)
class Pairs:
    sheet: Sheet
    role: str
    values: Floats
    """In the order of the nodes; NaN where the table gives nothing."""
    place: Callable[[int, int], str]
    is_road_list: bool = False
    blank: tuple[int, int] | None = None
    """A pair that a list names without a value: a slip, and not a road that does not exist."""
    bypasses: Roads | None = None
    """Roads over places that are no nodes, which are numbered after the nodes."""

    def among_first(self, size: int) -> "Pairs":
        beyond = ~np.isnan(self.values)
        beyond[:size, :size] = False
        bypasses = Roads(np.argwhere(beyond), self.values[beyond]) if beyond.any() else None
        return replace(self, values=self.values[:size, :size].copy(), bypasses=bypasses)


def mirrored_triangle(pairs: Pairs, order: Ints, context: Context) -> Pairs:
    """Both directions from a matrix that has one triangle, with its rows in this order."""
    order = np.r_[np.setdiff1d(np.arange(len(pairs.values)), order), order]
    values, is_flows = pairs.values, pairs.role == "flows"
    given = ~np.isnan(values) if is_flows else values > 0
    np.fill_diagonal(given, False)
    count, half = int(given.sum()), len(values) * (len(values) - 1) // 2
    is_whole = count == half and not (given & given.T).any()
    if not count or not (is_whole or _is_triangle(given[np.ix_(order, order)])):
        return pairs
    directions = context.settings.directions
    if is_flows and not directions:
        if 2 * count <= half or len(values) < 3 or not _is_triangle(given[np.ix_(order, order)], given):
            return pairs
        if not is_whole:
            raise Ambiguity(
                f"{pairs.sheet.place()}: all its flows lie on one side of the diagonal. "
                "Do they go both ways?",
                [
                    Answer("Each goes both ways", "directions", "both"),
                    Answer("One way only", "directions", "one"),
                ],
            )
    if directions == "one":
        return pairs
    context.note(pairs.sheet, "It has one triangle: each value counts for both directions.")
    return replace(pairs, values=np.where(given.T, values.T, values))


def _is_triangle(*orders: np.ndarray) -> bool:
    return any(not np.triu(given).any() or not np.tril(given).any() for given in orders)


def completed(pairs: Pairs, nodes: NodeList, problem: Problem, context: Context) -> Floats | None:
    """The matrix as the problem takes it; None if the table has no values."""
    can_derive = problem.space != "schematic" or (pairs.role == "times" and "distances" in problem.given)
    values, sheet, what = pairs.values, pairs.sheet, pairs.role.replace("_", " ")
    if np.isnan(values).all() and not (pairs.bypasses and pairs.role in LENGTHS):
        context.note(sheet, f"It has no {what}.")
        return None
    gaps = np.isnan(values)
    if not sheet.exact:
        values[np.diag_indices_from(values)] = np.nan_to_num(values.diagonal())
    np.fill_diagonal(gaps, False)
    if pairs.role == "flows":
        return values if sheet.exact else np.nan_to_num(values)
    derive = [Answer(f"Derive the missing {what} from the other data", "gaps", "derive")] * can_derive
    # A table that leaves pairs empty has no need to write 0 for no road.
    if (
        pairs.role in LENGTHS
        and not (gaps & gaps.T).any()
        and _zeros_are_gaps(pairs, nodes, problem, derive, context)
    ):
        gaps |= (values == 0) & ~np.eye(len(values), dtype=bool)
        values[gaps] = np.nan
    if pairs.role in LENGTHS and (zeros := int((values == 0).sum() - (values.diagonal() == 0).sum())):
        context.note(sheet, f"It gives 0 for {counted(zeros, 'pair')} of different nodes.")
    if not gaps.any():
        return values
    choice = context.settings.gaps or ("roads" if pairs.is_road_list and not pairs.blank else None)
    if pairs.role not in LENGTHS or sheet.exact or (choice == "derive" and can_derive):
        context.note(
            sheet, f"The {what} of {counted(int(gaps.sum()), 'pair')} are not given, and are derived."
        )
        return values
    if choice != "roads":
        origin, destination = pairs.blank or map(int, np.argwhere(gaps)[0])
        more = f", as are {gaps.sum() - 1:,} more" if gaps.sum() > 1 and not pairs.blank else ""
        raise Ambiguity(
            f"{pairs.place(origin, destination)}: the {what[:-1]} from {nodes.label(origin)} to "
            f"{nodes.label(destination)} is missing{more}. Fill it in, or say what stands in for it.",
            [Answer("The given values are roads: take the shortest paths", "gaps", "roads"), *derive],
        )
    if context.settings.directions != "one":
        values = np.where(gaps, values.T, values)
    paths = _shortest_paths(values, pairs.bypasses, context)
    if np.isinf(paths).any():
        linked = np.isfinite(paths) & np.isfinite(paths.T)
        main = int(linked.sum(axis=1).argmax())
        cut_off = listing([nodes.label(node) for node in np.flatnonzero(~linked[main])], 12)
        cause = f"{cut_off} cannot be reached: no roads lead there from {nodes.label(main)} and back."
        raise Ambiguity(f"{sheet.place()}: {cause}", derive)
    context.note(
        sheet, f"It does not give every pair, so its {what} are roads, and the shortest paths count."
    )
    return paths


def _zeros_are_gaps(
    pairs: Pairs, nodes: NodeList, problem: Problem, derive: list[Answer], context: Context
) -> bool:
    if pairs.sheet.exact or context.settings.zeros or not (odd := _odd_zero(pairs.values, problem)):
        return False
    if not context.settings.gaps:
        raise Ambiguity(
            f"{pairs.place(*odd)}: the {pairs.role[:-1]} from {nodes.label(odd[0])} to {nodes.label(odd[1])} "
            "is 0, though they are not the same place. Does 0 mean that there is no road?",
            [
                Answer("Yes: take the shortest paths over the others", "gaps", "roads"),
                *derive,
                Answer("No, it is really 0", "zeros", "real"),
            ],
        )
    context.note(pairs.sheet, "A 0 between different nodes was read as no road.")
    return True


def _odd_zero(lengths: Floats, problem: Problem) -> tuple[int, int] | None:
    """A pair with a length of 0 whose nodes are not at one place: those would be as far from all others."""
    positive = lengths[lengths > 0]
    if not len(positive):
        return None
    slack = _SAME_PLACE * float(np.median(positive))
    if (positive == positive.round()).all() and positive.min() == 1 and len(np.unique(positive)) > 2:
        slack = max(slack, 1)  # Rounding to whole hours gives 0 for neighbours.
    for origin, destination in np.argwhere(lengths == 0)[:_MOST_ZEROS].tolist():
        is_one_spot = (
            problem.space != "schematic"
            and (problem.positions[origin] == problem.positions[destination]).all()
        )
        if not is_one_spot and (np.abs(lengths[origin] - lengths[destination]) > slack).any():
            return origin, destination
    return None


def _shortest_paths(lengths: Floats, bypasses: Roads | None, context: Context) -> Floats:
    import networkx as nx

    size, ends = len(lengths), np.nonzero(~np.isnan(lengths))
    roads = nx.DiGraph()
    roads.add_nodes_from(range(size))
    if bypasses:
        # Of two edges the later stays: so the shortest, and a road's own length before that of its way back.
        order = np.argsort(-bypasses.lengths)
        for way in (1,) if context.settings.directions == "one" else (-1, 1):
            roads.add_weighted_edges_from(
                zip(*bypasses.ends[order, ::way].T.tolist(), bypasses.lengths[order].tolist(), strict=True)
            )
    roads.add_weighted_edges_from(zip(*(x.tolist() for x in (*ends, lengths[ends])), strict=True))
    context.progress("Finding the shortest paths", 0)
    if len(ends[0]) > _SPARSE_DEGREE * size and not bypasses:
        return np.asarray(nx.floyd_warshall_numpy(roads))
    paths = np.empty((size, size))
    for origin in range(size):
        context.progress("Finding the shortest paths", origin / size)
        reached = nx.single_source_dijkstra_path_length(roads, origin)
        paths[origin] = [reached.get(node, np.inf) for node in range(size)]
    return paths
