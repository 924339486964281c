"""Nodes that have only names."""

import pytest

from sahhsc_gui.files.importing.defaults import NoTimes
from sahhsc_gui.files.importing.settings import Ambiguity
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.errors import InputError
from tests.files.importing.answering import answered, cells
from tests.files.importing.samples import rows_of, write_xlsx

FLOWS = "from,to,parcels\nKöln,Munich,5\nHamburg,Köln,7\n"
US = "from,to,parcels\nChicago,Springfield,4\nDenver,Chicago,3\n"
NOTHING = {"nodes": None, "flows": None, "times": None}


def places(problem):
    return [(round(lat), round(lon)) for lon, lat in problem.positions]


def test_towns_their_flows_and_todays_network_need_no_coordinates(tmp_path):
    sheets = {
        "Sheet1": rows_of("Town\nHamburg\nKöln\nMunich\nLeipzig"),
        "Sheet2": rows_of(FLOWS),
        "Sheet3": rows_of("Town,Hub\nHamburg,Koln\nMunich,Munich\nLeipzig,Munich"),
    }
    project = answered([write_xlsx(tmp_path / "plan.xlsx", sheets)], "all hubs")
    assert places(project.problem) == [(54, 10), (51, 7), (48, 12), (51, 12)]
    assert (project.baseline.hub_of, project.problem.flows.sum()) == ((1, 1, 2, 2), 12)
    assert project.problem.speed_assumed
    assert "GeoNames" in project.notes


def test_a_country_tells_namesakes_apart(read):
    problem = read(
        **{**NOTHING, "nodes": "Country,City\nSpain,Valencia\nVE,Valencia\nFrance,Paris\n"}
    ).problem
    assert places(problem) == [(39, 0), (10, -68), (49, 2)]
    assert problem.ids == ("Valencia, Spain", "Valencia, VE", "Paris")
    assert places(read({"country": "US"}, **{**NOTHING, "nodes": "name\nBirmingham\n"}).problem) == [
        (34, -87)
    ]
    with pytest.raises(InputError, match="'Narnia' is no country"):
        read({"country": "Narnia"})


def test_a_doubtful_name_is_asked_about_and_may_be_told_in_other_words(folder):
    path = folder(**{**NOTHING, "flows": US})
    assert places(answered([path], "Illinois").problem)[1] == (40, -90)
    assert places(answered([path], places={"Springfield": "Springfield, OR"}).problem)[1] == (44, -123)
    assert places(answered([path], places={"springfield": "10.2, 20.4"}).problem)[1] == (10, 20)
    with pytest.raises(InputError, match="there is no node 'Shelbyville'"):
        answered([path], places={"Shelbyville": "1,2"})


def test_an_unknown_name_is_asked_about_with_similar_ones(folder):
    path = folder(**{**NOTHING, "flows": FLOWS + "Stutgartt,Köln,1\n"})
    with pytest.raises(Ambiguity, match="no town is called 'Stutgartt'"):
        answered([path])
    assert places(answered([path], "Stuttgart").problem)[3] == (49, 9)


def test_two_spellings_of_a_town_in_a_list_are_one_node(read):
    project = read(**{**NOTHING, "flows": FLOWS + "Cologne,München,2\n"})
    assert cells(project.problem, "flows") == {"KölnMunich": 7, "HamburgKöln": 7}
    assert "'Cologne' is the same town as 'Köln'" in project.notes


def test_codes_are_not_taken_for_towns(read):
    with pytest.raises(NoTimes):
        read(**{**NOTHING, "flows": "from,to,flow\nZqxwv,Wqxzv,1\n"})


@pytest.mark.parametrize("request_", [{"locate": "yes"}, {"country": "DE"}])
def test_input_with_times_is_located_only_on_request(read, tmp_path, request_):
    tables = {**NOTHING, "times": FLOWS.replace("parcels", "hours")}
    laid_out, located = read(**tables), read(request_, **tables).problem
    assert (laid_out.problem.space, located.space) == ("schematic", "geographic")
    assert (located.times == laid_out.problem.times).all()
    write_project(laid_out, tmp_path / "plan.sahhsc")
    assert open_inputs([tmp_path / "plan.sahhsc"], **request_).problem == located
