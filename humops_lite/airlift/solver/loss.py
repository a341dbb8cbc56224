"""The loss function L(x) = E(D - x)+ of one region, tabulated once.

Its slope is -P(D > x), so L is the mean less an integral of the survival function.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from humops_lite.core.checks import Floats
from humops_lite.core.distributions import Distribution

Loss: TypeAlias = Callable[[Floats], tuple[Floats, Floats]]
"""From stock levels x to L(x) and P(D > x)."""

TAIL = 1e-12  # a probability too small to matter
_MOST_STEPS = 100_000


def loss_function(law: Distribution, *, reach: float) -> Loss:
    """Tabulate L, for stock levels up to `reach` at least."""
    return _stepwise(law, reach) if law.discrete else _smooth(law)


def atoms(law: Distribution, *, reach: float) -> Floats:
    """List a discrete law's values, up to `reach`; at even strides if they are many."""
    if law.atoms is not None:
        return law.atoms
    first, span = float(law.ppf(TAIL)), 1
    while first + span <= reach and law.sf(first + span) > TAIL:
        span *= 2  # a heavy tail makes ppf itself very slow
    return first + np.arange(0, span + 1, math.ceil(span / _MOST_STEPS), dtype=float)


def _stepwise(law: Distribution, reach: float) -> Loss:
    """Join the atoms by straight lines, which is exact."""
    knots = atoms(law, reach=reach)
    slopes = law.sf((knots[:-1] + knots[1:]) / 2)
    drops = np.cumsum(np.append(0, slopes * np.diff(knots)))
    table = np.maximum(law.mean - knots[0] - drops, 0)
    survival = np.concatenate([[1], slopes, [0]])

    def loss(x: Floats) -> tuple[Floats, Floats]:
        value = np.interp(x, knots, table) + np.maximum(knots[0] - x, 0)
        return value, survival[np.searchsorted(knots, x, side="right")]

    return loss


def _smooth(law: Distribution) -> Loss:
    """Integrate by Simpson's rule between knots, and join them by cubics."""
    with np.errstate(all="ignore"):
        knots, ends = _knots(law)
        middles = law.sf((knots[:-1] + knots[1:]) / 2)
    areas = np.diff(knots) * (ends[:-1] + 4 * middles + ends[1:]) / 6
    table = law.mean - knots[0] - np.cumsum(np.append(0, areas))
    spline = CubicHermiteSpline(knots, table - min(table[-1], 0), -ends)

    def loss(x: Floats) -> tuple[Floats, Floats]:
        inside = np.clip(x, knots[0], knots[-1])
        return spline(inside) + np.maximum(knots[0] - x, 0), -spline(inside, 1)

    return loss


def _knots(law: Distribution) -> tuple[Floats, Floats]:
    """Place knots, and give P(D > x) at each. This spares ppf, which can be slow."""
    bottom, low, high, top = law.ppf(np.array([0, 0.001, 0.999, 1]))
    width = max(high - low, 1e-12 * abs(high))  # or floating point could not tell
    knots = [np.linspace(low, low + width, 400)]
    for edge, side, limit in ((low, -1, 1), (high, 1, 0)):
        span = width  # each tail, in growing steps, until nothing is left of it
        while span < 1e12 * width and abs(law.sf(edge + side * span) - limit) > 1e-10:
            span *= 2
        knots.append(edge + side * np.geomspace(width / 400, span, 200))
    x = np.unique(np.clip(np.concatenate(knots), bottom, max(top, bottom + width)))
    survival = law.sf(x)
    for _ in range(20):  # halve every step that holds much of the probability
        divisible = np.diff(x) > 1e-12 * (width + np.abs(x[1:]))
        steep = np.flatnonzero(divisible & (-np.diff(survival) > 0.002))
        if not len(steep):
            break
        halves = (x[steep] + x[steep + 1]) / 2
        x = np.insert(x, steep + 1, halves)
        survival = np.insert(survival, steep + 1, law.sf(halves))
    return x, survival
