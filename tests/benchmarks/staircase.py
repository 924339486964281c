"""Times the whole staircase of example:iran under each rule.

python -m tests.benchmarks.staircase
"""

import time

import sahhsc_gui

if __name__ == "__main__":
    problem = sahhsc_gui.load("example:iran").problem
    for rule in ("arrival", "radius"):
        started = time.monotonic()
        found = sahhsc_gui.staircase(problem.with_parameters(rule=rule), time_limit=60)
        print(f"{rule}: {len(found.steps)} steps, proven: {found.proven}, {time.monotonic() - started:.1f} s")
