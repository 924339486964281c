"""What a study brings to the main window. Its folder has a function `plug(bench)` that returns it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from PySide6.QtWidgets import QWidget

from sahhsc_gui.ui.studies.study import Study


@dataclass(frozen=True)
class Entry:
    """It is called once all typing is in the project, and is enabled only if there are nodes."""

    text: str
    call: Callable[[], object]
    key: str
    icon: str
    """The name of a Material Design icon."""
    tip: str
    possible: Callable[[], bool] = lambda: True
    """Asked again whenever the project, the solve or a study changes."""
    menu: Literal["studies", "scenarios"] = "studies"


@dataclass(frozen=True)
class Plug:
    study: Study
    """Stop reaches it, and the window waits for it when it closes."""
    entry: Entry
    card: QWidget | None = None
    """Stands under the result's status, and hides itself while it has nothing to say."""
    beside: Mapping[str, QWidget] = field(default_factory=dict)
    """A button to stand beside the field of a parameter, by that parameter's name."""
    keeps: bool = False
    """What it finds goes into the project, so it must finish before the project is left."""
