import itertools

import numpy as np
import pytest
import shapely

from sahhsc_gui import Network, Problem, evaluate
from sahhsc_gui.maps.basemap import land
from sahhsc_gui.maps.drawing import LEVELS, Drawing
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.links import carried_flows, link_ends
from sahhsc_gui.maps.projection import Projection
from sahhsc_gui.maps.scale import scale_bar
from sahhsc_gui.model.distances import great_circle_distances


def drawing_of(positions, hub_of, central_of=None, space="plane", previous=None, **given):
    problem = Problem(tuple(map(str, range(len(positions)))), positions, space, given=given)
    return Drawing(problem, evaluate(problem, Network(hub_of, central_of or hub_of)), previous=previous)


PACIFIC = [(178.4, -18.1), (-171.8, -13.8), (174.8, -36.8), (-149.6, -17.5)]


def test_nothing_breaks_at_the_date_line():
    drawing = drawing_of(PACIFIC, [0] * 4, space="geographic")
    assert np.ptp(drawing.points[:, 0]) == pytest.approx(35.6)
    assert drawing.projection.inverse(drawing.points) == pytest.approx(np.array(PACIFIC))
    for line in (*drawing.links["spoke"].paths, drawing.hub_circles[0].outline):
        assert np.abs(np.diff(line[:, 0])).max() < 5
    parts = shapely.get_parts(drawing.areas_in_own_coordinates()[0])
    assert len(parts) == 2
    assert np.abs(shapely.get_coordinates(parts)[:, 0]).max() == 180


@pytest.mark.parametrize("positions", [PACIFIC, [(10, 70), (30, 62), (-20, 64)], [(0, 85), (170, 75)]])
def test_a_circle_on_the_globe_is_true_and_reaches_the_farthest_node(positions):
    drawing = drawing_of(positions, [0] * len(positions), space="geographic")
    ring = drawing.projection.inverse(drawing.hub_circles[0].outline)
    radii = great_circle_distances(np.vstack([positions[:1], ring]))[0, 1:]
    assert radii == pytest.approx(drawing.problem.distances[0].max())


def test_with_given_times_a_circle_reaches_the_farthest_node_and_is_labelled_with_the_time():
    times = [[0, 9, 2], [9, 0, 1], [2, 1, 0]]
    (circle,) = drawing_of([(0, 0), (3, 4), (0, 20)], [0] * 3, times=times).hub_circles
    assert np.linalg.norm(circle.outline, axis=1) == pytest.approx(20)
    assert circle.label == "9"


def test_each_service_area_holds_its_own_nodes_and_overlaps_no_other():
    positions = [(0, 0), (10, 5), (5, -12), (60, 0), (50, 14), (45, -9), (25, 30)]
    hub_of = [0, 0, 0, 3, 3, 3, 3]
    areas = drawing_of(positions, hub_of).areas
    assert all(areas[hub].contains(shapely.Point(at)) for at, hub in zip(positions, hub_of, strict=True))
    assert not areas[0].intersects(areas[3])


@pytest.mark.parametrize("positions", [[(1, 1)] * 4, [(0, 0), (1, 0), (2, 0), (3, 0)]])
def test_nodes_on_one_spot_or_line_can_be_drawn(positions):
    drawing = drawing_of(positions, [0, 0, 2, 2])
    left, bottom, right, top = drawing.bounds()
    assert drawing.areas
    assert left < right
    assert bottom < top


def test_each_link_carries_the_flow_of_the_routes_over_it():
    random = np.random.default_rng(0)
    hub_of, central_of = [0, 0, 2, 2, 4, 4, 6, 6, 8], [0, 0, 0, 0, 4, 4, 4, 4, 8]
    figures = drawing_of(random.random((9, 2)), hub_of, central_of, flows=random.random((9, 9))).evaluation
    for level in LEVELS:
        for *ends, carried in zip(*link_ends(figures, level), carried_flows(figures, level), strict=True):
            over = [
                figures.problem.flows[pair]
                for pair in itertools.permutations(range(9), 2)
                for leg in figures.route(*pair).legs
                if {leg.start, leg.end} == set(ends)
            ]
            assert carried == pytest.approx(sum(over))


def test_hubs_keep_their_colours_when_another_opens():
    positions = [(0, 0), (1, 0), (5, 0), (6, 0)]
    before = drawing_of(positions, [1, 1, 3, 3])
    after = drawing_of(positions, [0, 1, 3, 3], previous=before)
    assert after.hues[1:].tolist() == before.hues[1:].tolist()
    assert len(set(after.hues)) == 3


def test_labels_cover_neither_each_other_nor_a_symbol_and_stay_in_view():
    points, placer = np.random.default_rng(0).uniform(-20, 320, (150, 2)), LabelPlacer(300, 300)
    placer.block_symbols(points, [3] * 150)
    corners = list(filter(None, (placer.place(x, y, 4, 30, 11) for x, y in points)))
    boxes = [shapely.box(x, y, x + 30, y + 11) for x, y in corners]
    assert 10 < len(boxes) < 150
    together = shapely.union_all(boxes)
    assert together.area == pytest.approx(330 * len(boxes))
    assert shapely.box(0, 0, 300, 300).contains(together)
    assert together.distance(shapely.multipoints(points)) >= 3


def test_the_scale_bar_is_true_at_its_latitude():
    problem = Problem(("a",), [(0, 60)], "geographic")
    length, text = scale_bar(problem, Projection.of(problem).forward(problem.positions)[0, 1], 3.0)
    assert text == "100 km"
    assert great_circle_distances(np.array([(0, 60), (length, 60)]))[0, 1] == pytest.approx(100, rel=1e-3)
    assert scale_bar(Problem(space="schematic"), 0, 1) is None


@pytest.mark.parametrize(("place", "dry"), [((10, 51), True), ((370, 51), True), ((-30, 40), False)])
def test_the_base_map_knows_land_from_sea_all_round_the_globe(place, dry):
    x, y = place[0], Projection(True).forward(np.array(place, dtype=float))[1]
    rings = land((x - 5, y - 5, x + 5, y + 5))
    assert any(shapely.contains_xy(shapely.Polygon(ring), x, y) for ring in rings) == dry
