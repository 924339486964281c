"""Tasks that tests run in a solver process."""

import os


def standard_input(context):
    return os.read(0, 1)
