"""The loss function L(x) = E(D - x)+ of one region, tabulated once.

Its slope is -P(D > x), so L is the mean less an integral of the survival function.
"""

import math

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PPoly

from humops_lite.core.checks import Floats
from humops_lite.core.distributions import Distribution

TAIL = 1e-12  # a probability too small to matter
_MOST_STEPS = 100_000


def loss_function(demand: Distribution, most_units: float) -> PPoly:
    """Return a piecewise polynomial from x to the pair L(x), P(D > x).

    It holds for stock levels from 0 to `most_units` at least. One polynomial for both
    finds the piece of each x only once.
    """
    # Each knot starts a piece: a column with the coefficients of x^3, x^2, x and 1.
    if demand.discrete:
        knots, pieces = _linear_pieces(demand, most_units)
    else:
        knots, pieces = _cubic_pieces(demand)
    start = min(knots[0], 0)  # up to the first knot, L falls with slope -1
    loss = np.column_stack([[0, 0, -1, pieces[3, 0] + knots[0] - start], pieces])
    survival = -np.roll(loss * [[3], [2], [1], [0]], 1, axis=0)  # minus the derivative
    return PPoly(
        np.dstack([loss, survival]), np.concatenate([[start], knots, knots[-1:]])
    )


def atoms(demand: Distribution, most_units: float) -> Floats:
    """List a discrete demand's values up to `most_units`, thinned out if very many."""
    if demand.atoms is not None:
        return demand.atoms
    first, span = float(demand.ppf(TAIL)), 1
    while first + span <= most_units and demand.sf(first + span) > TAIL:
        span *= 2  # a heavy tail makes ppf itself very slow
    return first + np.arange(0, span + 1, math.ceil(span / _MOST_STEPS), dtype=float)


def _linear_pieces(demand: Distribution, most_units: float) -> tuple[Floats, Floats]:
    """Join the atoms by straight lines, which is exact."""
    knots = atoms(demand, most_units)
    survival = demand.sf((knots[:-1] + knots[1:]) / 2)
    areas = survival * np.diff(knots)
    loss = np.maximum(demand.mean - knots[0] - np.cumsum(np.append(0, areas)), 0)
    pieces = np.zeros((4, len(knots)))
    pieces[2, :-1], pieces[3] = -survival, loss
    return knots, pieces


def _cubic_pieces(demand: Distribution) -> tuple[Floats, Floats]:
    """Integrate by Simpson's rule between knots, and join them by cubics."""
    with np.errstate(all="ignore"):
        knots, ends = _knots(demand)
        middles = demand.sf((knots[:-1] + knots[1:]) / 2)
    areas = np.diff(knots) * (ends[:-1] + 4 * middles + ends[1:]) / 6
    loss = demand.mean - knots[0] - np.cumsum(np.append(0, areas))
    loss -= min(loss[-1], 0)
    cubics = CubicHermiteSpline(knots, loss, -ends).c
    return knots, np.column_stack([cubics, [0, 0, 0, loss[-1]]])


def _knots(demand: Distribution) -> tuple[Floats, Floats]:
    """Place knots, and return P(D > x) at each. This spares ppf, which can be slow."""
    bottom, low, high, top = demand.ppf(np.array([0, 0.001, 0.999, 1]))
    width = max(high - low, 1e-12 * abs(high))  # or floating point could not tell
    knots = [np.linspace(low, low + width, 400)]
    spans = width * 2.0 ** np.arange(41)
    tails = demand.sf(np.array([low - spans, high + spans]))
    for end, side, beyond in ((low, -1, 1 - tails[0]), (high, 1, tails[1])):
        # Each tail, in growing steps, to the first span that leaves nothing beyond it.
        span = min(spans[~(beyond > 1e-10)], default=spans[-1])
        knots.append(end + side * np.geomspace(width / 400, span, 200))
    x = np.unique(np.clip(np.concatenate(knots), bottom, max(top, bottom + width)))
    survival = demand.sf(x)
    for _ in range(20):  # halve every step that holds much of the probability
        divisible = np.diff(x) > 1e-12 * (width + np.abs(x[1:]))
        steep = np.flatnonzero(divisible & (-np.diff(survival) > 0.002))
        if not len(steep):
            break
        halves = (x[steep] + x[steep + 1]) / 2
        x = np.insert(x, steep + 1, halves)
        survival = np.insert(survival, steep + 1, demand.sf(halves))
    return x, survival
