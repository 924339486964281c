"""Today's network, from a table or the clipboard, and the parameters that go with it."""

import pytest

from sahhsc_gui.files.importing.network_table import NoCentralHubs, pasted_network
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.project import Project
from tests.files.importing.answering import answered
from tests.files.importing.samples import NODES

TODAY = Network((0, 0, 2, 2), (0, 0, 0, 0))
BY_ID = "node,hub,central\nA,A,A\nB,A,A\nC,C,A\nD,C,A\n"
FORMS = {
    "by id": ("network", BY_ID),
    "by name, in any sheet": (
        "sheet3",
        "Town,Served by,Central hub\nDüren,Cordoba,ÅRHUS\n"
        "Besançon,Århus,Århus\nCórdoba,Córdoba,Århus\nÅrhus,Århus,Århus\n",
    ),
    "without the hubs' own rows": ("network", "node,hub,central\nB,A,A\nD,C,A\n"),
    "central hubs only for hubs": ("assignments", "Site,Hub,Central\nA,,A\nB,A,\nC,-,A\nD,C,\n"),
    "without a header": ("network", BY_ID.partition("\n")[2]),
    "with unknown headers": ("network", BY_ID.replace("node,hub,central", "filiaal,sorteer,hoofd")),
    "in the node table": (
        "nodes",
        "".join(f"{a},{b.partition(',')[2]}\n" for a, b in zip(NODES.split(), BY_ID.split(), strict=True)),
    ),
}


@pytest.mark.parametrize(("name", "text"), FORMS.values(), ids=FORMS)
def test_a_network_becomes_the_baseline_and_the_stored_network(read, clean, name, text):
    project = read(**{name: text})
    assert (project.baseline, project.network, project.problem) == (TODAY, TODAY, clean)


def test_it_does_not_replace_the_network_of_a_project(tmp_path, clean):
    solved = Network((1,) * 4, (1,) * 4)
    write_project(Project.of(clean, solved), tmp_path / "plan.sahhsc")
    (tmp_path / "network.csv").write_text(BY_ID)
    project = open_inputs([tmp_path / "plan.sahhsc", tmp_path / "network.csv"])
    assert (project.baseline, project.network) == (TODAY, solved)


def test_without_central_hubs_it_asks_whether_all_are(folder):
    path = folder(network="node,hub\nA,A\nB,A\nC,C\nD,C\n")
    assert answered([path], "all hubs").baseline == Network(TODAY.hub_of, TODAY.hub_of)
    assert answered([path], "Only Århus").baseline == TODAY
    assert answered([folder(network="node,hub\nA,B\nC,B\nD,B\n")]).baseline.central_hubs == (1,)
    with pytest.raises(InputError, match="'B' is not one of the hubs"):
        answered([path], centrals="A,B")


def test_a_node_that_it_leaves_out_is_asked_about(folder):
    assert answered([folder(network=BY_ID.replace("B,A,A\n", ""))], "nearest").baseline == TODAY


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ("D,Q,A", "row 5, column 2.*'Q' is an unknown id"),
        ("D,B,A", "row 3, column 2.*'Besançon' is a hub, so it cannot have the hub 'Århus'"),
        ("D,C,C", "row 4, column 3.*'Córdoba' cannot have the central hub 'Århus'"),
        ("B,C,A", "row 5, column 1.*duplicate"),
    ],
)
def test_a_network_that_contradicts_itself_is_refused(read, wrong, message):
    with pytest.raises(InputError, match=message):
        read(network=BY_ID.replace("D,C,A", wrong))


def test_a_table_of_roads_or_sites_may_still_be_called_network(read):
    assert read(times=None, network="from,to,time\nA,B,1\nB,C,1\nC,D,1\n").problem.times[0, 3] == 3
    assert read(network="id,hub\nA,must\nB,never\n").problem.hub_sites[:2] == ("must", "never")


COPIED = "Århus\tCentral hub\tÅrhus\tÅrhus\t12.5\r\nBesançon\tNode\tÅrhus\tÅrhus\t3\r\n"
COPIED += "Düren\tNode\tCórdoba\tÅrhus\t7\r\n"


@pytest.mark.parametrize(
    "cells",
    [
        BY_ID,
        COPIED,
        "Node\tRole\tHub\tCentral hub\tLoad\n" + COPIED,
        [line.split(",") for line in BY_ID.split()],
    ],
)
def test_a_network_can_be_pasted(clean, cells):
    assert pasted_network(cells, clean) == TODAY


def test_a_paste_changes_only_the_nodes_that_it_names(clean):
    assert pasted_network("B\tC\tA", clean, TODAY) == Network((0, 2, 2, 2), (0, 0, 0, 0))
    with pytest.raises(NoCentralHubs):
        pasted_network("B\tC", clean, TODAY)
    assert pasted_network("B\tC", clean, TODAY, "all") == Network((0, 2, 2, 2), (0, 2, 2, 2))


def test_a_table_of_parameters_sets_those_of_transport(read):
    rows = (
        "Transport rate,0.02\nHubs,3..5\ncentral hubs,1\nlevels,2\nlocal flows,yes\nbackbone emissions,0.1\n"
    )
    parameters = read(parameters="parameter,value\n" + rows).problem.parameters
    assert (parameters.transport_rate, parameters.levels, parameters.local_flows) == (0.02, 2, True)
    assert (parameters.hub_count, parameters.central_count) == (Count(3, 5), Count(1, 1))
    assert parameters.emission_factors == (0, 0, 0.1)
    with pytest.raises(InputError, match=r"row 3, column 2.*least number, 5, is above the largest, 3"):
        read(parameters="parameter,value\n" + rows.replace("3..5", "5..3"))


@pytest.mark.parametrize(
    "text", ["beta,9\nspeed,2\n\nhubs,2\nlevels,2\n", "value,parameter\n9,beta\n2,speed\n2,hubs\n2,levels\n"]
)
def test_parameters_may_stand_in_groups_or_right_of_their_values(read, clean, text):
    assert read(parameters=text).problem == clean.with_parameters(deadline=9, speed=2, hub_count=2, levels=2)


def test_a_network_without_rows_for_its_hubs_is_not_taken_for_the_table_of_nodes(read):
    assert read(nodes=None, network="node,hub,central\nB,A,A\nD,C,A\n").baseline == TODAY
