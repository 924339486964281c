"""Two windows on one file, or a window and another program."""

import os

import pytest

from sahhsc_gui.files.project_file import read_project, write_project
from tests.ui.window.user import Button, small_project

OVERWRITE, RELOAD, COPY = Button.Yes, Button.No, Button.Save


@pytest.fixture
def file(tmp_path):
    write_project(small_project(), tmp_path / "plan.sahhsc")
    return tmp_path / "plan.sahhsc"


@pytest.fixture
def late(user_of, file):
    """Has typed a deadline of 2, and another window has since saved one of 1."""
    first, second = user_of(small_project(), file), user_of(small_project(), file)
    second.fill("deadline", "2")
    first.fill("deadline", "1", then="Ctrl+S")
    assert first.window.filing.disk.look() == "same"
    return second


def deadline(path):
    return read_project(path).problem.parameters.deadline


def test_the_second_save_asks_and_overwrites_only_when_told_to(late, file):
    with late.answering(Button.Cancel) as texts:
        late.press("Ctrl+S")
    assert "“plan.sahhsc” was changed by another window" in texts[0]
    assert (deadline(file), late.window.isWindowModified()) == (1, True)
    with late.answering(OVERWRITE):
        late.press("Ctrl+S")
    assert (deadline(file), late.window.isWindowModified(), late.window.notice.isVisible()) == (
        2,
        False,
        False,
    )


def test_a_copy_keeps_both_even_on_the_way_out(late, file):
    with late.answering(Button.Save, COPY, file.with_name("mine.sahhsc")):
        late.press("Ctrl+Q")
    assert (deadline(file), deadline(file.with_name("mine.sahhsc")), late.window.isVisible()) == (1, 2, False)


def test_the_change_is_noticed_unasked_and_a_reload_can_be_undone(late, file):
    late.push(late.window.notice.reload)
    assert (late.problem.parameters.deadline, late.window.isWindowModified()) == (1, False)
    assert not late.window.notice.isVisible()
    late.press("Ctrl+Z", "Ctrl+S")
    assert deadline(file) == 2


def test_the_content_counts_and_not_the_date(user_of, file):
    disk, before = user_of(small_project(), file).window.filing.disk, file.stat()
    write_project(small_project(), file)
    assert disk.look() == "same"
    write_project(small_project(deadline=261), file)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert disk.look() == "changed"


def test_a_window_whose_file_is_deleted_does_not_close_without_asking(user_of, file):
    user = user_of(small_project(), file)
    file.unlink()
    with user.answering(Button.Save):
        user.press("Ctrl+Q")
    assert read_project(file) == small_project()


def test_recovered_work_does_not_overwrite_what_was_saved_since_the_crash(late, user_of, file):
    draft = late.window.filing.autosave.draft
    late.wait(lambda: draft.file.exists() and draft.read()[0] == late.document.project)
    draft.release()
    user = user_of()
    with user.answering(Button.Yes, Button.Cancel) as texts:
        user.window.filing.offer_recovery()
        user.press("Ctrl+S")
    assert "was changed" in texts[1]
    assert (user.problem.parameters.deadline, deadline(file)) == (2, 1)
