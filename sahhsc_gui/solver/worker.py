"""A solver child process: it runs the tasks that arrive on its input, until the input ends."""

import os
import pickle
import signal
import sys
import traceback
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any, NoReturn

from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.options import Options
from sahhsc_gui.solver.workers import ABANDON, SolverError


@dataclass(frozen=True, eq=False)
class Context:
    """What all tasks of one solve share."""

    problem: Problem
    options: Options
    abandoned: Event = field(default_factory=Event)
    """The solve is over. A task may end at once, by any error."""


def _listen(inbox: SimpleQueue[Any]) -> NoReturn:
    # The engines release the interpreter lock, so this thread ends the process even in mid-solve.
    try:
        with os.fdopen(0, "rb") as pipe:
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
    replies = os.fdopen(os.dup(1), "wb")
    # CBC writes to file descriptor 1 whatever its verbosity.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    inbox: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=(inbox,), daemon=True).start()
    while True:
        context, ticket, task, arguments = inbox.get()
        pickle.dump((ticket, _run(context, task, arguments)), replies)
        replies.flush()


def _run(context: Context, task: str, arguments: tuple[Any, ...]) -> Any:
    module, function = task.split(":")
    try:
        return getattr(import_module(f"sahhsc_gui.solver.{module}"), function)(context, *arguments)
    except SolverError as error:
        return error
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return SolverError(f"The solver failed: {type(error).__name__}: {error} ({place}).")
