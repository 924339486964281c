"""The published optima of the classic two-level problems on the AP data."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sahhsc_gui.files.ap import read_ap
from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.model.parameters import classic_changes
from sahhsc_gui.model.problem import Problem

SOURCES = {
    "Ernst": "the solution files of Ernst and Krishnamoorthy (1996, 1999) in APdata.zip",
    "Zetina": "Zetina, Contreras and Jayaswal, arXiv 2107.09746",
}


@dataclass(frozen=True)
class ClassicRow:
    case: str
    kind: str
    problem: Problem
    cost: float
    known_as: str
    """Optimal, or best known."""
    source: str
    """A key of SOURCES."""


def classic_rows(ap_source: Path, most_nodes: int) -> list[ClassicRow]:
    case_problem = cache(lambda case: read_ap(ap_source, case).problem)
    with (RESOURCES / "classic.csv").open(encoding="utf-8", newline="") as file:
        return [
            ClassicRow(
                row["case"],
                row["kind"],
                case_problem(row["case"]).with_parameters(
                    **classic_changes(row["kind"]), hub_count=row["hubs"]
                ),
                float(row["cost"]),
                row["known_as"],
                row["source"],
            )
            for row in csv.DictReader(file)
            if int(row["case"][:-2]) <= most_nodes
        ]
