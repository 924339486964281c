"""The solver's child processes, seen from the parent.

They are plain subprocesses on pipes. So a script needs no `__main__` guard, a solve can run inside
a daemonic worker, and a child sees its pipe close, and exits, however the parent ends.
"""

import os
import pickle
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Concatenate, ParamSpec, Self

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.worker import ABANDON, PIPE_VARIABLE, Context, Notice
from sahhsc_gui.solver.worker import SolverError as SolverError

WORKER_FLAG = "--solver-worker"
_GRACE_SECONDS = 0.3
"""How long a task of an earlier solve may hold a process up: about the time to start a new one."""

_ENVIRONMENT = {
    # One core each: the parallelism is ours, and the same sums must give the same bits.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    # Only Numba would load that library, and the kernels run without it.
    "NUMBA_DISABLE_INTEL_SVML": "1",
}

_Arguments = ParamSpec("_Arguments")


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, WORKER_FLAG]
    home = str(Path(__file__).resolve().parents[2])
    code = (
        "import sys; sys.argv[1] in sys.path or sys.path.insert(0, sys.argv[1]);"
        "from sahhsc_gui.solver.worker import serve; serve()"
    )
    return [sys.executable, "-P", "-c", code, home]


def _pipe() -> tuple[int, int]:
    """Its ends are above the standard streams, which are free in a program that was started without them."""
    reading, writing = os.pipe()
    if reading > 2:
        return reading, writing
    try:
        return _pipe()
    finally:
        os.close(reading)
        os.close(writing)


def _start(pipe: int) -> "subprocess.Popen[bytes]":
    """Start a child that inherits this end of a pipe, and no other child's."""
    inherited: dict[str, Any]
    if sys.platform == "win32":
        import msvcrt

        pipe = msvcrt.get_osfhandle(pipe)
        os.set_handle_inheritable(pipe, True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [pipe]})
        inherited = {"startupinfo": startup, "creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        inherited = {"pass_fds": [pipe]}
    return subprocess.Popen(
        _command(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **_ENVIRONMENT, PIPE_VARIABLE: str(pipe)},
        **inherited,
    )


class _Child:
    def __init__(self, replies: "SimpleQueue[tuple[_Child, Any]]") -> None:
        self.busy = False
        self.notice: Notice | None = None
        self.outbox: SimpleQueue[Any] = SimpleQueue()
        reading, self._writing = _pipe()
        try:
            self.process = _start(reading)
        except OSError:
            os.close(self._writing)
            raise
        finally:
            os.close(reading)
        # Pipes block, and the supervisor must not: it has to notice Stop.
        self._threads = [
            Thread(target=self._write, daemon=True),
            Thread(target=self._read, args=(replies,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    @property
    def is_held_up(self) -> bool:
        return self.busy and self.notice is None

    def _write(self) -> None:
        with suppress(OSError), os.fdopen(self._writing, "wb") as pipe:
            while (message := self.outbox.get()) is not None:
                pickle.dump(message, pipe)
                pipe.flush()

    def _read(self, replies: "SimpleQueue[tuple[_Child, Any]]") -> None:
        assert self.process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError), self.process.stdout as pipe:
            while True:
                replies.put((self, pickle.load(pipe)))
        replies.put((self, None))

    def end(self) -> None:
        self.outbox.put(None)
        self.process.kill()
        self.process.wait()
        for thread in self._threads:
            thread.join()


class Workers:
    """A pool that runs tasks on one problem at a time. Several solves in a row can share it."""

    def __init__(self) -> None:
        self._children: list[_Child] = []
        self._replies: SimpleQueue[tuple[_Child, Any]] = SimpleQueue()
        self._waiting: deque[tuple[int, bytes]] = deque()
        self._tickets = self._last_abandoned = 0

    @property
    def compiling(self) -> bool:
        return any(child.notice is Notice.COMPILING for child in self._children)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._end(self._children)

    def _end(self, children: list[_Child]) -> None:
        self._children = [child for child in self._children if child not in children]
        for child in children:
            child.end()

    def begin(self, problem: Problem, options: Options, count: int) -> None:
        """Drop all earlier tasks, and have `count` processes ready for this problem.

        A process that is compiling its loops is spared, as a new one would start that again.
        """
        self._waiting.clear()
        self._last_abandoned = self._tickets
        for child in self._children:
            child.outbox.put(ABANDON)
        until = time.monotonic() + _GRACE_SECONDS
        while any(child.is_held_up for child in self._children) and (left := until - time.monotonic()) > 0:
            with suppress(SolverError):
                self.receive(left)
        stale = [child for child in self._children if child.is_held_up or child.process.poll() is not None]
        self._end([*stale, *(child for child in self._children[count:] if child not in stale)])
        try:
            while len(self._children) < count:
                self._children.append(_Child(self._replies))
        except OSError as error:
            raise SolverError(f"The solver process could not be started: {error}.") from error
        for child in self._children:
            child.outbox.put((problem, options))

    def submit(
        self,
        task: Callable[Concatenate[Context, _Arguments], object],
        /,
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> int:
        """Queue a module's function, which gets the context and then the arguments. Returns its ticket.

        The caller has imported that module, so it must load python-mip or a kernel only inside the function.
        """
        self._tickets += 1
        self._waiting.append((self._tickets, pickle.dumps((task, arguments, keywords))))
        self._dispatch()
        return self._tickets

    def _dispatch(self) -> None:
        for child in self._children:
            if self._waiting and not child.busy:
                child.busy = True
                child.outbox.put(self._waiting.popleft())

    def receive(self, timeout: float) -> tuple[int, Any] | None:
        """The ticket and value of a finished task, if one comes in time."""
        try:
            child, reply = self._replies.get(timeout=timeout)
        except Empty:
            return None
        if child not in self._children:
            return None
        if reply is None:
            self._end([child])
            raise SolverError(f"The solver process ended unexpectedly (code {child.process.returncode}).")
        if isinstance(reply, Notice):
            child.notice = reply
            return None
        child.busy, child.notice = False, None
        self._dispatch()
        ticket, value = reply
        if ticket <= self._last_abandoned:
            return None
        if isinstance(value, SolverError):
            raise value
        return ticket, value
