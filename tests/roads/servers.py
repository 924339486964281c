"""A real OSRM server for what works, and a stand-in on loopback for what goes wrong."""

import json
import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from sahhsc_gui import Problem
from sahhsc_gui.model.parameters import Units
from sahhsc_gui.roads import server

HELSINKI = {"Kamppi": (24.9370, 60.1680), "Esplanadi": (24.9480, 60.1678), "Park": (24.9440, 60.1665)}


def helsinki(places=HELSINKI, units=("h", "km")):
    ids, flows = tuple(map(str, range(len(places)))), np.ones((len(places),) * 2)
    positions = list(places.values())
    return Problem(ids, positions, "geographic", tuple(places), {"flows": flows}, units=Units(*units))


@pytest.fixture
def osrm():
    if address := os.environ.get("SAHHSC_OSRM"):
        return address
    message = "no OSRM server is running; run the tests through .ci/osrm"
    if os.environ.get("SAHHSC_REQUIRE_OSRM"):
        pytest.fail(message)
    pytest.skip(message)


def table(rows, columns, value=60.0, **others):
    cells = [[value] * columns for _ in range(rows)]
    return {"code": "Ok", "durations": cells, "distances": cells, **others}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        shape = [len(query[name][0].split(";")) for name in ("sources", "destinations")]
        self.server.requests.append(shape)
        answer = self.server.answer(*shape)
        if answer is None:
            self.server.released.wait()
            return
        status, body, headers = answer if isinstance(answer, tuple) else (200, answer, {})
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def faulty(monkeypatch):
    """Its `answer(rows, columns)` gives a body, (status, body, headers), or None to say nothing."""
    monkeypatch.setattr(server, "RETRY_PAUSES", (0.0, 0.0))
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.address, mock.requests = f"http://127.0.0.1:{mock.server_port}", []
        mock.answer, mock.released = lambda *_: None, threading.Event()
        thread = threading.Thread(target=mock.serve_forever, args=(0.01,))
        thread.start()
        yield mock
        mock.released.set()
        mock.shutdown()
        thread.join()
