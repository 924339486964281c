"""Runs the tests with each dependency at the lowest version that pyproject.toml allows.

python3 packaging/lowest.py [--venv FOLDER] [ARGUMENT...]   the arguments go to pytest

Use the lowest Python too: old versions have no wheels for a newer one.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from functools import partial
from pathlib import Path

from start import PYTHON, ROOT, VENV, WARM_UP, install_system_libraries, run


def lowest_pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"] + project["optional-dependencies"]["cluster"]:
        if not (found := re.match(r"([\w.-]+)>=([\w.]+)", requirement)):
            sys.exit(f"pyproject.toml: {requirement} does not start with a lower bound.")
        pins.append(f"{found[1]}=={found[2]}")
    return pins


def test_in(venv: Path, arguments: list[str]) -> int:
    python, pins = venv / PYTHON.relative_to(VENV), lowest_pins()
    print(f"Installing {', '.join(pins)}", file=sys.stderr)
    pip = (python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not (run(sys.executable, "-m", "venv", venv) and run(*pip, "-e", f"{ROOT}[test]", *pins)):
        sys.exit("The lowest versions could not be installed together; the messages are above.")
    # Kernels from an older Numba must not take the place of those in the tree.
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(venv / "kernels")}
    run_in_tree = partial(subprocess.call, cwd=ROOT, env=environment)
    run_in_tree([python, "-c", WARM_UP])
    return run_in_tree([python, "-m", "pytest", *arguments])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--venv", type=Path, help="keep the environment there, for the next run")
    options, arguments = parser.parse_known_args()
    install_system_libraries(window=False)
    with tempfile.TemporaryDirectory() as folder:
        return test_in((options.venv or Path(folder)).resolve(), arguments)


if __name__ == "__main__":
    sys.exit(main())
