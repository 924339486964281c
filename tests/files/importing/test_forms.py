"""Untidy files give the same problem as clean ones."""

import json
import shutil
from datetime import timedelta

import numpy as np
import pytest
import xlsxwriter

from sahhsc_gui.files.opening import open_inputs
from tests.files.importing.samples import (
    CLEAN,
    FLOWS,
    NODES,
    TIMES,
    rows_of,
    values_of,
    write_ods,
    write_xlsx,
)


def test_clean_tables_give_their_values(clean):
    assert clean.ids == ("A", "B", "C", "D")
    assert clean.names == ("Århus", "Besançon", "Córdoba", "Düren")
    assert clean.positions.tolist() == [[0.5, 0], [30, 4.25], [12, 40], [55, 31]]
    assert clean.hub_cost.tolist() == [1200.5, 1500, 900, 1100]
    assert clean.hub_capacity.tolist() == [9000, 8000, 7000, 6500]
    assert np.array_equal(clean.flows, values_of(FLOWS))
    assert np.array_equal(clean.times, values_of(TIMES))


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


EVERY_TABLE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows code page": lambda text: text.encode("cp1252"),
    "mac code page and line ends": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "windows line ends": lambda text: text.replace("\n", "\r\n"),
    "semicolons": lambda text: text.replace(",", ";"),
    "spaces": lambda text: text.replace(",", "  "),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "declared delimiter": lambda text: "sep=|\n" + text.replace(",", "|"),
    "quotes": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "padding": each_line(lambda line: " " + line.replace(",", " ,  ") + "\xa0"),
    "titles": lambda text: "Network study\nPrepared in,2031\n\n" + text,
    "empty rows": each_line(lambda line: line + "\n,,,"),
    "margin": lambda text: "\n\n" + each_line(lambda line: ",," + line + ",,")(text),
    "remark below": lambda text: text + "\nSource: the planning office\n",
    "stray cell below": lambda text: text + "\n,,,,,,,,99.5\n",
    "stray cell beside": lambda text: text.replace("\nC,", ",,,check this\nC,"),
}


@pytest.mark.parametrize("change", EVERY_TABLE.values(), ids=EVERY_TABLE)
def test_a_change_to_every_table_changes_nothing(read, clean, change):
    assert read(**{name: change(text) for name, text in CLEAN.items()}).problem == clean


