"""Array types, and the tolerance that every constraint shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

TOLERANCE = 1e-9


def allowed(limit: Any) -> Any:
    """The largest value that still meets `limit`, a number or an array."""
    return limit * (1 + TOLERANCE)


def frozen(values: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A read-only array. One that is read-only already is shared, so that edits cost little memory."""
    if isinstance(values, np.ndarray) and values.dtype == dtype and not values.flags.writeable:
        return values
    return sealed(np.array(values, dtype=dtype, order="C"))


def sealed(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array that nobody else holds read-only, without a copy."""
    array.flags.writeable = False
    return array


def group_max(groups: Ints, values: Floats, size: int) -> Floats:
    """The largest value of each group; 0 for a group without members."""
    largest = np.zeros(size)
    np.maximum.at(largest, groups, values)
    return largest
