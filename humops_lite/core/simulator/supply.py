"""Random paths of a supplier that is sometimes down.

A path array is (replications, days), and True on the days when supply is up.
"""

import itertools
from typing import Any

import numpy as np

from humops_lite.core import checks, distributions
from humops_lite.core.simulator import paths
from humops_lite.core.simulator.paths import Bools


def two_state_paths(
    disruption_probability: float,
    recovery_probability: float,
    *,
    replications: int,
    days: int,
    rng: np.random.Generator,
    stationary: bool = False,
) -> Bools:
    """Sample a supplier that fails and recovers with fixed daily probabilities.

    Supply is up on day 1 or, if `stationary`, up with its long-run probability. When
    the two probabilities add up to 1 the days are independent.

    Examples
    --------
    >>> two_state_paths(1, 1, replications=1, days=4, rng=np.random.default_rng(0))
    array([[ True, False,  True, False]])
    """
    alpha = checks.probability("disruption_probability", disruption_probability)
    beta = checks.probability("recovery_probability", recovery_probability)
    replications, days = paths.check_size(replications, days)
    down_at_first = alpha / (alpha + beta) if stationary and alpha else 0.0
    up = np.empty((days, replications), dtype=bool)
    up[0] = rng.random(replications) >= down_at_first
    for yesterday, today in itertools.pairwise(up):
        luck = rng.random(replications)
        today[:] = np.where(yesterday, luck >= alpha, luck < beta)
    return up.T


def spell_paths(
    up_days: Any,
    down_days: Any,
    *,
    replications: int,
    days: int,
    rng: np.random.Generator,
) -> Bools:
    """Sample a supplier whose spells, up and down in turn, have any distributions.

    Each is a scipy distribution or a number, and ``up_days=None`` is perfect supply.
    An up spell begins on day 1. A spell is rounded to the nearest whole day, and
    lasts at least one.

    Examples
    --------
    >>> spell_paths(2, 1, replications=1, days=5, rng=np.random.default_rng(0))
    array([[ True,  True, False,  True,  True]])
    """
    replications, days = paths.check_size(replications, days)
    if up_days is None:
        return np.ones((replications, days), dtype=bool)
    distributions.as_distribution("up_days", up_days)
    distributions.as_distribution("down_days", down_days)
    flips = np.zeros((days, replications), dtype=bool)
    flips[0] = True
    runs, elapsed = np.arange(replications), np.zeros(replications, dtype=int)
    spells = itertools.cycle([up_days, down_days])
    while runs.size:
        lengths = np.floor(paths.draw(next(spells), runs.shape, rng) + 0.5)
        elapsed = elapsed + np.clip(lengths, 1, days).astype(int)
        runs, elapsed = runs[elapsed < days], elapsed[elapsed < days]
        flips[elapsed, runs] = True
    return np.logical_xor.accumulate(flips).T
