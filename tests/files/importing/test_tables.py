"""Several tables in one file, and the formats of the literature."""

import pytest

from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.errors import InputError
from tests.files.importing.answering import answered, cells
from tests.files.importing.samples import CLEAN, FLOWS, NODES, TIMES, rows_of, write_xlsx

LIST = "from,to,parcels\nA,B,1250.5\nA,C,30\nB,A,12\nB,D,44\nC,A,7\nC,B,2100\nC,D,5\nD,B,18\nD,C,9\n"
BARE_FLOWS, BARE_TIMES = ("".join(line[2:] + "\n" for line in t.splitlines()[1:]) for t in (FLOWS, TIMES))


def beside(*texts):
    tables = [[line.split(",") for line in text.splitlines()] for text in texts]
    widths = [max(map(len, table)) + 1 for table in tables]
    rows = []
    for number in range(max(map(len, tables))):
        parts = [table[number] if number < len(table) else [] for table in tables]
        rows.append(",".join(c for p, w in zip(parts, widths, strict=True) for c in p + [""] * (w - len(p))))
    return "\n".join(rows) + "\n"


LAYOUTS = {
    "stacked under titles": f"Sites\n{NODES}\nDemand\n{FLOWS}\nTravel times\n{TIMES}",
    "titles apart": f"Plan 2031\n\nDemand\n\n{FLOWS}\n\nTravel times\n\n{TIMES}\n\nSites\n\n{NODES}",
    "no empty rows": f"Sites\n{NODES}Demand\n{FLOWS}Travel times\n{TIMES}",
    "named by corners": f"{NODES}\n{FLOWS.replace('id', 'Flow')}{TIMES.replace('id', 'Time')}",
    "a list below": f"{NODES}\n{LIST}\nTimes\n{TIMES}",
    "without labels": f"{NODES}\nFlows\n{BARE_FLOWS}\nTimes\n{BARE_TIMES}",
    "side by side": beside(f"Sites\n{NODES}", f"Demand\n{FLOWS}", f"Times\n{TIMES}"),
    "a list beside": beside(NODES, LIST, TIMES.replace("id", "hours")),
    "two by two": beside(f"Sites\n{NODES}", "Remarks\nMade up")
    + "\n"
    + beside(f"Demand\n{FLOWS}", f"Times\n{TIMES}"),
    "a stack beside a list": beside(LIST, f"Sites\n{NODES}\nTimes\n{TIMES}"),
    "costs apart": "id,name,x,y,capacity\n"
    + "".join(",".join(r[:4] + r[5:]) + "\n" for r in (line.split(",") for line in NODES.splitlines()[1:]))
    + f"\nFixed costs\nA,1200.5\nB,1500\nC,900\nD,1100\n\nFlows\n{FLOWS}\nTimes\n{TIMES}",
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_the_tables_of_one_sheet_are_found(tmp_path, clean, text, suffix):
    path = tmp_path / f"plan.{suffix}"
    if suffix == "csv":
        path.write_text(text, encoding="utf-8")
    else:
        write_xlsx(path, {"Sheet1": rows_of(text)})
    problem = open_inputs([path]).problem
    assert (problem.names, problem.given.keys()) == (clean.names, clean.given.keys())
    assert all((problem.given[name] == values).all() for name, values in clean.given.items())


GAPS = {
    "grouped by origin": ("flows", LIST.replace("\nB,A", "\n\nB,A").replace("\nC,A", "\n\nC,A")),
    "a header on each page": ("flows", LIST.replace("\nC,A", "\n\nfrom,to,parcels\nC,A")),
    "headings in a list": ("nodes", NODES.replace("\nC,", "\n\n# The south\nC,")),
    "a spacer column": ("nodes", "".join(",,".join(x.split(",", 2)) + "\n" for x in NODES.splitlines())),
    "a spacer in a matrix": (
        "flows",
        "".join(",,".join(x.rsplit(",", 2)) + "\n" for x in FLOWS.splitlines()),
    ),
    "halves of a bare matrix": ("times", BARE_TIMES.replace("\n2.25", "\n\n2.25")),
    "a summary below": ("flows", FLOWS + "\nNode,Sent\nA,1280.5\nB,56\n"),
}


@pytest.mark.parametrize(("table", "text"), GAPS.values(), ids=GAPS)
def test_a_gap_within_a_table_does_not_end_it(read, clean, table, text):
    assert read(**{table: text}).problem == clean


@pytest.mark.parametrize("between", ["", "\n", "4\n"])
def test_matrices_that_nothing_names_are_asked_about(tmp_path, clean, between):
    (tmp_path / "case.txt").write_text((between + BARE_FLOWS + between + BARE_TIMES).replace(",", "\t"))
    problem = answered([tmp_path / "case.txt"], "Flows", "Times").problem
    assert (problem.flows == clean.flows).all() and (problem.times == clean.times).all()


def test_a_fault_in_a_later_table_has_its_address_on_the_sheet(tmp_path):
    (tmp_path / "plan.csv").write_text(
        LAYOUTS["side by side"].replace("1.75,2.5", "1.75,soon"), encoding="utf-8"
    )
    with pytest.raises(InputError, match=r"row 6, column 17 \(Q\): 'soon' is not a number"):
        open_inputs([tmp_path / "plan.csv"])


def written(folder, **files):
    for name, text in files.items():
        (folder / name.replace("_dot_", ".")).write_text(text)
    return [folder]


TRIPS = "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 12.0\n<END OF METADATA>\n\n"
TRIPS += "Origin 1\n 2 : 5.0;\nOrigin 2\n 1 : 7.0;\n"
LINKS = (
    "<NUMBER OF NODES> 3\n<END OF METADATA>\n~ init_node term_node capacity length free_flow_time b ;\n"
    "\t1\t3\t900\t6\t2\t0.15\t;\n\t3\t2\t900\t4\t1.5\t0.15\t;\n"
)


def test_tntp_links_are_roads(tmp_path):
    problem = open_inputs(written(tmp_path, a_trips_dot_tntp=TRIPS, a_net_dot_tntp=LINKS)).problem
    assert (problem.flows.sum(), problem.times[0, 1], problem.distances[1, 0]) == (12, 3.5, 10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TRIPS[:-20], "sum to 5, but its <TOTAL OD FLOW> is 12"),
        (TRIPS.replace("7.0", "x"), "row 8: 'x' is not a number"),
        (TRIPS, "no coordinates, times or distances"),
    ],
)
def test_a_tntp_fault_names_its_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        open_inputs(written(tmp_path, trips_dot_tntp=text))


