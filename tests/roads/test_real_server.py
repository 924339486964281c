import json
from urllib.request import ProxyHandler, build_opener

import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui import Project
from sahhsc_gui.cli.main import main
from sahhsc_gui.roads import osrm as service
from sahhsc_gui.roads.server import RoadError
from sahhsc_gui.roads.times import RoadOptions, fetch_roads, project_with_roads, with_roads
from tests.roads.servers import HELSINKI, helsinki


def route(osrm, problem, start, end):
    """Seconds and metres from the server's other service."""
    ends = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in problem.positions[[start, end]])
    with build_opener(ProxyHandler({})).open(f"{osrm}/route/v1/driving/{ends}") as answer:
        best = json.load(answer)["routes"][0]
    return best["duration"], best["distance"]


@pytest.mark.parametrize(
    ("units", "seconds", "metres"),
    [(("", ""), 3600, 1000), (("min", "miles"), 60, 1609.344), (("s", "m"), 1, 1)],
)
def test_times_and_distances_are_the_routes_in_the_projects_units(osrm, units, seconds, metres):
    problem = helsinki(units=units)
    filled = with_roads(problem, fetch_roads(problem, RoadOptions(osrm, factor=1.25)))
    for pair in ((0, 1), (1, 0), (2, 1)):
        duration, distance = route(osrm, problem, *pair)
        assert filled.times[pair] * seconds == pytest.approx(1.25 * duration, abs=0.3)
        assert filled.distances[pair] * metres == pytest.approx(distance, abs=1)
    assert (filled.units.time, filled.units.distance) == (units[0] or "h", units[1] or "km")


@pytest.mark.parametrize("side", [100, 201])
def test_many_nodes_come_in_blocks_that_the_server_takes(osrm, monkeypatch, side):
    monkeypatch.setattr(service, "_BLOCK", side)
    spots = np.random.default_rng(0).integers(3, size=201)
    positions, shares = list(HELSINKI.values()), []
    problem = helsinki({f"Stop {n}": positions[spot] for n, spot in enumerate(spots)})
    table = fetch_roads(problem, RoadOptions(osrm), on_progress=shares.append)
    assert table.seconds == pytest.approx(
        fetch_roads(helsinki(), RoadOptions(osrm)).seconds[np.ix_(spots, spots)]
    )
    assert len(shares) > 4
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_all_nodes_off_the_map_are_named(osrm):
    problem = helsinki({**HELSINKI, "Berlin": (13.4, 52.5), "Espoo": (24.66, 60.2)})
    with pytest.raises(RoadError, match=r"within 2 km of Berlin \([\d,]+ km\) and Espoo \(1\d km\)\."):
        fetch_roads(problem, RoadOptions(osrm))
    with pytest.raises(RoadError, match=r"within 50 km of Berlin \([\d,]+ km\)\."):
        fetch_roads(problem, RoadOptions(osrm, radius=50))


def test_a_node_on_roads_that_lead_nowhere_is_named(osrm):
    with pytest.raises(RoadError, match="no route between Station and 3 nodes"):
        fetch_roads(helsinki({**HELSINKI, "Station": (24.9414, 60.1702)}), RoadOptions(osrm))


def test_scenarios_follow_but_keep_their_own_times(osrm):
    project = Project.of(helsinki(), notes="Ours.").with_new_scenario("Closed bridge")
    project = project.with_edit(project.problem.with_cells("times", (0, 1), 9.0))
    table = fetch_roads(project.problem, RoadOptions(osrm))
    filled = project_with_roads(project_with_roads(project, table, 1.0), table, 1.0)
    first, second = (scenario.problem.times for scenario in filled.scenarios)
    assert first == pytest.approx(table.seconds / 3600)
    assert (second[0, 1], second[1, 0], filled.active) == (9, first[1, 0], 1)
    assert filled.notes.count("\n") == 1


def test_the_command_writes_the_project_only_if_all_went_well(osrm, tmp_path, capsys):
    good, bad, out = (tmp_path / f"{name}.sahhsc" for name in ("good", "bad", "out"))
    sahhsc_gui.save(Project.of(helsinki()), good)
    sahhsc_gui.save(Project.of(helsinki({**HELSINKI, "Berlin": (13.4, 52.5)})), bad)
    assert main(["roads", str(bad), "--osrm", osrm, "-o", str(out)]) == 2
    assert "Berlin" in capsys.readouterr().err
    assert not out.exists()
    assert main(["roads", str(good), "--osrm", osrm, "-o", str(out), "--factor", "2", "--json"]) == 0
    times = sahhsc_gui.load(out).problem.times
    assert json.loads(capsys.readouterr().out)["max_time"] == times.max()
    assert times == pytest.approx(2 * sahhsc_gui.road_times(helsinki(), osrm).times)
