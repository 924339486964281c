import subprocess
import sys

import pytest

from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.search.running import head_start
from tests.solver.whole_numbers import whole_problem


@pytest.mark.parametrize("seed", range(4))
def test_the_network_is_the_same_wherever_the_tasks_run(seed, workers, monkeypatch):
    problem, options = whole_problem(seed, 16).with_parameters(lambda2=4.0), Options(time_limit=300)
    here = supervisor.search(problem, options, workers=workers)
    monkeypatch.setattr(head_start, "_WORK", 0)
    there = supervisor.search(problem, options, workers=workers)
    assert here.status in ("optimal", "infeasible")
    assert (here.status, here.network) == (there.status, there.network)


def test_a_task_that_needs_the_engine_goes_to_a_child():
    script = (
        "import sys, sahhsc_gui as s; from sahhsc_gui.solver.search.dividing import hub_step;"
        "hub_step._LISTED = 0; r = s.solve(s.load('example:tutorial').problem);"
        "print(r.status, 'mip' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "optimal False"
