r"""One pharmacy, drained at a steady rate during outages (Appendix D.1.2).

In an outage the next event is a demand, and not a recovery, with the chance
:math:`\rho = q/(q + \mu)`, where :math:`q` is the rate of demand. So the pharmacy is
empty for a share :math:`\theta \rho^S` of the time. Levels and rates may be arrays.
"""

from typing import Any

import numpy as np

from humops_lite.sharing.problem import Site


def decay(site: Site, rate: Any) -> Any:
    r"""Give :math:`-\ln \rho`, which is huge, but finite, when there is no demand."""
    return np.log1p(site.recovery / np.maximum(rate, 1e-300))


def empty(site: Site, level: Any, rate: Any) -> Any:
    """Give the share of the time with no stock: equation (D.1.17)."""
    return site.down_fraction * np.exp(-level * decay(site, rate))


def stock(site: Site, level: Any, rate: Any) -> Any:
    """Give the mean stock: the level, less what the outage so far has used."""
    runs_dry = np.expm1(-level * decay(site, rate))  # the chance of it, less 1
    return level + rate / site.recovery * site.down_fraction * runs_dry


def minimizer(holding_cost: float, weight: Any, decay: Any) -> Any:
    """Minimise ``holding_cost * S + weight * exp(-decay * S)`` over real S >= 1.

    This is equations (5.11) and (5.15). If holding is free, S may be infinite.
    """
    gain = weight * decay
    with np.errstate(all="ignore"):
        level = np.log(np.divide(gain, holding_cost)) / decay
    return np.where(gain > holding_cost, np.maximum(level, 1.0), 1.0)


def best_level(site: Site) -> float:
    """Give the best level of a pharmacy on its own, as a real number: (5.15)."""
    at_stake = site.holding_cost / site.recovery + site.shortage_cost
    weight = site.down_fraction * site.demand * at_stake
    return float(minimizer(site.holding_cost, weight, decay(site, site.demand)))
