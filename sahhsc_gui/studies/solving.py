"""A solve that, if there is no network, also says why."""

from dataclasses import replace
from typing import Any

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.supervisor import tidied
from sahhsc_gui.solver.workers import Workers
from sahhsc_gui.studies.diagnosis import with_causes
from sahhsc_gui.studies.series import Series


def solve_explained(
    problem: Problem,
    options: Options,
    *,
    stop: Stop | None = None,
    workers: Workers | None = None,
    **how: Any,
) -> Result:
    """`how` is as for `supervisor.search`. `Result.seconds` leaves out the search for causes."""
    with Series(options, stop, workers) as series:
        result = series.solve(problem, **how)
        series.options = replace(options, method="auto")
        result = with_causes(series, result)
    return tidied(result)