PAIRS = ["A,B,1250.5", "A,C,30", "B,A,12", "B,D,44", "C,A,7", "C,B,2100", "C,D,5", "D,B,18", "D,C,9"]
LIST = "\n".join(PAIRS) + "\n"
BARE_FLOWS = "0,1250.5,30,0\n12,0,0,44\n7,2100,0,5\n0,18,9,0\n"
ONE_TABLE = {
    "synonyms": ("nodes", NODES.replace(NODES.split()[0], "Site ID,CITY,X coord,Y,Fixed Cost,capacity")),
    "total row of nodes": ("nodes", NODES + "Total,,,,4700.5,30500\n"),
    "unused column": (
        "nodes",
        each_line(lambda line: line + (",Ann" if line[1] == "," else ",owner"))(NODES),
    ),
    "on its side": (
        "nodes",
        "\n".join(map(",".join, zip(*(x.split(",") for x in NODES.split()), strict=True))),
    ),
    "currency signs": ("nodes", NODES.replace("1200.5", '"$1,200.50"').replace("1500", '"$1,500"')),
    "index column": ("nodes", "".join(f"{n - 1 if n else ''},{x}\n" for n, x in enumerate(NODES.split()))),
    "thousands": ("flows", FLOWS.replace("1250.5", '"1,250.5"').replace("2100", '"2,100"')),
    "points for thousands": (
        "flows",
        FLOWS.replace(",", ";").replace("1250.5", "1.250,5").replace("2100", "2.100"),
    ),
    "spaces for thousands": ("flows", FLOWS.replace("1250.5", "1 250.5").replace("2100", "2\u202f100")),
    "blanks for zero": ("flows", FLOWS.replace(",0", ",")),
    "dashes for zero": ("flows", FLOWS.replace(",0", ",-")),
    "totals": (
        "flows",
        ",A,B,C,D,Total\nA,0,1250.5,30,0,1280.5\nB,12,0,0,44,56\nC,7,2100,0,5,2112\nD,0,18,9,0,27\n"
        "TOTAL,19,3368.5,39,49,3475.5\n",
    ),
    "another order": ("flows", "from/to,D,A,C,B\nC,5,7,0,2100\nA,0,0,30,1250.5\nD,0,0,9,18\nB,44,12,0,0\n"),
    "names for ids": ("flows", FLOWS.replace("A", "ÅRHUS").replace("B", "Besançon")),
    "labels last": ("flows", "".join(",".join(x.split(",")[::-1]) + "\n" for x in FLOWS.split())),
    "rows are destinations": (
        "flows",
        "to \\ from,A,B,C,D\nA,0,12,7,0\nB,1250.5,0,2100,18\nC,30,0,0,9\nD,0,44,5,0\n",
    ),
    "row of units": ("flows", FLOWS.replace("\nA,", "\n,kg,-,kg,kg\nA,")),
    "totals without a label": (
        "flows",
        ",A,B,C,D,\nA,0,1250.5,30,0,1280.5\nB,12,0,0,44,56\nC,7,2100,0,5,2112\nD,0,18,9,0,27\n"
        ",19,3368.5,39,49,3475.5\n",
    ),
    "full-width digits": ("flows", FLOWS.replace("1250.5", "１２５０．５")),
    "no corner": ("flows", FLOWS.removeprefix("id,")),
    "no labels": ("flows", BARE_FLOWS),
    "no labels, with blanks": ("flows", ",1250.5,30,\n12,,,44\n7,2100,,5\n,18,9,\n"),
    "no labels, under its size": ("flows", "4\n" + BARE_FLOWS),
    "labels across only": ("flows", "A,B,C,D\n" + BARE_FLOWS),
    "labels down only": ("flows", FLOWS.partition("\n")[2]),
    "numbers for labels": ("flows", ",0,1,2,3\n0,0,1250.5,30,0\n1,12,0,0,44\n2,7,2100,0,5\n3,0,18,9,0\n"),
    "two header rows": (
        "flows",
        ",,Århus,Besançon,Córdoba,Düren\nName,ID,A,B,C,D\nÅrhus,A,0,1250.5,30,0\nBesançon,B,12,0,0,44\n"
        "Córdoba,C,7,2100,0,5\nDüren,D,0,18,9,0\n",
    ),
    "pivot table": ("flows", "Sum of parcels,Column Labels\n" + FLOWS.replace("id", "Row Labels")),
    "list": ("flows", "origin,destination,value\n" + LIST),
    "list without a header": ("flows", LIST),
    "list with unknown headers": ("flows", "afzender,ontvanger,aantal\n" + LIST),
    "list with extra columns": (
        "flows",
        "week,From,To,Parcels,Weight (kg),km,carrier\n" + "".join(f"7,{pair},3,80,Acme\n" for pair in PAIRS),
    ),
    "list from 0": ("flows", "i,j,flow\n" + LIST.translate(str.maketrans("ABCD", "0123"))),
    "list with units": ("flows", "from,to,flow\n,,kg\n" + LIST),
    "list with a total": ("flows", "from,to,flow\n" + LIST + "Total,,3475.5\n"),
    "upper triangle": ("times", ",A,B,C,D\nA,0,1.5,2.25,3\nB,,0,2,1.75\nC,,,0,2.5\nD,,,,0\n"),
    "lower triangle": ("times", ",A,B,C,D\nA\nB,1.5\nC,2.25,2\nD,3,1.75,2.5\n"),
    "triangle with zeros": ("times", ",A,B,C,D\nA,0,1.5,2.25,3\nB,0,0,2,1.75\nC,0,0,0,2.5\nD,0,0,0,0\n"),
    "triangle without labels": ("times", "0\n1.5,0\n2.25,2,0\n3,1.75,2.5,0\n"),
    "triangle without labels or diagonal": ("times", "1.5\n2.25,2\n3,1.75,2.5\n"),
    "triangle without empty lines": ("times", ",A,B,C\nB,1.5\nC,2.25,2\nD,3,1.75,2.5\n"),
    "symmetric without labels": ("times", "0,1.5,2.25,3\n1.5,0,2,1.75\n2.25,2,0,2.5\n3,1.75,2.5,0\n"),
    "crosses on the diagonal": ("times", TIMES.replace(",0", ",x")),
    "each pair once": ("times", "from,to,time\nA,B,1.5\nA,C,2.25\nD,A,3\nB,C,2\nB,D,1.75\nC,D,2.5\n"),
}


