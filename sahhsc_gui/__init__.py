"""Hub Designer's Python API. Importing it loads neither Qt nor a solver library."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.solver.result import Result
from sahhsc_gui.version import __version__

if TYPE_CHECKING:
    from sahhsc_gui.api import compare, explain, fastest, load, save, solve, staircase, sweep

__all__ = [
    "Evaluation",
    "InputError",
    "Network",
    "Parameters",
    "Problem",
    "Project",
    "Result",
    "__version__",
    "compare",
    "evaluate",
    "explain",
    "fastest",
    "load",
    "save",
    "solve",
    "staircase",
    "sweep",
]


def __getattr__(name: str) -> Any:
    # Every solver process imports this package, and must not wait for the importers and studies.
    if name in __all__:
        return getattr(import_module("sahhsc_gui.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
