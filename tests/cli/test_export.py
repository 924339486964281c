import json

import pytest

from sahhsc_gui.cli.main import main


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
