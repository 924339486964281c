from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import Problem
from sahhsc_gui.model.findings import find_oddities

SOUND = Problem(
    tuple("abc"), [(0, 0), (3, 0), (0, 4)], given={"flows": np.ones((3, 3)), "hub_cost": [1, 2, 3]}
)


def test_sound_data_has_no_findings():
    assert not list(find_oddities(SOUND))
    assert not list(find_oddities(SOUND.with_cells("hub_capacity", 1, 4).with_cells("times", (0, 1), 30)))


@pytest.mark.parametrize(
    ("problem", "words", "table", "nodes"),
    [
        (replace(SOUND, names=("X", "Y", "X")), "same name", "nodes", (0, 2)),
        (SOUND.with_cells("hub_cost", 1, 0), "costs nothing", "hub_cost", (1,)),
        (SOUND.with_cells("hub_cost", 2, np.nan), "1,000 is assumed", "hub_cost", (2,)),
        (SOUND.with_cells("hub_capacity", 1, 3.9), "Too small", "hub_capacity", (1,)),
        (SOUND.with_given("flows", None), "no flows", "flows", ()),
        (SOUND.with_given("flows", None).with_cells("flows", (0, 1), 1), "Nothing is sent", "flows", (2,)),
        (SOUND.with_cells("times", (2, 1), 0), "time is 0", "times", (2, 1)),
        (SOUND.with_cells("times", (0, 1), 31), "way back", "times", (0, 1)),
        (SOUND.with_given("times", SOUND.times).with_cells("times", (1, 2), np.nan), "Most", "times", (1, 2)),
        (SOUND.with_parameters(alpha_hub=0.5), "α_H", None, ()),
    ],
)
def test_each_oddity_leads_to_its_place(problem, words, table, nodes):
    (finding,) = find_oddities(problem)
    assert words in finding.text
    assert (finding.table, finding.nodes) == (table, nodes)
