import subprocess
import sys

import pytest

from sahhsc_gui import solve
from sahhsc_gui.exports import export

# In a process of its own, as CBC writes to the console and may crash.
READ_AND_SOLVE = """
import sys, mip
model = mip.Model(solver_name="CBC")
model.verbose = 0
model.read(sys.argv[1])
print("\\nresult", model.optimize().name, model.objective_value)
"""


@pytest.mark.parametrize(
    ("suffix", "method", "rule", "deadline"),
    [
        ("lp", "auto", "arrival", 45),
        ("mps", "auto", "radius", 45),
        ("lp", "paper", "radius", 45),
        ("mps", "paper", "radius", 60),
    ],
)
def test_a_model_read_back_has_the_same_optimum(tmp_path, awkward, suffix, method, rule, deadline):
    problem = awkward.problem.with_parameters(rule=rule, deadline=deadline, lambda2=1.05)
    target = tmp_path / f"model.{suffix}"
    export(awkward.with_problem(problem), target, method=method)
    run = subprocess.run(
        [sys.executable, "-c", READ_AND_SOLVE, target], capture_output=True, text=True, timeout=120
    )
    status, cost = run.stdout.split("\nresult")[1].split()[:2]
    assert (status, float(cost)) == ("OPTIMAL", pytest.approx(solve(problem, threads=1).cost))
