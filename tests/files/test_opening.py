import shutil

import pytest

import sahhsc_gui
from sahhsc_gui.files.opening import is_project, open_inputs
from sahhsc_gui.model.errors import InputError


def test_a_project_is_known_whatever_its_name(tmp_path):
    project = open_inputs(["example:tutorial"])
    sahhsc_gui.save(project, tmp_path / "plan.json")
    (tmp_path / "nodes.json").write_text('{"type": "FeatureCollection"}')
    assert is_project(tmp_path / "plan.json")
    assert not is_project(tmp_path / "nodes.json")
    assert open_inputs([tmp_path / "plan.json"]) == project


def test_what_cannot_be_opened_is_named(tmp_path):
    for inputs, message in (
        ([tmp_path / "none.csv"], r"none\.csv: cannot be read"),
        ([tmp_path], "holds no table"),
        (["example:tutorial", "example:iran"], "one at a time"),
    ):
        with pytest.raises(InputError, match=message):
            open_inputs(inputs)


def test_a_slip_in_an_edited_project_is_named_by_its_line(tmp_path):
    path = tmp_path / "plan.sahhsc"
    sahhsc_gui.save(open_inputs(["example:tutorial"]), path)
    path.write_bytes(path.read_bytes().replace(b'"title":', b'"title"'))
    with pytest.raises(InputError, match=r"line 4\b"):
        open_inputs([path])


def test_the_ap_data_opens_as_a_folder_or_zip_and_asks_for_its_case(tmp_path):
    folder = tmp_path / "AP"
    folder.mkdir()
    for name, text in {"2.3": "2 0 0 3 4 0 5 6 0", "FcostL.2": "7 8", "CapT.2": "90 91"}.items():
        (folder / name).write_text(text)
    packed = shutil.make_archive(tmp_path / "data", "zip", tmp_path, "AP")
    problem = open_inputs([packed], ap="2LT").problem
    assert problem == open_inputs([folder], ap="2LT").problem
    assert (problem.times[0, 1], problem.hub_capacity[1]) == (5, 91)
    with pytest.raises(InputError, match="--ap: 2LT"):
        open_inputs([packed])


TURKISH = {
    "Turkish_network.xls": {},
    "turkey_with_coordinates.xlsx": {"tables": {"flows": "flow_original"}, "speed": 1.5},
}


@pytest.mark.parametrize(("deadline", "optimum"), [(1800, 739.863), (1400, 806.583)])
@pytest.mark.parametrize("name", TURKISH)
def test_the_turkish_workbooks_have_their_optima(shared_data, name, deadline, optimum):
    problem = sahhsc_gui.load(shared_data / "turkish81" / name, **TURKISH[name]).problem
    result = sahhsc_gui.solve(problem.with_parameters(deadline=deadline, rule="arrival"))
    assert result.status == "optimal"
    assert result.cost == pytest.approx(optimum, abs=1e-3)


def test_the_two_turkish_flow_sheets_are_a_question(shared_data):
    with pytest.raises(InputError, match="--table flows=flow_original"):
        open_inputs([shared_data / "turkish81" / "turkey_with_coordinates.xlsx"])


def test_cab25_opens_with_its_cities(shared_data):
    folder = shared_data / "cab25"
    problem = open_inputs([folder / "CAB25.txt"]).problem
    assert (problem.size, problem.space, problem.names[0]) == (25, "geographic", "Atlanta")
    assert problem == open_inputs([folder]).problem
    assert problem == open_inputs([folder / "CAB25.txt", folder / "cities.csv"]).problem
