"""The cases and costs of the paper's Table 1, and the same cases under the arrival rule."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sahhsc_gui.files.ap import read_ap
from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.model.problem import Problem


@dataclass(frozen=True)
class Table1Row:
    case: str
    problem: Problem
    cost: float | None
    """None where there is no network."""


def table1_rows(ap_source: Path) -> list[Table1Row]:
    case_problem = cache(lambda case: read_ap(ap_source, case).problem)
    with (RESOURCES / "table1.csv").open(encoding="utf-8", newline="") as file:
        return [
            Table1Row(
                row["case"],
                case_problem(row["case"]).with_parameters(
                    rule=row["rule"],
                    alpha_hub=float(row["alpha_h"]),
                    alpha_central=float(row["alpha_c"]),
                    deadline=float(row["beta"]),
                ),
                float(row["cost"]) if row["cost"] else None,
            )
            for row in csv.DictReader(file)
        ]
