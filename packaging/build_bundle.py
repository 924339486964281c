"""Builds the stand-alone application in dist/hub-designer, and tries it.

pip install ".[bundle]"
python packaging/build_bundle.py
"""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtGui import QGuiApplication, QIcon

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUNDLE = ROOT / "dist" / "hub-designer"
ICON = ROOT / "resources" / "icon.svg"
_LICENCE_NAME = re.compile(r"LICEN[CS]E|COPYING|NOTICE")


def draw_icon() -> None:
    """PyInstaller makes each system's icon format from this."""
    _ = QGuiApplication(["icon", "-platform", "offscreen"])
    (ROOT / "build").mkdir(exist_ok=True)
    QIcon(str(ICON)).pixmap(512).save(str(ROOT / "build" / "icon.png"))


def copy_licences(name: str, done: set[str]) -> None:
    """Those of a distribution and of all that it requires."""
    try:
        distribution = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return
    if distribution.name in done:
        return
    done.add(distribution.name)
    for file in distribution.files or ():
        if _LICENCE_NAME.match(file.name) and not re.search("_avx2|_debug", str(file)):
            target = BUNDLE / "licences" / distribution.name / f"{file.parent.name}-{file.name}"
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(str(file.locate()), target)
    for requirement in distribution.requires or ():
        if "extra ==" not in requirement:
            copy_licences(re.split(r"[^\w.-]", requirement)[0], done)


def add_loose_files() -> None:
    copy_licences("sahhsc-gui", set())
    # Qt's wheels carry no licence text.
    shutil.copytree(HERE / "licences", BUNDLE / "licences" / "Qt")
    for name in ("LICENSE", "NOTICE.md"):
        shutil.copy(ROOT / name, BUNDLE)
    if sys.platform == "win32":
        shutil.copy(HERE / "add-to-desktop.cmd", BUNDLE)
    elif sys.platform == "linux":
        shutil.copy(HERE / "add-to-desktop.sh", BUNDLE)
        (BUNDLE / "share").mkdir()
        shutil.copy(ICON, BUNDLE / "share" / "hub-designer.svg")
        for name in ("hub-designer.desktop", "hub-designer.xml"):
            shutil.copy(HERE / name, BUNDLE / "share")


def try_bundle() -> None:
    """The paper's model always calls the engine, so this shows that both libraries load."""
    program = BUNDLE / ("sahhsc.exe" if os.name == "nt" else "sahhsc")
    for engine in ("cbc", "highs"):
        command = [str(program), "solve", "example:tutorial", "--beta", "inf", "--uncapacitated", "--json"]
        output = subprocess.run(
            [*command, "--method", "paper", "--engine", engine], capture_output=True
        ).stdout
        if not output or json.loads(output)["status"] != "optimal":
            sys.exit(f"The bundle does not solve with {engine}: {output.decode()}")


def main() -> None:
    draw_icon()
    folders = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run(
        [str(HERE / "hub-designer.spec"), "--noconfirm", "--log-level", "WARN", *folders]
    )
    add_loose_files()
    try_bundle()
    size = sum(path.lstat().st_size for path in BUNDLE.rglob("*"))
    print(f"{BUNDLE}: {size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
