"""The script of both executables in the bundle."""

import sys
from pathlib import Path

from sahhsc_gui.cli.main import launch, main

sys.exit(main() if Path(sys.executable).stem == "sahhsc" else launch())
