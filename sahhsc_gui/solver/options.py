"""How to solve. The class is the model's, since a project holds one."""

from sahhsc_gui.model.options import ENGINES, METHODS, Engine, Method, Options

__all__ = ["ENGINES", "METHODS", "Engine", "Method", "Options"]
