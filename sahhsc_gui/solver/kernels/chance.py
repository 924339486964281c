"""Random numbers in a kernel. Numba's own generator would need Numba at run time."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sahhsc_gui.solver.kernels import inner

Chance: TypeAlias = NDArray[np.uint64]
"""The generator's state: one word that is not 0."""


def new_chance(random: np.random.Generator) -> Chance:
    return random.integers(1, 2**63, 1, dtype=np.uint64)


@inner
def uniform(chance: Chance) -> float:
    """Marsaglia's xorshift."""
    x = chance[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    chance[0] = x
    return float(x >> np.uint64(11)) * 2.0**-53
