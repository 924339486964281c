"""The quick guide and the About box."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.version import __version__

_ABOUT = f"""<h3>Hub Designer {__version__}</h3>
<p>Finds the cheapest three-level hub network that meets a delivery deadline,
after the model of Korani, Eydi and Nakhai Kamalabadi. Under the MIT licence.</p>
<p>It uses Qt through PySide6 (LGPL 3), pyqtgraph, python-mip, CBC (EPL 2.0) and HiGHS.
The base map is made with Natural Earth. Places are from GeoNames (CC BY 4.0).
The examples' demand and costs are made up.</p>"""


def show_guide(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Quick Guide")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    page = QTextBrowser()
    page.setAccessibleName("Quick guide")
    page.document().setDocumentMargin(16)
    page.setHtml((RESOURCES / "guide.html").read_text(encoding="utf-8"))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(page)
    layout.addWidget(buttons)
    dialog.resize(620, min(600, dialog.screen().availableSize().height() - 60))
    dialog.show()


def show_about(parent: QWidget) -> None:
    QMessageBox.about(parent, "About Hub Designer", _ABOUT)
