"""The formulations' tasks. The parent imports this module, so only a running task loads python-mip."""

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.worker import Context


def solve_whole(context: Context, name: str, seconds: float) -> tuple[Network | None, float]:
    from sahhsc_gui.solver.formulations import solving

    return solving.solve_whole(context, name, seconds)


def least_overload(context: Context, seconds: float) -> tuple[Network | None, bool]:
    from sahhsc_gui.solver.formulations import solving

    return solving.least_overload(context, seconds)


def write_whole(context: Context, name: str, path: str) -> None:
    from sahhsc_gui.solver.formulations import solving

    solving.write_whole(context, name, path)
