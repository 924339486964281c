import sys

import pytest

from sahhsc_gui import qt_libraries
from sahhsc_gui.cli.main import main


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs these libraries")
def test_a_missing_library_is_named_with_the_command_that_installs_it(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(qt_libraries, "_loads", lambda library: library != "libxcb-icccm.so.4")
    assert qt_libraries.missing_packages(window=False) == []
    assert main([]) == 2
    assert "sudo apt-get install libxcb-icccm4" in capsys.readouterr().err
