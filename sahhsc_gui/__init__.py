"""Hub Designer's Python API. Importing it loads neither Qt nor a solver library."""

from sahhsc_gui.api import load, save, solve
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.solver.result import Result
from sahhsc_gui.version import __version__

__all__ = [
    "Evaluation",
    "InputError",
    "Network",
    "Parameters",
    "Problem",
    "Project",
    "Result",
    "__version__",
    "evaluate",
    "load",
    "save",
    "solve",
]
