"""What stands in for data that is not given, and that the user is told."""

import numpy as np
import pytest

from sahhsc_gui.model.distances import straight_distances
from sahhsc_gui.model.errors import InputError
from tests.files.importing.samples import TIMES

GEOGRAPHIC = "id,lat,lon\nA,0,0\nB,0,1\nC,1,0\nD,1,1\n"


def test_without_a_node_table_the_nodes_come_from_the_matrix_and_lie_by_their_times(read, clean):
    project = read(nodes=None)
    problem = project.problem
    assert (problem.ids, problem.space) == (clean.ids, "schematic")
    assert np.array_equal(problem.times, clean.times)
    assert np.allclose(straight_distances(problem.positions), clean.times, atol=0.15)
    assert "layout" in project.notes
    assert "default of 1,000" in project.notes


def test_the_nodes_may_come_from_lists(read):
    problem = read(nodes=None, flows="from,to,flow\n10,2,5\n", times="from,to,time\n2,10,1\n10,7,2\n").problem
    assert problem.ids == ("2", "7", "10")
    assert (problem.flows[2, 0], problem.times[0, 1]) == (5, 3)


def test_flows_alone_are_no_problem(read):
    with pytest.raises(InputError, match="no coordinates, times or distances"):
        read(nodes=None, times=None)


def test_roads_give_shortest_paths_and_keep_their_own_way_back(read):
    project = read(times=None, roads="from,to,minutes\nA,B,10\nB,C,5\nC,B,7\nC,D,1\nA,D,99\n")
    assert project.problem.times.tolist() == [[0, 10, 15, 16], [10, 0, 5, 6], [17, 7, 0, 1], [18, 8, 1, 0]]
    assert project.problem.units.time == "min"
    assert "shortest paths" in project.notes


def test_a_full_list_of_times_is_kept_though_a_detour_is_faster(read):
    times = "from,to,time\nA,B,1\nA,C,1\nA,D,1\nB,C,50\nB,D,1\nC,D,1\n"
    assert read(times=times).problem.times[1, 2] == 50


def test_a_node_without_a_road_is_named(read):
    with pytest.raises(InputError, match="'Düren' cannot be reached"):
        read(times="from,to,time\nA,B,1\nB,C,1\n")


def test_a_missing_time_is_asked_for_and_never_zero(read):
    times = TIMES.replace("B,1.5,0,2,", "B,1.5,0,,").replace("C,2.25,2,", "C,2.25,,")
    with pytest.raises(InputError, match=r"row 3, column 4 .*from 'Besançon' to 'Córdoba' is missing"):
        read(times=times)
    assert read({"gaps": "roads"}, times=times).problem.times[1, 2] == 3.75
    assert read({"gaps": "derive"}, times=times).problem.times[1, 2] == pytest.approx(np.hypot(18, 35.75))


def test_a_listed_pair_without_its_time_is_not_taken_for_no_road(read):
    with pytest.raises(InputError, match="row 5, column 3"):
        read(times="from,to,time\nA,B,1\nB,C,1\nC,D,1\nA,D,\n")


def test_latitudes_alone_get_a_stated_speed_unless_one_is_given(read):
    project = read(nodes=GEOGRAPHIC, times=None)
    assert project.problem.times[0, 1] == pytest.approx(111.195 / 70, rel=1e-4)
    assert "70 km/h" in project.notes
    project = read({"speed": 500}, nodes=GEOGRAPHIC, times=None)
    assert project.problem.parameters.speed == 500
    assert "70" not in project.notes


def test_a_whole_triangle_of_flows_goes_both_ways_but_a_sparse_one_does_not(read):
    whole = ",A,B,C,D\nA,,1,2,3\nB,,,4,5\nC,,,,6\nD,,,,\n"
    assert read(flows=whole).problem.flows[3].tolist() == [3, 5, 6, 0]
    assert not read({"directions": "one"}, flows=whole).problem.flows[3].any()
    assert read(flows=",A,B,C,D\nA,,1,2,3\nB,,,,\nC,,,,\nD,,,,\n").problem.flows.sum() == 6
    with pytest.raises(InputError, match="--directions both"):
        read(flows=whole.replace("5", ""))


def test_a_node_that_a_matrix_leaves_out_is_named(read):
    assert "no row for 'Düren'" in read(flows=",A,B,C,D\nA,0,1,2,3\nB,1,0,1,1\nC,1,1,0,1\n").notes
