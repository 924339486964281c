import json
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from sahhsc_gui.cli.main import main
from sahhsc_gui.exports import FORMATS


def test_options_override_the_project_and_a_broken_limit_is_reported(tmp_path, capsys):
    target = tmp_path / "out.geojson"
    assert main(["export", "example:tutorial", "--beta", "1", "-o", str(target)]) == 0
    assert "not valid" in capsys.readouterr().err
    assert "not valid" in json.loads(target.read_text())["description"]


def test_the_template_needs_no_input(tmp_path):
    assert main(["export", "--template", "-o", str(tmp_path / "empty.xlsx")]) == 0
    assert (tmp_path / "empty.xlsx").read_bytes().startswith(b"PK")


def test_the_input_is_never_overwritten(tmp_path, capsys):
    book = str(tmp_path / "book.xlsx")
    main(["export", "example:tutorial", "-o", book])
    assert main(["export", book, "-o", book]) == 2
    assert "this is the input" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["example:tutorial", "-o", "out.doc"], "must end in one of"),
        (["example:tutorial", "-o", "missing/out.svg"], "cannot be written"),
        (["-o", "out.svg"], "Name either a project"),
        (["--template", "-o", "out.svg"], "must end in .xlsx"),
    ],
)
def test_bad_usage_gives_status_2_and_no_file(tmp_path, monkeypatch, capsys, words, reason):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *words]) == 2
    assert reason in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_a_pdf_is_the_map_unless_the_report_is_asked_for(qapp, tmp_path, capsys):
    target = tmp_path / "out.pdf"
    main(["export", "example:tutorial", "-o", str(target)])
    assert len(PdfReader(target).pages) == 1 and "--report" in capsys.readouterr().err
    main(["export", "example:tutorial", "--report", "--outages", "-o", str(target)])
    text = "".join(page.extract_text() for page in PdfReader(target).pages)
    assert "Timetable" in text and "If a hub goes down" in text


# The limit holds for the target and for temporary files alike.
WITH_SMALL_FILES = """
import resource, sys
from sahhsc_gui.cli.main import main
resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
print([main(["export", "example:tutorial", "-o", *words.split()]) for words in sys.argv[1:]])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
def test_without_room_every_export_fails_in_one_line_and_keeps_the_old_file(tmp_path):
    names = [f"old{kind.suffix}" for kind in FORMATS]
    for name in names:
        (tmp_path / name).write_text("old")
    command = [sys.executable, "-c", WITH_SMALL_FILES, *names, "old.pdf --report"]
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    assert json.loads(run.stdout) == [2] * (len(names) + 1)
    assert "Traceback" not in run.stderr and run.stderr.count("temporary folder") == 3
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(names, "old")
