"""Lists of pairs and shipment logs: which columns are the ends, and which the quantity."""

import numpy as np
import pytest

from sahhsc_gui.files.importing.settings import Ambiguity
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from tests.files.importing.answering import answered, cells, endings

PAIRS = ["A,B", "A,B", "B,C", "C,D", "D,A", "C,A"]
AMOUNTS = [40, 15, 7, 90, 12, 31]
COUNTED = {"AB": 2, "BC": 1, "CD": 1, "DA": 1, "CA": 1}
SUMMED = {"AB": 55, "BC": 7, "CD": 90, "DA": 12, "CA": 31}


def log(header, row):
    """In `row`, {p} is the pair, {q} its amount, {n} counts from 1 and {d} is one of three days."""
    rows = (
        row.format(p=p, q=q, n=n, d=(n + 1) // 2)
        for n, (p, q) in enumerate(zip(PAIRS, AMOUNTS, strict=True), 1)
    )
    return "\n".join([header, *rows, ""])


LOGS = {
    "tracking numbers": ("Tracking No,From,To", "99120044{n},{p}", COUNTED),
    "joined headers": ("ShipmentID,ShipDate,OriginCode,DestCode", "{n},0{d}/03/2024,{p}", COUNTED),
    "dates as numbers": ("date,from,to", "2024030{d},{p}", COUNTED),
    "year and month": ("Year,Month,Week,From,To,Service", "2024,{d},{n},{p},Mail", COUNTED),
    "german": ("Auftrag,Datum,Von,Nach", "70{n},0{d}.03.2024,{p}", COUNTED),
    "prices": ("Order #,From,To,Price,Priority", "{n},{p},{q}.5,2", COUNTED),
    "time of day": ("Consignment,Pickup time,Sender,Receiver", "C{n},08:1{n},{p}", COUNTED),
    "ends alone": ("from,to", "{p}", COUNTED),
    "ends by their values alone": (
        "Ref,Collected at,Service,Handed over at",
        "R{n},{p[0]},Air,{p[2]}",
        COUNTED,
    ),
    "no header and no number": ("", "2024-03-0{d},{p}", COUNTED),
    "a serial beside the amount": ("Flow ID,From,To,Pallets", "{n},{p},{q}", SUMMED),
    "a year beside an unknown word": ("year,from,to,hoeveelheid", "2024,{p},{q}", SUMMED),
    "number of": ("Date,From,To,No. of boxes", "2024-03-0{d},{p},{q}", SUMMED),
    "containers": ("Origin,Destination,FFEPerWeek,Revenue_1", "{p},{q},900", SUMMED),
    "kind of freight": ("Date,From,To,Freight,Weight (kg)", "2024-03-0{d},{p},Air,{q}", SUMMED),
    "countries too": (
        "Origin,Origin Depot,Destination,Destination Depot,Parcels",
        "DE,{p[0]},DK,{p[2]},{q}",
        SUMMED,
    ),
    "destination first": ("Ship to,Ship from,Qty", "{p[2]},{p[0]},{q}", SUMMED),
    "start and end are dates": ("Start,End,Site 1,Site 2,Tons", "2024-03-01,2024-03-02,{p},{q}", SUMMED),
    "a carrier first": ("Carrier,Plant,Customer,Volume", "Acme,{p},{q}", SUMMED),
    "shipping costs": ("Order ID,From,To,Quantity,Shipping cost", "{n},{p},{q},{n}.5", SUMMED),
    "a total in another column": ("Date,From,To,Parcels", "2024-03-0{d},{p},{q}", SUMMED),
}


@pytest.mark.parametrize("name", ["flows", "export"])
@pytest.mark.parametrize(("header", "row", "expected"), LOGS.values(), ids=LOGS)
def test_a_log_is_counted_or_summed_whatever_its_name(folder, header, row, expected, name):
    text = log(header, row) + ("Total,,,195\n" if header == "Date,From,To,Parcels" else "")
    says_nothing = name == "export" and header.startswith(("from,to", "Ref", "year"))
    path = folder(**{"flows": None, name: text})
    assert cells(answered([path], *["Flows"] * says_nothing).problem, "flows") == expected


DOUBTS = {
    "a serial that no header names": ("Bon,From,To", "500{n},{p}", "Bon"),
    "a year that no header names": ("Saison,From,To", "202{d},{p}", "Saison"),
    "a customer's number": ("Customer,From,To", "{q},{p}", "Customer"),
    "a pallet's number": ("From,To,SSCC", "{p},{q}17", "SSCC"),
    "days in transit beside distances": ("From,To,km,Transit days", "{p},50,{q}", "Transit days"),
    "an unknown number in a log": ("Order ID,From,To,Stops", "{n},{p},{q}", "Stops"),
}


@pytest.mark.parametrize(("header", "row", "column"), DOUBTS.values(), ids=DOUBTS)
def test_a_number_that_may_be_no_quantity_is_asked_about(folder, header, row, column):
    path = folder(flows=log(header, row))
    assert cells(answered([path], "Count the rows").problem, "flows") == COUNTED
    assert answered([path], column).problem.flows.sum() > 100


SINGLES = "from,to,{}\nA,B,5\nB,C,70\nC,D,9\nD,A,41\n"


@pytest.mark.parametrize(
    "header", ["t/day", "kg/year", "kg_day", "Day total", "Week 12", "Year 2030", "parcel"]
)
def test_an_amount_for_a_period_is_no_date(read, header):
    assert read(flows=SINGLES.format(header)).problem.flows.sum() == 125


@pytest.mark.parametrize("header", ["month", "Day", "passenger no"])
def test_the_only_numbers_of_a_list_are_not_dropped_without_a_question(folder, header):
    path = folder(flows=SINGLES.format(header))
    assert [answered([path], answer).problem.flows.sum() for answer in (header, "Count")] == [125, 4]


@pytest.mark.parametrize("header", ["day", "arrival time"])
def test_the_only_numbers_of_a_list_of_times_are_its_times(read, header):
    assert read(times=SINGLES.format(header)).problem.times[0, 1] == 5


def test_some_rate_among_the_parameters_is_not_the_transport_rate(read):
    assert read(parameters="parameter,value\nbeta,50\nrate,0.05\n").problem.parameters.transport_rate == 0


DATED = log("When,From,To,Parcels", "{d} Mar 2024 1{n}:30,{p},{q}")


@pytest.mark.parametrize("date", ["{d} Mar 2024 1{n}:30", "2024-03-0{d}T0{n}:00:00Z", "3/{d}/24 {n}:05 PM"])
def test_a_log_with_dates_gives_the_total_the_mean_day_or_the_peak_day(read, date):
    text = log("When,From,To,Parcels", date + ",{p},{q}")
    assert cells(read(flows=text).problem, "flows") == SUMMED
    assert read({"period": "mean"}, flows=text).problem.flows.sum() == pytest.approx(195 / 3)
    peak = read({"period": "peak"}, flows=text)
    assert cells(peak.problem, "flows") == {"BC": 7, "CD": 90}
    assert "the busiest of its 3 days" in peak.notes


def test_the_rows_can_be_counted_in_place_of_a_sum(read):
    problem = read({"columns": {"flows": "rows"}, "period": "mean"}, flows=DATED).problem
    assert (problem.flows.sum(), problem.units.flow) == (pytest.approx(2), "shipments/day")


def test_a_period_needs_every_date(read):
    with pytest.raises(InputError, match="--period needs a list of flows with dates"):
        read({"period": "peak"})
    with pytest.raises(InputError, match=r"row 8, column 1 \(A\): the date is missing"):
        read({"period": "peak"}, flows=DATED + ",A,B,1\n")


NUMBERED = "id,x,y\n" + "".join(f"{n},{n},{n * n}\n" for n in range(1, 7))


def test_three_columns_of_nodes_are_a_question(folder):
    text = "Tour,Depot,Branch,Parcels\n1,2,3,60\n5,3,4,40\n6,4,1,50\n2,1,2,70\n3,5,6,10\n4,6,2,15\n"
    path = folder(nodes=NUMBERED, times=None, flows=text)
    assert cells(answered([path], "Depot", "Branch").problem, "flows")["23"] == 60


@pytest.mark.parametrize("nodes", [NUMBERED, None])
def test_a_count_of_lanes_or_links_is_no_end(read, nodes):
    roads = "arc,u,v,minutes,lanes\n" + "".join(
        f"{n},{n % 6 + 1},{(n + 1) % 6 + 1},{n + 3},2\n" for n in range(1, 7)
    )
    assert cells(read(nodes=nodes, flows=None, times=roads).problem, "times")["23"] == 4


def test_a_table_that_holds_flows_is_not_dropped_without_a_question(folder):
    path = folder(flows=None, export="Client,Agent,Office,Tonnes\nP,Q,R,5\nS,T,U,7\n")
    assert answered([path], "Leave the table out").problem.flows.sum() == 0


def test_a_failed_lookup_is_no_node(read):
    with pytest.raises(InputError, match=r"row 3, column 2 \(B\): '#N/A' is a spreadsheet's error"):
        read(nodes=None, flows=None, times="from,to,time\nA,B,1\nB,#N/A,2\n")


def test_the_flow_within_a_node_is_kept_for_local_flows(read):
    for text in ("from,to,flow\nA,A,4\nA,B,1\n", ",A,B\nA,4,1\nB,0,0\n"):
        project = read(flows=text)
        assert project.problem.flows.sum() == 1
        assert project.problem.with_parameters(local_flows=True).flows[0, 0] == 4
        assert "flow of 4 stays within its own node" in project.notes


@pytest.mark.parametrize("header", ["trucks,drive_time,pallets", "trips,total_hours,remark"])
def test_the_time_of_all_trips_is_a_question_whatever_they_are_called(folder, header):
    text = f"from,to,{header}\nA,B,10,70,5\nB,C,20,120,7\nC,D,5,30,9\n"
    assert answered([folder(flows=None, times=None, routes=text)], "A total").problem.times[0, 1] == 7


@pytest.mark.parametrize("header", ["trips,total_hours,tonnes", "trips,total_hours,remark"])
def test_trips_may_be_both_the_flows_and_the_departures(folder, header):
    text = f"from,to,{header}\nA,B,10,70,5\nB,C,20,120,7\nC,D,5,30,9\n"
    found = endings([folder(flows=None, times=None, routes=text)])
    assert all(isinstance(ending, Project) for ending in found)
    assert (35, 7) in [(ending.problem.flows.sum(), ending.problem.times[0, 1]) for ending in found]


def test_long_numbers_under_parcel_are_a_question(folder):
    path = folder(flows="from,to,parcel\nA,B,734001\nB,C,120977\nC,D,558213\n")
    assert answered([path], "Count").problem.flows.sum() == 3


def test_trips_that_are_the_demand_do_not_divide_their_times(read):
    text = "from,to,trips,hours\nA,B,10,70\nB,C,20,120\nC,D,5,30\n"
    assert read(flows=None, times=None, routes=text).problem.times[0, 1] == 70


def test_the_time_of_one_trip_beside_its_flights_is_no_question(read):
    text = "from,to,passengers,flights,time\nA,B,90,7,1.5\nB,C,50,2,2\nC,D,70,14,1.25\n"
    assert read(flows=None, times=None, routes=text).problem.times[0, 1] == 1.5


@pytest.mark.parametrize(
    "header",
    [
        "from,from_lat,from_lng,to,to_lat,to_lng,tons",
        "City A,Lat1,Lon1,City B,Lat2,Lon2,tons",
        "OriginName,OriginLatitude,OriginLongitude,DestName,DestLatitude,DestLongitude,tons",
    ],
)
def test_a_list_may_carry_the_coordinates_of_both_ends(read, header):
    problem = read(nodes=None, times=None, flows=f"{header}\nP,50,7,Q,52,9,5\nQ,52,9,R,48,10,7\n").problem
    assert (problem.ids, problem.space) == (("P", "Q", "R"), "geographic")
    assert problem.positions.tolist() == [[7, 50], [9, 52], [10, 48]]
    assert cells(problem, "flows") == {"PQ": 5, "QR": 7}


def test_ends_without_names_are_known_by_their_positions(read):
    problem = read(
        nodes=None, times=None, flows="x1,y1,x2,y2,flow\n5,5,0,0,3\n0,0,9,1,4\n9,1,5,5,2\n"
    ).problem
    assert (problem.positions.tolist(), cells(problem, "flows")) == (
        [[5, 5], [0, 0], [9, 1]],
        {"12": 3, "23": 4, "31": 2},
    )


MASTER = "id,name,iata_code,lat,lon\n1,Aa,AAA,50,7\n2,Bb,BBB,51,8\n3,Cc,,52,9\n3,Dd,,?,\n5,Ee,EEE,53,9\n"


def test_a_master_list_is_keyed_by_the_code_that_the_flows_use_and_may_be_faulty_elsewhere(folder):
    path = folder(nodes=MASTER, times=None, flows="from,to,flow\nAAA,EEE,5\nEEE,BBB,1\n")
    problem = answered([path], "3 nodes in use").problem
    assert (problem.ids, problem.names) == (("AAA", "BBB", "EEE"), ("Aa", "Bb", "Ee"))


@pytest.mark.parametrize(
    "roads", ["from,to,time\nA,B,1\nB,C,2\nC,D,4\n", ",A,B,C,D\nA,0,1,,\nB,1,0,2,\nC,,2,0,4\nD,,,4,0\n"]
)
def test_roads_may_pass_the_places_that_are_not_kept(read, roads):
    problem = read({"keep": "used", "gaps": "roads"}, flows="from,to,flow\nA,D,5\n", times=roads).problem
    assert (problem.ids, problem.times.tolist()) == (("A", "D"), [[0, 7], [7, 0]])


def test_a_count_in_a_refusal_is_one_of_nodes(read):
    rows = "".join(f"n{n % 10},{n % 10},0\n" for n in range(5000))
    with pytest.raises(InputError, match="'n0' is a duplicate"):
        read(nodes="id,x,y\n" + rows, flows=None, times=None)
    with pytest.raises(InputError, match="it is no matrix, as it has 5,000 rows"):
        read(nodes=None, flows=None, times="1.5,2.5\n" * 5000)


def test_two_nodes_at_one_place_are_no_question_but_a_zero_elsewhere_is(folder, read):
    same = ",A,B,C,D\nA,0,0,9,7\nB,0,0,9,7\nC,9,9,0,4\nD,7,7,4,0\n"
    assert read(times=same).problem.times[0, 1] == 0
    path = folder(times=same.replace("4", "0").replace("D,7,7", "D,1,1").replace("9,7", "9,1"))
    assert [np.round(end.problem.times[2, 3]) for end in endings([path]) if isinstance(end, Project)] == [
        10,
        44,
        0,
    ]
    with pytest.raises(Ambiguity, match="from 'Córdoba' to 'Düren' is 0"):
        answered([path])


@pytest.mark.parametrize("mark", ["NULL", "\\N", "n/a", "NaN", "inf"])
def test_the_marks_for_no_value_are_missing_roads(read, mark):
    times = f",A,B,C,D\nA,0,1,{mark},{mark}\nB,1,0,2,{mark}\nC,{mark},2,0,4\nD,{mark},{mark},4,0\n"
    assert read({"gaps": "roads"}, times=times).problem.times[0, 3] == 7


def test_an_end_without_coordinates_is_named(read):
    with pytest.raises(InputError, match="none for 'Q'"):
        read(nodes=None, times=None, flows="from,to,x1,y1,x2,y2,flow\nP,Q,0,0,,,3\n")
