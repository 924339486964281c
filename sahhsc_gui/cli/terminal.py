"""Output for people: results on stdout, progress on stderr. Users' text is never markup."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from sahhsc_gui.exports.text import one_line


def say(text: str, style: str = "") -> None:
    Console(highlight=False, soft_wrap=True).print(Text(one_line(text), style))


def print_json(value: Any) -> None:
    print(json.dumps(value, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """Columns but those in `left` align to the right. A table without rows is left out."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for position, title in enumerate(header):
        table.add_column(
            Text(one_line(title)), justify="left" if position in left else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(one_line(cell)) for cell in row))
    if table.row_count:
        Console(highlight=False, width=None if sys.stdout.isatty() else 160).print(table, "")


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """One line that is rewritten on a terminal; elsewhere a line for each change."""
    console, last = Console(stderr=True, highlight=False), ""
    if console.is_terminal:
        with console.status("Starting") as status:
            yield lambda text: status.update(Text(one_line(text)))
        return

    def show(text: str) -> None:
        nonlocal last
        if text != last:
            print(one_line(last := text), file=sys.stderr)

    yield show


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl+C sets the event, so that the command ends with what it has. A second one ends it at once."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
