"""The script of both executables in the bundle."""

import os
import sys
from pathlib import Path

from sahhsc_gui.cli.main import launch, main

os.environ["SAHHSC_BUNDLED_KERNELS"] = str(Path(__file__).resolve().with_name("kernels"))
sys.exit(main() if Path(sys.executable).stem == "sahhsc" else launch())
