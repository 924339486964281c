import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QColor, QImage

from sahhsc_gui import load
from sahhsc_gui.exports import export
from sahhsc_gui.maps.palette import LIGHT

SVG = "{http://www.w3.org/2000/svg}"


def drawn(project, folder):
    export(project, folder / "map.svg")
    root = ElementTree.parse(folder / "map.svg").getroot()
    return root, [text.text for text in root.iter(f"{SVG}text")]


def test_the_drawing_has_its_labels_legend_and_verdict(tmp_path, project):
    _, texts = drawn(project, tmp_path)
    assert {*project.problem.names, "Line", "Central hub", "Backbone", "Hub radius"} <= set(texts)
    assert any("meets every limit" in text and "Cost 521 €" in text for text in texts)


def test_an_invalid_network_is_marked(tmp_path, overloaded):
    root, texts = drawn(overloaded, tmp_path)
    assert any(text.startswith("This network is not valid") and "Cove carries 20 t" in text for text in texts)
    assert {text.get("fill") for text in root.iter(f"{SVG}text") if text.text == "Cove"} >= {LIGHT.broken}


def test_names_are_drawn_as_they_are(tmp_path, awkward):
    _, texts = drawn(awkward, tmp_path)
    assert {"=1+1", "<b>x</b>", "a␇b & c", "<r><t>x</t></r>", "_x0041_ 東京"} <= set(texts)


def test_the_picture_shows_each_node_where_the_drawing_has_it(qapp, tmp_path, project):
    root, _ = drawn(project, tmp_path)
    export(project, tmp_path / "map.png")
    image = QImage(str(tmp_path / "map.png"))
    dots = [dot for dot in root.iter(f"{SVG}circle") if dot.get("fill") in LIGHT.clusters]
    assert len({dot.get("fill") for dot in dots}) == 3
    for dot in dots:
        x, y = (round(2 * float(dot.get(axis))) for axis in ("cx", "cy"))
        assert image.pixelColor(x, y) == QColor(dot.get("fill"))


def test_the_pdf_is_one_page_of_vectors(qapp, tmp_path, project):
    export(project, tmp_path / "map.pdf")
    data = (tmp_path / "map.pdf").read_bytes()
    assert data.startswith(b"%PDF") and data.count(b"/Type /Page\n") == 1
    assert b"/Subtype /Image" not in data


def test_a_geographic_map_has_land_and_a_scale(tmp_path):
    root, texts = drawn(load("example:tutorial"), tmp_path)
    assert any(path.get("fill") == LIGHT.land for path in root.iter(f"{SVG}path"))
    assert any(text.endswith("00 km") for text in texts)


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_pictures_need_no_display(tmp_path, suffix):
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    target = tmp_path / f"map.{suffix}"
    command = [sys.executable, "-m", "sahhsc_gui", "export", "example:tutorial", "-o", target]
    subprocess.run(command, env=bare, check=True, timeout=120)
    assert target.stat().st_size > 20_000


def test_the_heading_has_the_cost_split_and_what_it_rests_on(tmp_path, priced):
    _, texts = drawn(priced.with_problem(priced.problem.with_made_up("flows")), tmp_path)
    heading = " ".join(texts)
    assert "Sites and links 521, transport 380 and carbon 88: 32.97 € per t." in heading
    assert "Transport rate: 0.5." in heading and "This rests on made-up flows." in heading
