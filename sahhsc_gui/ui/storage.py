"""Where the user's settings and autosaved work are kept. SAHHSC_HOME moves both."""

import os
from pathlib import Path
from typing import cast

from PySide6.QtCore import QSettings, QStandardPaths

_MOST_RECENT = 8


def user_folder() -> Path:
    if home := os.environ.get("SAHHSC_HOME"):
        return Path(home)
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(data) / "HubDesigner"


def settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def chosen_theme() -> str:
    return str(settings().value("theme", "system"))


def recent_files() -> list[Path]:
    """The newest first."""
    return [Path(name) for name in cast(list[str], settings().value("recent", [], list)) if name]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    settings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
