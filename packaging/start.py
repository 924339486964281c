"""Sets Hub Designer up in .venv, then opens the window or runs the tests.

python3 packaging/start.py [ARGUMENT...]          the arguments go to sahhsc
python3 packaging/start.py --test [ARGUMENT...]   the arguments go to pytest
"""

import hashlib
import os
import platform
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WARM_UP = "from sahhsc_gui.solver.compiling import warm_up; warm_up()"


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
    print(f"Installing into {VENV}. This takes a few minutes, and 1.8 GB.", file=sys.stderr)
    make = (sys.executable, "-m", "venv", VENV)
    if not run(*make) and not (apt_install("python3-venv") and run(*make)):
        sys.exit("Python could not make .venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    if not run(
        PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f"{ROOT}{extras}"
    ):
        sys.exit("pip could not install Hub Designer; its messages are above.")
    print("Compiling the solver's inner loops, so that the first solve need not wait.", file=sys.stderr)
    run(PYTHON, "-c", WARM_UP)
    stamp.touch()


def unsupported_system() -> str:
    """Where CBC has no wheel, pip would try to build it, and fail with pages of output."""
    if sysconfig.get_platform() == "win-arm64":
        return "CBC has no package for Windows on ARM. A Python for x64 may work there instead."
    # An older Python takes every macOS from 11 on for 10.16.
    if sys.platform == "darwin" and 11 <= int(platform.mac_ver()[0].split(".")[0]) < 15:
        return "CBC's package needs macOS 15 or later."
    return ""


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hub Designer needs Python 3.11 or later.")
    if reason := unsupported_system():
        sys.exit(reason)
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
