"""The script of both executables in the bundle."""

import os
import sys
from pathlib import Path

from bundle_kernels import SETTINGS

from sahhsc_gui.cli.main import launch, main

os.environ.update(SETTINGS)
sys.exit(main() if Path(sys.executable).stem == "sahhsc" else launch())
