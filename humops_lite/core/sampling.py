"""The error of a mean of random runs."""

import math

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core.checks import Floats


def standard_error(runs: ArrayLike) -> Floats:
    """Estimate it along the last axis. One run gives no estimate, so it is infinite."""
    *shape, count = np.shape(runs)
    if count == 1:
        return np.full(shape, np.inf)
    return np.std(np.asarray(runs), axis=-1, ddof=1) / math.sqrt(count)
