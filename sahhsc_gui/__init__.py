"""Hub Designer's Python API. Importing it loads neither Qt nor a solver library."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters, classic_changes
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.solver.result import Result
from sahhsc_gui.version import __version__

if TYPE_CHECKING:
    from sahhsc_gui.api import (
        compare,
        explain,
        fastest,
        hub_counts,
        load,
        outages,
        road_times,
        save,
        solve,
        staircase,
        sweep,
        tradeoff,
    )

__all__ = [
    "Count",
    "Evaluation",
    "InputError",
    "Network",
    "Options",
    "Parameters",
    "Problem",
    "Project",
    "Recovery",
    "Result",
    "Saving",
    "__version__",
    "classic_changes",
    "compare",
    "evaluate",
    "explain",
    "fastest",
    "hub_counts",
    "load",
    "outages",
    "road_times",
    "save",
    "solve",
    "staircase",
    "sweep",
    "tradeoff",
]


def __getattr__(name: str) -> Any:
    # Every solver process imports this package, and must not wait for the importers and studies.
    if name in __all__:
        return getattr(import_module("sahhsc_gui.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
