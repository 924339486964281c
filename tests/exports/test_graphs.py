import json

import networkx
import numpy as np
import shapely

from sahhsc_gui import Network, Problem, Project
from sahhsc_gui.exports import export


def features(project, folder, kind):
    export(project, folder / "out.geojson")
    everything = json.loads((folder / "out.geojson").read_text())["features"]
    chosen = (feature for feature in everything if feature["properties"]["kind"] == kind)
    return [(feature["properties"], shapely.geometry.shape(feature["geometry"])) for feature in chosen]


def graph(project, folder):
    export(project, folder / "out.graphml")
    return networkx.read_graphml(folder / "out.graphml")


def test_geojson_has_each_site_inside_the_area_of_its_hub(tmp_path, project):
    areas = {about["hub"]: shape for about, shape in features(project, tmp_path, "service_area")}
    sites = features(project, tmp_path, "site")
    assert [about["role"] for about, _ in sites[:3]] == ["central hub", "node", "hub"]
    assert all(areas[about["hub"]].contains(point) for about, point in sites)
    assert all(part.exterior.is_ccw for area in areas.values() for part in shapely.get_parts(area))


def test_geojson_is_longitude_first_and_cut_at_the_date_line(tmp_path):
    problem = Problem(ids=("a", "b"), positions=np.array([[170, -10], [190, -20]]), space="geographic")
    project = Project.of(problem, Network((0, 0), (0, 0)))
    [(_, link)] = features(project, tmp_path, "link")
    assert shapely.get_coordinates(link).tolist() == [[-170, -20], [-180, -15], [180, -15], [170, -10]]
    [(_, area)] = features(project, tmp_path, "service_area")
    assert [part.bounds[2] - part.bounds[0] < 20 for part in area.geoms] == [True, True]


def test_graphml_has_the_links_with_their_flow_time_and_cost(tmp_path, project):
    read = graph(project, tmp_path)
    assert read.number_of_edges() == 5
    assert read.edges["A", "B"] == {"level": "spoke", "flow": 10, "time": 3, "cost": 0}
    assert read.edges["A", "C"] == {"level": "hub_link", "flow": 16, "time": 9, "cost": 7}
    assert read.edges["A", "E"] == {"level": "backbone", "flow": 16, "time": 24, "cost": 14}
    assert (read.nodes["C"]["hub_load"], read.nodes["C"]["central"]) == (20, "A")


def test_both_say_that_a_network_is_invalid(tmp_path, overloaded):
    assert {about["status"] for about, _ in features(overloaded, tmp_path, "link")} == {"invalid"}
    read = graph(overloaded, tmp_path)
    assert read.graph["status"] == "invalid" and "above its capacity" in read.nodes["C"]["breaks"]


def test_both_keep_text_as_text(tmp_path, awkward):
    names = awkward.problem.names
    assert tuple(about["name"] for about, _ in features(awkward, tmp_path, "site")) == names
    expected = dict(zip(awkward.problem.ids, [name.replace("\x07", "␇") for name in names], strict=True))
    assert dict(graph(awkward, tmp_path).nodes(data="name")) == expected


def test_both_carry_the_cost_split_the_parameters_and_the_lanes(tmp_path, priced):
    priced = priced.with_problem(priced.problem.with_parameters(hub_count="2..4", deadline=float("inf")))
    links = [about for about, _ in features(priced, tmp_path, "link")]
    collection, read = json.loads((tmp_path / "out.geojson").read_text()), graph(priced, tmp_path)
    for figures, parameters in ((collection, collection["parameters"]), (read.graph, read.graph)):
        assert [figures[f"{part}_cost"] for part in ("fixed", "transport", "carbon")] == [521, 380, 88]
        assert (figures["cost_per_unit"], parameters["hub_count"]) == (989 / 30, "2..4")
        assert parameters.get("deadline") is None
    assert sum(link["transport_cost"] for link in links) == 380
    assert (read.edges["A", "E"]["emissions"], read.nodes["B"]["baseline_hub"]) == (480, "C")
