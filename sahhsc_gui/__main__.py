"""`python -m sahhsc_gui` is the `sahhsc` command."""

import sys

from sahhsc_gui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
