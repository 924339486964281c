"""The `sahhsc` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.solver.workers import WORKER_FLAG, SolverError
from sahhsc_gui.version import __version__

# Each module has `configure(parser)` and `run(arguments)`, and is imported only when it is used.
COMMANDS = {
    "solve": ("solve", "find the cheapest network"),
    "import": ("import_", "make a project without solving"),
    "check": ("check", "evaluate a project's stored network, without a solver"),
    "export": ("export", "write a map, report, workbook or model"),
    "explain": ("explain", "say why there is no network, and what would give one"),
    "fastest": ("fastest", "find the smallest deadline that has a network"),
    "staircase": ("staircase", "find the cost of every deadline"),
    "sweep": ("sweep", "solve for lists of parameter values"),
    "outages": ("outages", "say what the loss of each hub does to the stored network"),
    "tradeoff": ("tradeoff", "find the networks from the cheapest to the cleanest"),
    "compare": ("compare", "compare two scenarios of a project"),
    "roads": ("roads", "fill times and distances from a routing server"),
    "reproduce": ("reproduce", "solve the paper's Table 1, or the classic problems"),
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words == [WORKER_FLAG]:
        return int(import_module("sahhsc_gui.solver.worker").serve())
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Greek letters and node names must not fail on a console with a legacy code page.
            stream.reconfigure(errors="replace")
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        module, description = COMMANDS[name]
        parser = argparse.ArgumentParser(prog=f"sahhsc {name}", description=description)
    else:
        module, parser = "window", _top_parser()
    command = import_module(f"sahhsc_gui.cli.{module}")
    command.configure(parser)
    try:
        return int(command.run(parser.parse_intermixed_args(words)))
    except InputError as error:
        print(f"sahhsc: {error}", file=sys.stderr)
        return 2
    except SolverError as error:
        print(f"sahhsc: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def launch() -> int:
    """For menus and double clicks. There is no console, so the window opens the files and shows any error."""
    words = sys.argv[1:]
    if words == [WORKER_FLAG] or (words and words[0] in COMMANDS):
        return main(words)
    return int(import_module("sahhsc_gui.cli.window").launch(words, _top_parser()))


def _top_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  {name:<11}{text}" for name, (_, text) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="sahhsc",
        usage="sahhsc [INPUT...] [options]\n       sahhsc COMMAND ...",
        description=f"Hub Designer. Without a command it opens the window.\n\ncommands:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"Hub Designer {__version__}")
    return parser
