import pytest

from tests.ui.window.user import User, small_project


@pytest.fixture
def user_of(qtbot, open_window):
    return lambda project=None, path=None: User(qtbot, open_window(project, path))


@pytest.fixture
def user(user_of):
    return user_of(small_project())