@pytest.mark.parametrize(("table", "text"), ONE_TABLE.values(), ids=ONE_TABLE)
def test_another_form_of_one_table_changes_nothing(read, clean, table, text):
    assert read(**{table: text}).problem == clean


@pytest.mark.parametrize("write", [write_xlsx, write_ods])
def test_a_workbook_is_known_by_its_content(tmp_path, clean, write):
    names = {"nodes": "Sites", "flows": "OD demand", "times": "TravelTimes"}
    sheets = {"Read me": [["Ask the planning office"]], **{names[n]: rows_of(t) for n, t in CLEAN.items()}}
    assert open_inputs([write(tmp_path / "book.dat", sheets)]).problem == clean


def test_files_a_folder_and_its_zip_are_the_same(folder, clean, tmp_path):
    path = folder()
    assert open_inputs(sorted(path.iterdir())).problem == clean
    assert open_inputs([shutil.make_archive(tmp_path / "packed", "zip", path)]).problem == clean


def test_node_data_may_be_spread_over_tables(read, clean):
    nodes = each_line(lambda line: line.rsplit(",", 2)[0])(NODES)
    costs = "D,1100\nA,1200.5\nB,1500\nC,900\n"
    capacities = "city,limit\nÅrhus,9000\nBesançon,8000\nCórdoba,7000\nDüren,6500\n"
    assert read(nodes=nodes, fixed_costs=costs, capacities=capacities).problem == clean


def test_repeated_pairs_are_summed_and_that_is_said(read, clean):
    project = read(flows="from,to,flow\nA,C,20\n" + LIST.replace("A,C,30", "A,C,10"))
    assert project.problem == clean
    assert "Repeated pairs were summed: 1 pair" in project.notes


def test_degrees_may_have_minutes_seconds_and_a_side(read):
    nodes = "id;lat;lon\nA;50°30'N;7°15'36\" W\nB;33.5 S;151.2°E\n"
    assert np.allclose(
        read(nodes=nodes, flows=None, times=None).problem.positions, [[-7.26, 50.5], [151.2, -33.5]]
    )


def test_other_tables_in_the_folder_raise_no_question(read, clean):
    assert read(growth="year,share\n2030,1.5\n2031,2\n2032,3\n", notes="Ask Ann, or Bo\n").problem == clean


def test_a_column_of_names_is_not_split_at_spaces(read):
    times = ",New Town,Old Town\nNew Town,0,1\nOld Town,2,0\n"
    assert read(nodes="name\nOld Town\nNew Town\n", flows=None, times=times).problem.times[0, 1] == 2


def test_a_node_may_be_called_like_a_total(read):
    nodes = "id,lat,lon\nA,0,0\nSUM,1,1\n"
    assert read(nodes=nodes, flows="from,to,flow\nSUM,A,2\n", times=None).problem.flows[1, 0] == 2


def test_clock_times_become_hours(read, clean):
    text = ",A,B,C,D\nA,0:00,1:30,2:15,3:00\nB,,0:00,2:00,1:45\nC,,,0,02:30:00\nD,,,,0\n"
    problem = read(times=text).problem
    assert np.array_equal(problem.times, clean.times)
    assert problem.units.time == "h"


