"""The line above the map that says that the project's file was changed by someone else."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from sahhsc_gui.model.wording import isolated
from sahhsc_gui.ui.filing import Filing
from sahhsc_gui.ui.plain_text import label


class DiskNotice(QFrame):
    def __init__(self, filing: Filing) -> None:
        super().__init__()
        self._disk = filing.disk
        self.setObjectName("notice")
        self.text = label(wrap=True)
        self.text.setMinimumWidth(1)
        self.reload, self.copy, self.overwrite = map(QPushButton, ("Reload", "Save a Copy…", "Overwrite"))
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 4, 6, 4)
        row.addWidget(self.text, 1)
        for button, call, tip in (
            (self.reload, filing.reload, "Take what is on disk. Undo brings your version back."),
            (self.copy, filing.save_copy, "Keep both: save your version under another name"),
            (self.overwrite, filing.overwrite, "Put your version in the file"),
        ):
            button.clicked.connect(call)
            button.setToolTip(tip)
            row.addWidget(button)
        self._disk.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        disk = self._disk
        gone = disk.state == "gone"
        fate = "moved or deleted" if gone else "changed by another window or program"
        self.text.setText(f"“{isolated(disk.path.name)}” was {fate}." if disk.path else "")
        self.reload.setVisible(not gone)
        self.overwrite.setText("Save It Again" if gone else "Overwrite")
        self.setVisible(disk.state != "same")
