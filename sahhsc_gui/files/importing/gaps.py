"""The pairs that a table leaves out. A missing flow is 0; a missing time never is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.node_list import NodeList
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.wording import counted, listing

LENGTHS = ("times", "distances")
_SPARSE_DEGREE = 12
"""Up to this many roads a node, Dijkstra's method beats Floyd and Warshall's."""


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


def completed(pairs: Pairs, nodes: NodeList, can_derive: bool, context: Context) -> Floats | None:
    """The matrix as the problem takes it; None if the table has no values."""
    values, sheet, what = pairs.values, pairs.sheet, pairs.role.replace("_", " ")
    if np.isnan(values).all():
        context.note(sheet, f"It has no {what}.")
        return None
    gaps = np.isnan(values)
    if not sheet.exact:
        values[np.diag_indices_from(values)] = np.nan_to_num(values.diagonal())
    np.fill_diagonal(gaps, False)
    if pairs.role == "flows":
        return values if sheet.exact else np.nan_to_num(values)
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
    derive = [Answer(f"Derive the missing {what} from the other data", "gaps", "derive")] * can_derive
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
    paths = _shortest_paths(values, context)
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


def _shortest_paths(lengths: Floats, context: Context) -> Floats:
    import networkx as nx

    size, ends = len(lengths), np.nonzero(~np.isnan(lengths))
    roads = nx.DiGraph()
    roads.add_nodes_from(range(size))
    roads.add_weighted_edges_from(zip(*(x.tolist() for x in (*ends, lengths[ends])), strict=True))
    context.progress("Finding the shortest paths", 0)
    if len(ends[0]) > _SPARSE_DEGREE * size:
        return np.asarray(nx.floyd_warshall_numpy(roads))
    paths = np.full((size, size), np.inf)
    for origin, reached in nx.all_pairs_dijkstra_path_length(roads):
        context.progress("Finding the shortest paths", origin / size)
        paths[origin, list(reached)] = list(reached.values())
    return paths
