"""Sets Hub Designer up in .venv, then opens the window or runs the tests.

python3 packaging/start.py [ARGUMENT...]          the arguments go to sahhsc
python3 packaging/start.py --test [ARGUMENT...]   the arguments go to pytest
"""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: object) -> bool:
    return subprocess.call([str(word) for word in command], stdout=sys.stderr) == 0


def apt_install(*packages: str) -> bool:
    """Only as root: anyone else is told the command, and is not asked for a password."""
    if not shutil.which("apt-get") or os.geteuid() != 0:
        return False
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    run("apt-get", "update", "-qq")
    return run("apt-get", "install", "-y", "-qq", *packages)


def install_system_libraries(*, window: bool) -> None:
    libraries = runpy.run_path(str(ROOT / "sahhsc_gui" / "qt_libraries.py"))
    packages = libraries["missing_packages"](window=window)
    if packages and not apt_install(*packages):
        sys.exit(libraries["advice"](packages))


def install_project(extras: str) -> None:
    """Again only when pyproject.toml has changed."""
    stamp = (
        VENV / f"installed-{hashlib.sha256((ROOT / 'pyproject.toml').read_bytes()).hexdigest()[:12]}{extras}"
    )
    if stamp.exists():
        return
    print(f"Installing into {VENV}. This takes a minute or two, and 1.3 GB.", file=sys.stderr)
    make = (sys.executable, "-m", "venv", VENV)
    if not run(*make) and not (apt_install("python3-venv") and run(*make)):
        sys.exit("Python could not make .venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    if not run(
        PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f"{ROOT}{extras}"
    ):
        sys.exit("pip could not install Hub Designer; its messages are above.")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hub Designer needs Python 3.11 or later.")
    testing = arguments[:1] == ["--test"]
    install_system_libraries(window=not testing)
    install_project("[test]" if testing else "")
    command = [
        str(PYTHON),
        "-m",
        *(["pytest", "-n", "auto", *arguments[1:]] if testing else ["sahhsc_gui", *arguments]),
    ]
    if testing:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
