"""Bad input is refused with its place and cause, and doubtful input is asked about."""

import zipfile

import pytest

from sahhsc_gui.files.importing import limits
from sahhsc_gui.files.importing.settings import Ambiguity, Settings
from sahhsc_gui.files.opening import open_inputs, read_inputs
from sahhsc_gui.model.errors import InputError
from tests.files.importing.samples import CLEAN, FLOWS, NODES, TIMES, rows_of, write_xlsx

FAULTS = {
    "unknown id in a matrix": (
        "flows",
        FLOWS.replace("\nC,", "\nQ,"),
        "row 4, column 1.*'Q' is an unknown id",
    ),
    "unknown id in a header": ("flows", FLOWS.replace("C,D", "C,Q"), "row 1, column 5.*'Q' is an unknown id"),
    "unknown id in a list": (
        "flows",
        "from,to,flow\nA,B,1\nB,Q,2\n",
        "row 3, column 2.*'Q' is an unknown id",
    ),
    "duplicate node": ("nodes", NODES.replace("\nC,", "\nA,"), "row 4, column 1.*duplicate"),
    "duplicate row": ("flows", FLOWS.replace("\nC,", "\nA,"), "row 4, column 1.*duplicate"),
    "row without an id": ("flows", FLOWS.replace("\nA,", "\n,"), "row 2, column 1.*id is missing"),
    "negative": ("flows", FLOWS.replace("44", "-44"), "row 3, column 5.*negative"),
    "word": ("times", TIMES.replace("A,0,1.5", "A,0,soon"), "row 2, column 3.*'soon' is not a number"),
    "nan": ("flows", FLOWS.replace("44", "NaN"), "row 3, column 5.*not a number"),
    "overflow": ("flows", FLOWS.replace("44", "1e999"), "row 3, column 5.*too large"),
    "word for a cost": ("nodes", NODES.replace("1500", "tbd"), "row 3, column 5.*'tbd' is not a number"),
    "missing coordinate": ("nodes", NODES.replace("12,40", "12,"), "row 4, column 4.*y is missing"),
    "unquoted thousands": ("flows", FLOWS.replace("2100", "2,100"), "row 4, column 6.*more cells"),
    "unquoted thousands of a node": ("nodes", NODES.replace("1500", "1,500"), "row 3, column 7.*more cells"),
    "cut short": ("flows", FLOWS[:-5], "row 5, column 4.*fewer cells"),
    "list cut short": ("flows", "from,to,flow\nA,B,1\nA,C,2\nC,D", "row 4, column 3.*fewer cells"),
    "row of words": ("flows", FLOWS.replace("0,1250.5,30,0", "a,b,c,d"), "row 2, column 2.*not a number"),
    "stray byte": ("nodes", NODES.encode().replace(b"900,", b"900\xa0,"), "row 4.*not utf-8"),
    "wrong size": ("flows", "0,1,2\n3,0,4\n5,6,0\n", "3 rows and 3 columns.*4 nodes"),
    "two decimal marks": ("times", TIMES.replace(",", ";").replace("2.5", "2,5"), "another decimal mark"),
    "two costs for a pair": ("link_costs", "from,to,cost\nA,B,1\nA,B,2\n", "row 3, column 3.*repeated"),
    "site word": ("nodes", "id,x,y,hub\nA,0,0,perhaps\n", "row 2, column 4.*may, must or never"),
    "parameter": ("parameters", "parameter,value\nalpha_h,3\n", "row 2, column 2.*between 0 and 1"),
    "open quote": ("flows", FLOWS.replace("B,12", 'B,"12'), "row 3.*quotation mark"),
    "empty": ("flows", "", "empty"),
    "binary": ("flows", bytes(range(256)), "not text"),
}


