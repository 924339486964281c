"""The menu entry and dialog that fetch road times."""
