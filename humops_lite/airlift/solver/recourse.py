"""The second stage: how far air money goes once demand is known.

Money flies most units if it serves the cheapest destination first. Sort the regions
by air cost, a_1 <= ... <= a_n, and let T_k be the cost of flying all that the first k
still need. Then the units left unmet by a reserve R are

    sum over k of w_k (T_k - R)+,   where w_k = 1/a_k - 1/a_(k+1) and w_n = 1/a_n.

With one air cost only w_n is not zero, and this is chapter 1's equation (2). Each term
is convex in the plan, so the expected shortage is too.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from humops_lite.core.checks import Floats


class Shortage(NamedTuple):
    """A plan's expected shortage, and its gradient."""

    value: float
    d_surface: Floats  # per unit of stock in each region
    d_reserve: float  # per unit of air money


class Objective(Protocol):
    """The expected shortage as a function of the plan: `Convolution` or `Scenarios`."""

    @property
    def sampled(self) -> bool: ...

    def __call__(self, surface: Floats, reserve: float) -> Shortage:
        """Compute it with its gradient, for a search."""

    def estimate(self, surface: Floats, reserve: float) -> tuple[float, float]:
        """Compute it with its standard error, for the result."""


def cheapest_first(air_cost: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Return the order in which flights serve the regions, and the weights w_k."""
    order = np.argsort(air_cost, kind="stable")
    return order, -np.diff(1 / air_cost[order], append=0)
