"""What makes a map readable: labels, colours, circles and highlights."""

import itertools

import numpy as np
import pytest
import shapely

import sahhsc_gui
from sahhsc_gui import Network, Problem, evaluate
from sahhsc_gui.maps import marks
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.highlights import changes_from, outage_of
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.node_labels import node_labels
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.maps.place_names import place_names
from sahhsc_gui.model.outages import outage_problem


def drawing_of(problem, hub_of, central_of=None, previous=None):
    return Drawing(problem, evaluate(problem, Network(hub_of, central_of or hub_of)), previous=previous)


@pytest.fixture(scope="module")
def usa():
    project = sahhsc_gui.load("example:usa")
    return Drawing(project.problem, evaluate(project.problem, project.network))


def laid_out(drawing, width):
    left, bottom, right, top = bounds = drawing.bounds()
    scale = width / (right - left)
    pixels = (drawing.points - (left, top)) * (scale, -scale)
    placer = LabelPlacer(width, (top - bottom) * scale)

    def size_of(node):
        return 6.5 * len(drawing.label(node)), 14

    labels = node_labels(drawing, pixels, np.array(marks.RADII)[drawing.roles], placer, size_of)
    boxes = {drawing.label(n): shapely.box(*at, *np.add(at, size_of(n))) for n, at in labels}
    return boxes, list(place_names(bounds, scale, pixels, placer, lambda name, _: (6 * len(name), 12)))


@pytest.mark.parametrize("width", [640, 760, 900, 1200])
def test_hubs_and_the_largest_cities_are_labelled_and_nothing_piles_up(usa, width):
    boxes, names = laid_out(usa, width)
    hubs = {usa.label(hub) for hub in usa.evaluation.network.hubs}
    assert {"New York City", "Los Angeles", "Chicago", *hubs} <= set(boxes)
    written = [
        *boxes.values(),
        *(shapely.box(*n.corner, *np.add(n.corner, (6 * len(n.text), 12))) for n in names),
    ]
    assert shapely.union_all(written).area == pytest.approx(shapely.area(written).sum())


def test_the_base_map_names_countries_and_cities_but_no_node(usa):
    names = {name.text for name in laid_out(usa, 1200)[1]}
    assert {"MEXICO", "Monterrey"} <= names
    assert not names & set(usa.problem.names)


@pytest.mark.parametrize("seed", range(12))
def test_neighbouring_hubs_never_share_a_colour_even_after_others_opened_and_closed(seed):
    random, drawing = np.random.default_rng(seed), None
    problem = Problem(tuple(map(str, range(120))), random.random((120, 2)))
    for count in (30, 11, 45):
        hubs = random.choice(60, count, replace=False)
        drawing = drawing_of(
            problem, hubs[problem.distances[:, hubs].argmin(axis=1)].tolist(), previous=drawing
        )
        cells = shapely.voronoi_polygons(shapely.multipoints(problem.positions[hubs]), ordered=True).geoms
        for first, second in itertools.combinations(range(count), 2):
            if drawing.hues[hubs[first]] == drawing.hues[hubs[second]]:
                assert not cells[first].intersects(cells[second])


def test_among_many_hubs_only_those_asked_for_have_circles(usa):
    hub = usa.evaluation.network.hubs[0]
    assert usa.circles() == []
    assert {circle.site for circle in usa.circles([hub])} == {hub}
    assert len(usa.circles(None)) > 10


@pytest.fixture
def row():
    """Made up: six nodes in a row, each with a traffic of 100."""
    given = {"flows": np.full((6, 6), 10.0), "hub_capacity": [400] * 6}
    return Problem(tuple("abcdef"), [(x, 0) for x in range(6)], given=given)


def lines(highlights, wanted):
    strokes = [stroke for stroke in highlights.strokes(LIGHT) if wanted(stroke)]
    return {tuple(sorted(path[[0, -1], 0])) for stroke in strokes for path in stroke.paths}


def test_changes_show_sites_and_the_links_that_come_and_go(row):
    before = Network((0, 0, 2, 2, 4, 4), (0, 0, 0, 0, 4, 4))
    changes = changes_from(before, drawing_of(row, (0, 0, 2, 2, 5, 5), (2, 2, 2, 2, 2, 2)))
    assert changes.signs == {0: marks.DEMOTE, 2: marks.PROMOTE, 4: marks.CLOSE, 5: marks.OPEN}
    assert lines(changes, lambda stroke: stroke.dashes) == {(0, 4)}
    assert lines(changes, lambda stroke: stroke.opacity > 0.8) == {(2, 5)}


def test_an_outage_day_has_a_cross_dashed_backups_and_new_loads(row):
    usual = drawing_of(row, (0, 0, 2, 2, 4, 4))
    day = evaluate(outage_problem(row), Network(*[(0, 0, 0, 0, 4, 4)] * 2))
    outage = outage_of(2, usual, day)
    assert outage.signs == {2: marks.OUT}
    assert lines(outage, lambda stroke: stroke.dashes) == {(0, 2), (0, 3)}
    assert outage.notes == {2: "out", 0: "50% → 100%"}
    assert outage.drawing.hues[[0, 4]].tolist() == usual.hues[[0, 4]].tolist()
    assert outage_of(2, usual, None).drawing is usual
