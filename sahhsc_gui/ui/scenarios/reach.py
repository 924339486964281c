"""Saying which scenarios an edit reached."""

import numpy as np

from sahhsc_gui.model.project import Project
from sahhsc_gui.model.sharing import TABLES, differing_values
from sahhsc_gui.model.wording import counted, isolated


def tell_reach(before: Project, after: Project) -> str:
    """Empty if the edit was of nothing that scenarios can share."""
    names = [[scenario.name for scenario in project.scenarios] for project in (before, after)]
    if len(after.scenarios) == 1 or names[0] != names[1] or before.active != after.active:
        return ""
    old, new = before.problem, after.problem
    everywhere = f"Nodes are shared, so this changed all {counted(len(after.scenarios), 'scenario')}."
    if old.size != new.size:
        repaired = sum(scenario.network is not None for scenario in after.scenarios)
        return f"{everywhere} Their networks were mended to fit." if repaired else everywhere
    if (old.ids, old.names) != (new.ids, new.names) or not np.array_equal(old.positions, new.positions):
        return everywhere
    if not any(differing_values(old, new, table).any() for table in TABLES):
        return ""
    name = f"“{isolated(after.scenario.name)}”"
    if after.active:
        return f"Changed in {name} only."
    return f"{name} holds the data, so this changed every scenario without a value of its own there."
