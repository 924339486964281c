import socket
import threading

import pytest

from sahhsc_gui import InputError, Problem
from sahhsc_gui.roads.server import RoadError, StoppedError, server_address
from sahhsc_gui.roads.times import RoadOptions, fetch_roads
from tests.roads.servers import helsinki, table


def fetch(address, stop=None, **options):
    return fetch_roads(helsinki(), RoadOptions(address, **options), stop=stop)


def with_gaps(*pairs):
    answer = table(3, 3)
    for start, end in pairs:
        answer["durations"][start][end] = None
    return answer


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"<html>Welcome</html>", "does not answer as OSRM does"),
        (b'{"code": "\xff"}', "does not answer as OSRM does"),
        ([1, 2], "does not answer as OSRM does"),
        (table(3, 3, "soon"), "does not answer as OSRM does"),
        ((403, b"", {}), r"refuses the request \(HTTP 403\)"),
        ((400, {"code": "InvalidQuery", "message": "Bad."}, {}), r"\(InvalidQuery: Bad\)"),
        (
            (400, {"code": "NoSegment", "message": "None for coordinate 1"}, {}),
            "no road within 2 km of Esplanadi",
        ),
        ((400, {"code": "NoTable"}, {}), "no route between Kamppi and 2 nodes"),
        ((400, {"code": "TooBig"}, {}), "even one pair"),
        ((429, b"", {"Retry-After": "3600"}), "too busy.*3,600 s"),
        (table(2, 3), "times of the wrong size"),
        (table(3, 3, -500), "times that cannot be true"),
        (table(3, 3, distances=None), "without distances"),
        (with_gaps((0, 2)), "no route from Kamppi to Park"),
        (
            with_gaps((0, 2), (1, 2), (2, 0), (2, 1)),
            r"no route between Park and 2 nodes \(Kamppi and Esplanadi\)\.",
        ),
    ],
)
def test_each_fault_is_named(faulty, answer, message):
    faulty.answer = lambda *_: answer
    with pytest.raises(RoadError, match=message):
        fetch(faulty.address)


def test_a_redirection_is_not_followed(faulty):
    faulty.answer = lambda *_: (302, b"", {"Location": f"{faulty.address}/x?sources=0&destinations=0"})
    with pytest.raises(RoadError, match="points on to"):
        fetch(faulty.address)
    assert len(faulty.requests) == 1


def test_a_failing_server_is_asked_three_times(faulty):
    faulty.answer = lambda *shape: table(*shape) if len(faulty.requests) == 3 else (503, b"", {})
    assert fetch(faulty.address).seconds[0, 1] == 60
    with pytest.raises(RoadError, match=r"too busy \(HTTP 503\), in 3 attempts"):
        fetch(faulty.address)
    assert len(faulty.requests) == 6


@pytest.mark.usefixtures("faulty")
def test_a_server_that_is_down_is_named():
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(RoadError, match=f"{address} cannot be reached"):
            fetch(address)


def test_a_silent_server_times_out(faulty):
    with pytest.raises(RoadError, match=r"no answer within 0\.1 s"):
        fetch(faulty.address, timeout=0.1)


def test_stop_ends_a_request_that_hangs(faulty):
    stop = threading.Event()
    faulty.answer = lambda *_: stop.set()
    with pytest.raises(StoppedError):
        fetch(faulty.address, stop, timeout=3600)


def test_a_server_on_this_machine_is_not_asked_through_a_proxy(faulty, monkeypatch):
    faulty.answer = table
    with socket.socket() as proxy:
        proxy.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.getsockname()[1]}")
        monkeypatch.setenv("no_proxy", "")
        assert fetch(faulty.address).metres[1, 0] == 60


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (Problem(("a", "b"), [(0, 0), (1, 1)]), {}, "latitude and a longitude"),
        (helsinki(units=("shifts", "km")), {}, "cannot be given in “shifts”"),
        (helsinki(), {"factor": 0}, "time factor"),
        (helsinki(), {"radius": float("nan")}, "way to a road"),
        (helsinki(), {"timeout": float("nan")}, "time-out"),
    ],
)
def test_bad_input_sends_nothing(faulty, problem, options, message):
    with pytest.raises(InputError, match=message):
        fetch_roads(problem, RoadOptions(faulty.address, **options))
    assert not faulty.requests


def test_addresses_are_tidied_or_refused():
    assert server_address(" localhost:5000/ ") == "http://localhost:5000"
    assert server_address("https://localhost/car/route/v1/driving/1,2;3,4?a=b") == "https://localhost/car"
    for text in ("", "ftp://localhost", "localhost:port", "http://me:secret@localhost", "local host"):
        with pytest.raises(InputError, match="It looks like"):
            server_address(text)
