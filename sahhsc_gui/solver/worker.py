"""A solver child process: it runs the tasks that arrive on a pipe, until the pipe closes.

The pipe is not standard input. On Windows, loading CBC waits for any pending read of that.
"""

import os
import pickle
import signal
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any, NoReturn

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem

PIPE_VARIABLE = "SAHHSC_TASK_PIPE"
"""The environment variable that names the pipe: a file descriptor, or a handle on Windows."""
ABANDON = "abandon"


class SolverError(RuntimeError):
    """The solver crashed, or its library does not load."""


@dataclass(frozen=True, eq=False)
class Context:
    """What all tasks of one solve share."""

    problem: Problem
    options: Options
    abandoned: Event = field(default_factory=Event)
    """The solve is over. A task may end at once, by any error."""

    def seed(self, turn: int) -> int:
        return (self.options.seed * 1_000_003 + turn) % 2**31


class Notice(Enum):
    """What a task tells the parent while it runs. It holds until the task ends."""

    COMPILING = auto()


_listeners: list[Callable[[Notice], None]] = []


def notify(notice: Notice) -> None:
    """Outside a solver process, nobody listens."""
    for listener in _listeners:
        listener(notice)


def _task_pipe() -> int:
    number = int(os.environ.pop(PIPE_VARIABLE))
    if sys.platform == "win32":
        import msvcrt

        return msvcrt.open_osfhandle(number, os.O_RDONLY)
    return number


def _listen(inbox: SimpleQueue[Any]) -> NoReturn:
    # The engines release the interpreter lock, so this thread ends the process even in mid-solve.
    try:
        with os.fdopen(_task_pipe(), "rb") as pipe:
            context = Context(*pickle.load(pipe))
            while True:
                message = pickle.load(pipe)
                if message == ABANDON:
                    context.abandoned.set()
                elif isinstance(message[0], Problem):
                    context = Context(*message)
                else:
                    inbox.put((context, *message))
    finally:
        os._exit(0)


def serve() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # python-mip would prefer an installed highspy, whose newer versions lack the C interface.
    sys.modules["highspy"] = None  # type: ignore[assignment]
    # Numba would load an installed SciPy, which is slow, and no kernel needs it.
    sys.modules["scipy"] = None  # type: ignore[assignment]
    replies = os.fdopen(os.dup(1), "wb")
    # CBC writes to file descriptor 1 whatever its verbosity.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    inbox: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=(inbox,), daemon=True).start()

    def send(message: Any) -> None:
        pickle.dump(message, replies)
        replies.flush()

    _listeners.append(send)
    while True:
        context, ticket, call = inbox.get()
        send((ticket, _run(context, call)))


def _run(context: Context, call: bytes) -> Any:
    try:
        # Unpickled only here, so that a module that fails to load is reported like any other failure.
        task, arguments, keywords = pickle.loads(call)
        return task(context, *arguments, **keywords)
    except SolverError as error:
        return error
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return SolverError(f"The solver failed: {type(error).__name__}: {error} ({place}).")
