"""Asking a server over HTTP: patiently, politely, and never anyone but the server that was named."""

import contextlib
import ipaddress
import re
import time
from concurrent.futures import Future, wait
from dataclasses import dataclass
from http.client import HTTPException
from threading import Event, Thread
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount
from sahhsc_gui.version import __version__

DEFAULT_TIMEOUT = 30.0
RETRY_PAUSES = (0.5, 2.0)
"""Seconds before each new attempt, unless the server asks for longer."""
_LONGEST_PAUSE = 60.0
_PUBLIC_SERVERS = ("router.project-osrm.org", "routing.openstreetmap.de")
_PUBLIC_PAUSE = 1.0
"""Their terms allow one request a second."""
_LARGEST_ANSWER = 20 * 2**20
_POLL_SECONDS = 0.05


class RoadError(InputError):
    """The server, or its map, cannot give what was asked for."""


class StoppedError(RoadError):
    def __init__(self) -> None:
        super().__init__("Stopped before all road times had come.")


@dataclass(frozen=True)
class Answer:
    status: int
    body: bytes
    retry_after: str = ""
    location: str = ""


def server_address(text: str) -> str:
    """'localhost:5000' as 'http://localhost:5000'. A whole request's address is cut back to its server's."""
    text = text.strip()
    address = re.sub(r"/(?:route|table|nearest)/v1(?:/.*)?$", "", text if "://" in text else f"http://{text}")
    with contextlib.suppress(ValueError):
        parts = urlsplit(address)
        plain = not (parts.query or parts.fragment or parts.username) and re.fullmatch(r"[!-~]+", address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and plain:
            return address.rstrip("/")
    what = f"“{text[:80]}” is no server's address." if text else "Name a routing server."
    raise InputError(f"{what} It looks like http://localhost:5000, without a password or a query.")


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *_: Any) -> None:
        return None


def _is_this_machine(host: str) -> bool:
    with contextlib.suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


class Server:
    def __init__(self, address: str, timeout: float = DEFAULT_TIMEOUT, stop: Event | None = None) -> None:
        if not 0 < timeout <= 86_400:
            raise InputError(f"The time-out must lie above 0 and within a day, not at {timeout:g} s.")
        self.address, self._timeout, self._stop = server_address(address), timeout, stop or Event()
        host = urlsplit(self.address).hostname or ""
        # A proxy would carry the positions off a machine that has its own server.
        self._opener = build_opener(_NoRedirects, ProxyHandler({} if _is_this_machine(host) else None))
        self._pause = _PUBLIC_PAUSE if host in _PUBLIC_SERVERS else 0.0

    def fault(self, what: str) -> RoadError:
        return RoadError(f"The server at {self.address} {what}.")

    def get(self, path: str) -> Answer:
        """Tries again while the server cannot be reached, is busy or fails."""
        pause = self._pause
        for next_pause in (*RETRY_PAUSES, 0.0):
            if self._stop.wait(pause):
                raise StoppedError
            pause = max(self._pause, next_pause)
            try:
                answer = self._attempt(path)
            except (OSError, HTTPException, UnicodeError) as error:
                trouble = self._describe(error)
                continue
            if 300 <= answer.status < 400:
                raise self.fault(
                    f"points on to {answer.location[:60] or 'another'}. Name that one if you trust it"
                )
            if answer.status != 429 and answer.status < 500:
                return answer
            trouble = "is too busy" if answer.status in (429, 503) else "failed"
            trouble += f" (HTTP {answer.status})"
            if answer.retry_after.isdecimal():
                pause = max(pause, float(answer.retry_after))
                if pause > _LONGEST_PAUSE:
                    raise self.fault(f"{trouble}, and asks for a wait of {amount(pause, 's')}")
        raise self.fault(f"{trouble}, in {len(RETRY_PAUSES) + 1} attempts")

    def _describe(self, error: Exception) -> str:
        cause = error.reason if isinstance(error, URLError) else error
        if isinstance(cause, TimeoutError):
            return f"gave no answer within {amount(self._timeout, 's')}"
        if isinstance(cause, HTTPException):
            return "broke off, or does not speak HTTP"
        return f"cannot be reached ({getattr(cause, 'strerror', None) or cause})"

    def _attempt(self, path: str) -> Answer:
        """In a thread of its own, since neither a name lookup nor a read can be interrupted."""
        outcome: Future[Answer] = Future()

        def work() -> None:
            try:
                outcome.set_result(self._request(path))
            except Exception as error:
                outcome.set_exception(error)

        Thread(target=work, daemon=True).start()
        deadline = time.monotonic() + self._timeout
        while not wait([outcome], _POLL_SECONDS).done:
            if self._stop.is_set():
                raise StoppedError
            if time.monotonic() > deadline:
                raise TimeoutError
        return outcome.result()

    def _request(self, path: str) -> Answer:
        request = Request(self.address + path, headers={"User-Agent": f"HubDesigner/{__version__}"})
        try:
            response = self._opener.open(request, timeout=self._timeout)
        except HTTPError as error:
            response = error
        with response:
            header = response.headers.get
            body = response.read(_LARGEST_ANSWER)
            return Answer(response.status, body, header("Retry-After", ""), header("Location", ""))
