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
import tempfile
from importlib import metadata
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtGui import QGuiApplication, QIcon
from start import WARM_UP

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUNDLE = ROOT / "dist" / "hub-designer"
KERNELS = ROOT / "build" / "kernels"
ICON = ROOT / "resources" / "icon.svg"
_LICENCE_NAME = re.compile(r"LICEN[CS]E|COPYING|NOTICE")


def draw_icon() -> None:
    """PyInstaller makes each system's icon format from this."""
    _ = QGuiApplication(["icon", "-platform", "offscreen"])
    (ROOT / "build").mkdir(exist_ok=True)
    QIcon(str(ICON)).pixmap(512).save(str(ROOT / "build" / "icon.png"))


def compile_kernels() -> None:
    """They are built with the bundle, for any processor, so that no solve waits for them."""
    shutil.rmtree(KERNELS, ignore_errors=True)
    environment = {**os.environ, "SAHHSC_BUNDLED_KERNELS": str(KERNELS), "PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", WARM_UP], env=environment, check=True)
    for source in (ROOT / "sahhsc_gui").rglob("*.py"):
        module = ".".join(source.relative_to(ROOT).with_suffix("").parts)
        if "\n@kernel\n" in source.read_text("utf-8") and not any(KERNELS.glob(f"{module}.*")):
            sys.exit(f"warm_up() leaves out the kernels of {module}.")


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


def bundled(*words: str | Path) -> str:
    program = BUNDLE / ("sahhsc.exe" if os.name == "nt" else "sahhsc")
    done = subprocess.run([program, *words], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"The bundle fails in: sahhsc {' '.join(map(str, words))}\n{done.stdout}{done.stderr}")
    return done.stdout


def try_bundle(folder: Path) -> None:
    """Use each library and data file that PyInstaller cannot find by itself."""
    kernels = set(BUNDLE.rglob("*.kernel"))
    for engine in ("cbc", "highs"):
        # The paper's model always calls the engine.
        loose = ("example:tutorial", "--beta", "inf", "--uncapacitated", "--json")
        if (
            json.loads(bundled("solve", *loose, "--method", "paper", "--engine", engine))["status"]
            != "optimal"
        ):
            sys.exit(f"The bundle does not solve with {engine}.")
    towns, project = folder / "flows.csv", folder / "towns.sahhsc"
    towns.write_text("from,to,parcels\nHamburg,Munich,90\nMunich,Dresden,40\nDresden,Hamburg,70\n")
    bundled("solve", towns, "--country", "DE", "--transport-rate", "0.01", "--survive", "-o", project)
    bundled("export", project, "--report", "-o", folder / "report.pdf")
    bundled("solve", "example:germany")
    if missing := set(BUNDLE.rglob("*.kernel")) - kernels:
        sys.exit(f"warm_up() leaves out kernels: {', '.join(sorted(path.name for path in missing))}")


def main() -> None:
    draw_icon()
    compile_kernels()
    folders = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run(
        [str(HERE / "hub-designer.spec"), "--noconfirm", "--log-level", "WARN", *folders]
    )
    add_loose_files()
    with tempfile.TemporaryDirectory() as folder:
        try_bundle(Path(folder))
    size = sum(path.lstat().st_size for path in BUNDLE.rglob("*"))
    print(f"{BUNDLE}: {size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
