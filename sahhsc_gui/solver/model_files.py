"""The whole problem as an LP or MPS file, for other solvers."""

import tempfile
from contextlib import nullcontext
from pathlib import Path

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.options import Method, Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.formulations import tasks
from sahhsc_gui.solver.formulations.size import check_compact_size, check_paper
from sahhsc_gui.solver.workers import SolverError, Workers

# CBC would take the short names that HiGHS gives to these sections for variables.
_LP_SECTIONS = {"bin\n": "binaries\n", "gen\n": "generals\n", "semi\n": ""}
_LAST_LINES = ([b"end"], [b"ENDATA"])


def write_model(
    problem: Problem, path: Path, method: Method = "auto", workers: Workers | None = None
) -> None:
    """Write the compact model, or the paper's, with every constraint. Its optimum is the network's cost.

    A series of files can share `workers`.
    """
    if not problem.may_be_central.any():
        raise InputError("There is no model to write: no node may be a central hub.")
    if method == "paper":
        check_paper(problem)
    else:
        check_compact_size(problem)
    # HiGHS writes, since CBC rounds an LP file to five decimals, which can make it infeasible.
    # The engines know only ASCII paths.
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder) / f"model{path.suffix.lower()}"
        _write_with_highs(problem, "paper" if method == "paper" else "compact", scratch, workers)
        written = next(Path(folder).iterdir(), None)
        if written is None or not _is_whole(written):
            raise InputError(
                f"The model could not be written: the temporary folder {scratch.parents[1]} "
                "has no room for it."
            )
        with written.open(encoding="ascii") as source, path.open("w", encoding="ascii") as target:
            target.writelines(_LP_SECTIONS.get(line, line) for line in source)


def _write_with_highs(problem: Problem, name: str, path: Path, shared: Workers | None) -> None:
    try:
        with nullcontext(shared) if shared else Workers() as workers:
            workers.begin(problem, Options(engine="highs"), 1)
            workers.submit(tasks.write_whole, name, str(path))
            while not workers.receive(1.0):
                pass
    except SolverError as error:
        raise InputError(f"The model could not be written. {error}") from error


def _is_whole(path: Path) -> bool:
    """HiGHS reports success even when its writes fail, so look for the format's last word."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 16))
        return file.read().splitlines()[-1:] in _LAST_LINES