@pytest.mark.parametrize(
    "text",
    [
        "Parameter d(i,j) 'distance' /\n a.b 5, a.c 6\n* the south\n 'b' . 'c' 8 /;\n",
        "a.b\t5\na.c\t6\nb.c\t8\n",
        "a.b,5\na.c,6\nb.c,8\n",
    ],
)
def test_gams_pairs_come_bare_or_declared(tmp_path, text):
    assert cells(open_inputs(written(tmp_path, dist_dot_txt=text)).problem, "distances")["cb"] == 8


@pytest.mark.parametrize("first", [0, 1])
def test_a_p_hub_file_may_number_its_coordinates(tmp_path, first):
    text = "4\n" + "".join(f"{first + n} {n} {n * n}\n" for n in range(4)) + "1 2 3 4\n" * 4
    problem = open_inputs(written(tmp_path, case_dot_txt=text)).problem
    assert (problem.positions[3].tolist(), problem.flows[0].tolist()[1:]) == ([3, 9], [2, 3, 4])


def test_a_gams_table_is_a_matrix(tmp_path):
    text = "* roads\nTable d(i,j) 'distance'\n   a b 'c d'\na 0 1 2\nb 3 0 4\n'c d' 5 6 0 ;\n"
    problem = open_inputs(written(tmp_path, model_dot_txt=text)).problem
    assert (problem.ids, problem.distances[2].tolist()) == (("a", "b", "c d"), [5, 6, 0])


