"""Damaged copies of our samples give a project or an InputError, and nothing else.

SAHHSC_DAMAGE_SEEDS=2000 runs it at length.
"""

import io
import json
import os
import random
import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from sahhsc_gui.exports import export
from sahhsc_gui.files.importing.settings import Ambiguity, Settings
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.project import Project
from tests.files.importing.answering import outcome
from tests.files.importing.samples import CLEAN
from tests.files.importing.test_cases import CASES
from tests.files.importing.test_network import BY_ID
from tests.files.importing.test_round_trips import random_problem, written
from tests.files.importing.test_tables import LAYOUTS, LINKS, TRIPS
from tests.files.importing.test_workbooks import as_ods, as_xls, as_xlsx

FIRST_SEED = int(os.environ.get("SAHHSC_DAMAGE_FIRST", "0"))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SAHHSC_DAMAGE_SEEDS", "10")))
COPIES_A_SEED = 40
SCRAPS = [
    *(
        b"",
        b",",
        b";;",
        b"\n",
        b"\n\n",
        b'"',
        b" ",
        b"\t",
        b".",
        b":",
        b"x",
        b"\0",
        b"\xff",
        b"<",
        b"{",
        b"[]",
    ),
    *(
        b"0",
        b"-1",
        b"1e999",
        b"99999999999999999999",
        b"nan",
        b"null",
        b"true",
        b"#N/A",
        b"Total",
        b"A",
        b"D",
    ),
    *(b"from", b"hub", b"lat", b"2024-01-01", b"2:45", "²".encode()),
]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    """Each is the files of one import."""
    folder = tmp_path_factory.mktemp("samples")
    found = [[file] for file in sorted((CASES / "workbook-cells").iterdir())]
    for case in sorted(path for path in CASES.iterdir() if path.is_dir() and path.name != "workbook-cells"):
        found.append(
            [file for file in sorted(case.iterdir()) if file.is_file() and file.stat().st_size < 9000][:3]
        )
    found += [
        [write(folder / f"book{n}", formula=False)] for n, write in enumerate((as_xlsx, as_xls, as_ods))
    ]
    point = {
        "type": "Feature",
        "id": "A",
        "properties": {"cost": 5},
        "geometry": {"type": "Point", "coordinates": [1, 2]},
    }
    texts = [
        {**CLEAN, "network": BY_ID, "parameters": "parameter,value\nbeta,9\nhubs,2..3\nlevels,3\n"},
        {"trips": TRIPS, "links": LINKS},
        {"cab": "3\n0 1 2\n1 0 3\n2 3 0\n\n0 10.5 20\n10.5 0 30\n20 30 0\n"},
        {"points": json.dumps({"type": "FeatureCollection", "features": [point, {**point, "id": "B"}]})},
        *({f"plan{number}": text} for number, text in enumerate(LAYOUTS.values())),
    ]
    for files in texts:
        found.append([folder / f"{name}.csv" for name in files])
        for path, text in zip(found[-1], files.values(), strict=True):
            path.write_text(text, encoding="utf-8")
    project = open_inputs([folder / f"{name}.csv" for name in texts[0]]).with_new_scenario("Other")
    project = project.with_edit(project.problem.with_cells("flows", (0, 1), 7).with_made_up("hub_cost"))
    write_project(project, folder / "plan.sahhsc")
    export(project, folder / "ours.xlsx")
    found += [
        [folder / "ours.xlsx"],
        [folder / "plan.sahhsc"],
        [Path(__file__).parents[1] / "saved/version-1.sahhsc"],
    ] * 3
    for seed in range(6):
        (forms := folder / str(seed)).mkdir()
        written(random_problem(dice := random.Random(seed)), dice, forms)
        found.append(sorted(forms.iterdir()))
    return found


def damaged(data, dice):
    if data.startswith(b"PK") and dice.random() < 0.9:
        return damaged_inside(data, dice)
    data = bytearray(data)
    for _ in range(dice.choice([1, 1, 2, 4])):
        spans = [
            found.span()
            for found in re.finditer(dice.choice([rb"[\w.]+", rb"\d+", rb".*\n", rb"(?s)."]), data)
        ]
        start, end = dice.choice(spans or [(0, 0)])
        other = data[slice(*dice.choice(spans or [(0, 0)]))]
        # A binary file that shifts is refused at once, and would test little.
        if data.startswith(b"\xd0\xcf"):
            data[start : start + 1] = dice.choice([b"\0", b"\xff", dice.randbytes(1)])
        else:
            end = dice.choice([start, end, end, end, end, end + 40, len(data)])
            data[start:end] = dice.choice([dice.choice(SCRAPS), other, b""])
    return bytes(data)


def damaged_inside(data, dice):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(copy, "w") as new:
        victim = dice.choice(
            [name for name in old.namelist() if re.search("sheet|content.xml|book|Strings", name)]
        )
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), dice) if name == victim else old.read(name))
    return copy.getvalue()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_damaged_copy_is_read_or_refused_whatever_is_answered(samples, tmp_path, seed):
    dice = random.Random(seed)
    for number in range(COPIES_A_SEED):
        (folder := tmp_path / str(number)).mkdir()
        files = [Path(shutil.copy(file, folder)) for file in dice.choice(samples)]
        victim = dice.choice(files)
        victim.write_bytes(damaged(victim.read_bytes(), dice))
        settings = Settings(
            locate="no", keep=dice.choice([None] * 9 + ["used"]), period=dice.choice([None] * 9 + ["peak"])
        )
        for _ in range(12):
            found = outcome(files, settings)
            if not isinstance(found, Ambiguity) or not found.answers:
                break
            settings = settings.answered(dice.choice(found.answers))
        else:
            pytest.fail(f"No answer settles it: {found}")
        if isinstance(found, Project):
            assert np.isfinite(found.problem.times).all()
        else:
            assert str(folder) in str(found) or str(found).startswith("--"), found
        shutil.rmtree(folder)
