"""Where the bundled resources and examples lie."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel or a bundle carries both folders inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
EXAMPLES = _ROOT / "data" / "examples"