def test_a_gams_file_in_a_folder_gives_a_table_that_no_other_file_does(folder, clean):
    with_flows, without = folder(), folder(flows=None)
    for path in (with_flows, without):
        (path / "demand.inc").write_text("A.B 5\nB.A 7\n")
        (path / "model.inc").write_text("Solve hubs using mip;\n")
    assert open_inputs([without]).problem.flows.sum() == 12
    assert open_inputs([with_flows]).problem == clean


def test_a_dot_in_a_name_makes_no_pair(tmp_path):
    files = written(
        tmp_path,
        times_dot_csv=",St.Ives,St.Paul\nSt.Ives,0,2\nSt.Paul,2,0\n",
        hub_cost_dot_txt="St.Ives 5\nSt.Paul 6\n",
    )
    assert open_inputs(files).problem.hub_cost.tolist() == [5, 6]


@pytest.mark.parametrize("end", ["", "2\n3.0\n0.75\n2.0\n", "2\n"])
def test_a_p_hub_file_may_wrap_its_flows_and_lack_its_last_numbers(tmp_path, end):
    text = "4\n-1 2\n4 2.5\n3 7\n0 0\n1 5 6 1 7 0\n8 1 9 4 0 1\n1 1 1 0\n" + end
    problem = open_inputs(written(tmp_path, ap4=text)).problem
    assert (problem.positions[0].tolist(), problem.flows.sum(), problem.given["flows"][0, 0]) == (
        [-1, 2],
        45,
        1,
    )


def test_a_p_hub_file_that_is_cut_short_is_not_called_a_cab_file(tmp_path):
    with pytest.raises(InputError, match="a p-hub file of 3 nodes has 6 coordinates, 9 flows"):
        open_inputs(written(tmp_path, ap3="3\n1 2\n4 2\n3 7\n0 5 6\n7 0\n"))


@pytest.mark.parametrize("index", ["row", "column"])
def test_the_index_that_a_program_wrote_is_no_value(read, clean, index):
    lines = BARE_TIMES.splitlines()
    text = "0,1,2,3\n" + BARE_TIMES if index == "row" else "".join(f"{n},{x}\n" for n, x in enumerate(lines))
    assert read(times=text, hub_costs="0\n1200.5\n1500\n900\n1100\n").problem == clean


NAMES = {
    "cp932": ["横浜", "神戸", "京都", "さいたま"],
    "cp949": ["서울", "부산", "인천", "대구", "대전", "광주"],
    "gb18030": ["北京", "上海", "广州", "天津", "武汉", "重庆"],
    "big5": ["台北", "高雄", "台中", "新竹", "基隆", "花蓮"],
    "cp1251": ["Москва", "Казань", "Омск", "Самара"],
    "cp1256": ["تهران", "مشهد", "اصفهان", "تبريز"],
}


@pytest.mark.parametrize(("encoding", "names"), NAMES.items(), ids=NAMES)
def test_names_in_a_legacy_code_page_are_read(read, encoding, names):
    text = "name,x,y\n" + "".join(f"{name},{n},0\n" for n, name in enumerate(names))
    assert read(**{**dict.fromkeys(CLEAN), "nodes": text.encode(encoding)}).problem.names == tuple(names)


@pytest.mark.parametrize("corner", ["", "id"])
def test_costs_under_years_are_a_question(folder, corner):
    path = folder(central_costs=f"{corner},2030,2035\nA,1,5\nB,2,6\nC,3,7\nD,4,8\n")
    assert answered([path], "2035").problem.central_cost.tolist() == [5, 6, 7, 8]
