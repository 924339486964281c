"""The optimisation model, for other solvers."""

from pathlib import Path

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.solver.model_files import write_model


def write_mip(subject: Subject, path: Path) -> None:
    write_model(subject.problem, path, subject.method)
