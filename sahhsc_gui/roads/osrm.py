"""OSRM's `table` service: the seconds and metres between all nodes, asked for in blocks."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import msgspec
import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, counted, listing
from sahhsc_gui.roads.server import RoadError, Server

_BLOCK = 100
"""The side of the largest table that a server gives by default."""
_ROUNDING = 10
"""Between close points OSRM's own rounding can give a few metres or seconds below 0."""


@dataclass(frozen=True, eq=False)
class RoadTable:
    seconds: Floats
    metres: Floats


class _Waypoint(msgspec.Struct):
    distance: float = 0.0
    """Metres to the road that stands in for the position."""


class _Reply(msgspec.Struct):
    code: str
    message: str = ""
    durations: list[list[float | None]] | None = None
    distances: list[list[float | None]] | None = None
    sources: list[_Waypoint] = []


def fetch_table(
    problem: Problem, server: Server, radius_km: float, on_progress: Callable[[float], None]
) -> RoadTable:
    """No node may be farther than `radius_km` from a road. Progress is the share of the pairs that came."""
    service = _Service(problem, server, 1000 * radius_km)
    side = _BLOCK
    while not (table := service.table(side, on_progress)):
        if side == 1:
            raise server.fault("finds even one pair of nodes too many")
        side = (min(side, problem.size) + 1) // 2
    if (gaps := np.isnan(table.seconds) | np.isnan(table.metres)).any():
        raise RoadError(_without_route(problem, gaps))
    return table


def _blocks(size: int, side: int) -> Iterator[range]:
    return (range(start, min(size, start + side)) for start in range(0, size, side))


class _Service:
    def __init__(self, problem: Problem, server: Server, radius: float) -> None:
        self._problem, self._server, self._radius = problem, server, radius

    def table(self, side: int, on_progress: Callable[[float], None]) -> RoadTable | None:
        """With NaN where there is no route. None if the server takes no blocks of this size."""
        size, done = self._problem.size, 0
        table = RoadTable(np.empty((size, size)), np.empty((size, size)))
        for rows in _blocks(size, side):
            for columns in _blocks(size, side):
                reply = self._ask(rows, columns, within_radius=True)
                if reply.code == "TooBig":
                    return None
                if reply.code == "NoSegment" or any(p.distance > self._radius for p in reply.sources):
                    raise self._off_the_map(side, reply, _listed(rows, columns))
                cells, shape = np.ix_(rows, columns), (len(rows), len(columns))
                table.seconds[cells], table.metres[cells] = self._matrices(reply, shape)
                done += len(rows) * len(columns)
                on_progress(done / size**2)
        for matrix in (table.seconds, table.metres):
            np.fill_diagonal(matrix, 0)
        return table

    def _ask(self, rows: range, columns: range, *, within_radius: bool) -> _Reply:
        nodes = _listed(rows, columns)
        places = self._problem.positions[nodes].tolist()
        query = {
            "sources": ";".join(str(nodes.index(node)) for node in rows),
            "destinations": ";".join(str(nodes.index(node)) for node in columns),
            "annotations": "duration,distance",
            "generate_hints": "false",
        }
        if within_radius:
            # Without this, a point far off the map is taken to the nearest road in silence.
            query["radiuses"] = ";".join([f"{self._radius:.0f}"] * len(nodes))
        path = ";".join(f"{(lon + 180) % 360 - 180:.6f},{lat:.6f}" for lon, lat in places)
        answer = self._server.get(f"/table/v1/driving/{path}?" + "&".join(map("=".join, query.items())))
        if answer.status == 414:
            return _Reply("TooBig")
        try:
            return msgspec.json.decode(answer.body, type=_Reply)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            what = "refuses the request" if answer.status in (401, 403) else "does not answer as OSRM does"
            raise self._server.fault(f"{what} (HTTP {answer.status}). Check its address") from None

    def _matrices(self, reply: _Reply, shape: tuple[int, int]) -> Iterator[Floats]:
        if reply.code == "NoTable":
            yield from np.full((2, *shape), np.nan)
            return
        if reply.code != "Ok":
            reason = ": ".join(filter(None, [reply.code, reply.message.rstrip(".")]))
            advice = ". Check its address" if reply.code == "InvalidUrl" else ""
            raise self._server.fault(f"refuses the request ({reason[:200]}){advice}")
        for name, rows in (("times", reply.durations), ("distances", reply.distances)):
            if rows is None:
                raise self._server.fault(f"answers without {name}")
            if len(rows) != shape[0] or any(len(row) != shape[1] for row in rows):
                raise self._server.fault(f"answers with a table of {name} of the wrong size")
            matrix = np.array(rows, dtype=float)
            if ((matrix < -_ROUNDING) | (matrix > 1e9)).any():
                raise self._server.fault(f"answers with {name} that cannot be true")
            yield np.maximum(matrix, 0)

    def _off_the_map(self, side: int, refusal: _Reply, asked: Sequence[int]) -> RoadError:
        """A refusal names only the first such node, so we ask how far each is from a road."""
        problem = self._problem
        far: dict[int, float] = {}
        for rows in _blocks(problem.size, side):
            points = self._ask(rows, rows[:1], within_radius=False).sources
            far |= {n: p.distance for n, p in zip(rows, points, strict=False) if p.distance > self._radius}
        names = [f"{problem.named(node)} ({amount(metres / 1000, 'km', 2)})" for node, metres in far.items()]
        if not names:
            number = re.search(r"coordinate (\d+)", refusal.message)
            known = number and int(number[1]) < len(asked)
            names = [problem.named(asked[int(number[1])]) if number and known else "one of the nodes"]
        advice = "Check the position, use a map that covers it, or allow a longer way to a road."
        if len(far) == problem.size:
            advice = (
                "That is every node: the map is of another region, or latitude and longitude are swapped."
            )
        reach = amount(self._radius / 1000, "km")
        return RoadError(f"The server's map has no road within {reach} of {listing(names)}. {advice}")


def _listed(rows: range, columns: range) -> list[int]:
    """The nodes of a request, in its order. OSRM wants two at least."""
    nodes = list(dict.fromkeys([*rows, *columns]))
    return nodes if len(nodes) > 1 else nodes * 2


def _without_route(problem: Problem, gaps: Flags) -> str:
    """An island is named once, and not in each of its pairs."""
    parts, left = [], gaps.copy()
    while left.any():
        node = int((left.sum(axis=0) + left.sum(axis=1)).argmax())
        outward, inward = left[node].any(), left[:, node].any()
        others = [problem.named(other) for other in np.flatnonzero(left[node] | left[:, node]).tolist()]
        here, there = problem.named(node), others[0]
        if len(others) > 1:
            there = f"{counted(len(others), 'node')} ({listing(others, 3)})"
        if outward and inward:
            parts.append(f"between {here} and {there}")
        else:
            parts.append(f"from {here} to {there}" if outward else f"from {there} to {here}")
        left[node] = left[:, node] = False
    more = f"; and more, for {counted(int(gaps.sum()), 'pair')} in all" if len(parts) > 4 else ""
    return f"The server finds no route {'; '.join(parts[:4])}{more}. Move or remove what is cut off."