def test_durations_in_a_workbook_may_pass_a_day(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "times.xlsx", {"default_date_format": "[h]:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(
            [["", "A", "B"], ["A", 0, timedelta(hours=26.5)], ["B", timedelta(hours=2), 0]]
        ):
            sheet.write_row(number, 0, row)
    assert open_inputs([tmp_path / "times.xlsx"]).problem.times.tolist() == [[0, 26.5], [2, 0]]


def test_times_in_two_units_are_converted(read):
    nodes = "id,x,y,ready time (min)\nA,0,0,30\nB,1,0,0\n"
    problem = read(nodes=nodes, flows=None, times="from,to,time (h)\nA,B,2\n").problem
    assert (problem.ready_time[0], problem.times[1, 0], problem.units.time) == (30, 120, "min")


def test_ids_stay_text(read):
    problem = read(
        nodes="id,x,y\n007,0,0\nNA,1,0\n7,2,0\n1e3,3,0\n",
        flows=",7,007,1e3,NA\n007,1,0,2,3\nNA,4,5,6,0\n7,0,7,8,9\n1e3,1,1,0,1\n",
        times=None,
    ).problem
    assert problem.ids == ("007", "NA", "7", "1e3")
    assert problem.flows[0].tolist() == [0, 3, 1, 2]


def test_longitude_may_come_first_and_geojson_is_the_same(read, tmp_path):
    places = {"A": (10.2, 56.15), "B": (-4.78, 37.88)}
    nodes = "id,Longitude,Latitude,cost\n" + "".join(
        f"{n},{lon},{lat},5\n" for n, (lon, lat) in places.items()
    )
    problem = read(nodes=nodes, flows=None, times=None).problem
    assert (problem.space, problem.positions.tolist()) == ("geographic", [[10.2, 56.15], [-4.78, 37.88]])
    features = [
        {
            "type": "Feature",
            "id": n,
            "properties": {"cost": 5},
            "geometry": {"type": "Point", "coordinates": p},
        }
        for n, p in places.items()
    ]
    (tmp_path / "sites.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert open_inputs([tmp_path / "sites.geojson"]).problem == problem


def test_site_settings_and_empty_cells_take_their_defaults(read):
    nodes = (
        "id,x,y,hub_cost,central_cost,hub_capacity,hub,central\nA,0,0,5,,,MUST,\nB,1,0,,7,unlimited,,never\n"
    )
    problem = read(nodes=nodes, flows=None, times=None).problem
    assert (problem.hub_sites, problem.central_sites) == (("must", "may"), ("may", "never"))
    assert (problem.hub_cost.tolist(), problem.central_cost.tolist()) == ([5, 1000], [10, 7])
    assert np.isinf(problem.hub_capacity).all()


def test_a_table_of_parameters_sets_them(read):
    problem = read(parameters="parameter,value\nbeta,7:30\nalpha_h,0.75\nrule,Arrival\n").problem
    assert (problem.parameters.deadline, problem.parameters.alpha_hub) == (7.5, 0.75)
    assert problem.parameters.rule == "arrival"


def test_a_cab_file_takes_the_cities_beside_it(tmp_path):
    (tmp_path / "net.txt").write_text("3\n\n0 1 2\n1 0 3\n2 3 0\n\n0 10.5 20\n10.5 0 30\n20 30 0\n")
    assert open_inputs([tmp_path / "net.txt"]).problem.space == "schematic"
    (tmp_path / "cities.csv").write_text("id,name,lat,lon\n1,Aa,50,1\n2,Bb,51,2\n3,Cc,52,3\n")
    problem = open_inputs([tmp_path / "net.txt"]).problem
    assert (problem.names, problem.space) == (("Aa", "Bb", "Cc"), "geographic")
    assert (problem.flows[1, 2], problem.times[0, 1]) == (3, 10.5)