@pytest.mark.parametrize(("table", "text", "message"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_refused_with_its_place(read, table, text, message):
    with pytest.raises(InputError, match=rf"{table}\.csv.*{message}"):
        read(**{table: text})


def test_a_misspelt_label_makes_no_new_node_where_there_is_no_node_table(read):
    with pytest.raises(InputError, match="'Q' is an unknown id"):
        read(nodes=None, flows=FLOWS.replace("\nC,", "\nQ,"))


@pytest.mark.parametrize("cell", [-1, "=1/0", "many"])
def test_a_workbook_fault_names_the_sheet(tmp_path, cell):
    sheets = {name: rows_of(text) for name, text in CLEAN.items()}
    sheets["flows"][2][3] = cell
    path = write_xlsx(tmp_path / "book.xlsx", sheets)
    if cell == "=1/0":
        with zipfile.ZipFile(path) as old:
            parts = {name: old.read(name) for name in old.namelist()}
        with zipfile.ZipFile(path, "w") as new:
            for name, data in parts.items():
                new.writestr(name, data.replace(b"><f>1/0</f><v>0<", b' t="e"><f>1/0</f><v>#DIV/0!<'))
    with pytest.raises(InputError, match=r"book\.xlsx, sheet 'flows', row 3, column 4 \(D\)"):
        open_inputs([path])


def test_a_workbook_that_is_cut_short_is_refused(tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", {"nodes": rows_of(NODES)})
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="cut short"):
        open_inputs([path])


DOUBTS = {
    "1,000": ({"flows": "from;to;flow\nA;B;1,000\n"}, lambda p: p.flows.sum(), [1000, 1]),
    "two flow tables": ({"flows_2030": "from,to,flow\nA,B,5\n"}, lambda p: p.flows.sum(), [3475.5, 5]),
    "two cost columns": (
        {"nodes": "id,x,y,cost,fixed cost\nA,0,0,1,2\n", "flows": None, "times": None},
        lambda p: p.hub_cost[0],
        [1, 2],
    ),
    "two cost tables": ({"hub_costs": "id,cost\nA,1\n"}, lambda p: p.hub_cost[0], [1200.5, 1]),
    "latitude beyond 90": (
        {"nodes": "id,lat,lon\nA,120,30\n", "flows": None, "times": None},
        lambda p: (p.space, *p.positions[0]),
        [("geographic", 120, 30), ("plane", 30, 120)],
    ),
    "where counting starts": ({"flows": "from,to,flow\n1,2,5\n"}, lambda p: p.flows.argmax(), [6, 1]),
    "ids or values": (
        {"nodes": None, "flows": None, "times": "0,1,2\n1,0,1\n2,1,0\n"},
        lambda p: p.size,
        [2, 3],
    ),
    "a matrix without a name": (
        {"flows": None, "sheet1": TIMES},
        lambda p: sorted(p.given.keys() - {"hub_cost", "hub_capacity", "times"}),
        [["flows"], ["distances"], ["link_costs"], ["central_link_costs"], ["routing_costs"], []],
    ),
}


@pytest.mark.parametrize(("tables", "measure", "expected"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_is_a_question_and_each_answer_settles_it(folder, tables, measure, expected):
    path = folder(**tables)
    question = read_inputs([path], Settings()).outcome
    assert isinstance(question, Ambiguity)
    readings = [read_inputs([path], Settings().answered(answer)) for answer in question.answers]
    assert [measure(reading.project.problem) for reading in readings] == expected


def test_a_correction_that_names_nothing_is_refused(read):
    with pytest.raises(InputError, match=r"no sheet or file 'demand'.*'flows\.csv'"):
        read({"tables": {"flows": "demand"}})
    with pytest.raises(InputError, match="no table has the column 'Rent'"):
        read({"columns": {"hub_cost": "Rent"}})


def test_2000_nodes_are_taken_and_one_more_is_not(read):
    def nodes(count):
        return "id,x,y\n" + "".join(f"n{n},{n},0\n" for n in range(count))

    assert read(nodes=nodes(2000), flows=None, times=None).problem.size == 2000
    with pytest.raises(InputError, match="2,001 nodes; the limit is 2,000"):
        read(nodes=nodes(2001), flows=None, times=None)
    with pytest.raises(InputError, match="limit is 2,000"):
        read(
            nodes=None, flows=None, times="from,to,time\n" + "".join(f"{n},{n + 1},1\n" for n in range(2000))
        )


def test_too_large_a_file_or_archive_is_refused_unread(tmp_path, monkeypatch):
    with (tmp_path / "flows.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 2**20)
    with pytest.raises(InputError, match="251 MB; the limit is 250 MB"):
        open_inputs([tmp_path / "flows.csv"])
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "tables.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("flows.csv", bytes(3 * 2**20))
    with pytest.raises(InputError, match="unpacked, it has 3 MB"):
        open_inputs([tmp_path / "tables.zip"])


def test_a_stray_cell_at_the_far_corner_of_a_sheet_is_refused(tmp_path):
    rows = [*rows_of(NODES), *[[]] * 100_000, [None] * 16_000 + [1]]
    with pytest.raises(InputError, match="stray cell"):
        open_inputs([write_xlsx(tmp_path / "book.xlsx", {"nodes": rows})])
