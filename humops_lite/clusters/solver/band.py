"""The no-ship band: the shape of a two-clinic policy."""

import numpy as np

from humops_lite.clusters.problem import require_pair
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.results import Policy
from humops_lite.core import checks
from humops_lite.core.records import Record, about


class Band(Record):
    """Limits on the first clinic's stock. Index each array by the pair's total."""

    lowest: Ints = about("least stock at which the first clinic is sent nothing")
    highest: Ints = about("most stock at which it sends nothing")
    raise_to: Ints = about(
        "its stock after receiving",
        "With no fixed cost this is `lowest`. With one it may be higher.",
    )
    lower_to: Ints = about(
        "its stock after sending",
        "With no fixed cost this is `highest`. With one it may be lower.",
    )
    exact: bool = about(
        "whether the band is the whole policy",
        "Unequal penalties, for one, can give a policy that no band describes.",
    )


def no_ship_band(policy: Policy, *, period: int = 0) -> Band:
    """Sum up a two-clinic policy as a range of splits that it leaves alone.

    This takes the place of the paper's Corollary 1, which has the clinics equalise
    their stocks or do nothing.

    Examples
    --------
    With six units, any split from (1, 5) to (5, 1) is left as it is:

    >>> from humops_lite.clusters import cases, optimize
    >>> band = no_ship_band(optimize(cases.coin_tosses(), max_total_stock=6))
    >>> int(band.lowest[6]), int(band.highest[6]), band.exact
    (1, 5, True)
    """
    require_pair(checks.instance("policy", policy, Policy).problem)
    first, total = policy.states[:, 0], policy.states.sum(axis=1)
    after = policy.states_after(period)[:, 0]
    idle, size = after == first, policy.max_total_stock + 1
    lowest, highest = np.arange(size), np.zeros(size, dtype=int)
    np.minimum.at(lowest, total[idle], first[idle])
    np.maximum.at(highest, total[idle], first[idle])
    raise_to, lower_to = after[first == 0], after[first == total]
    rule = np.select(
        [first < lowest[total], first > highest[total]],
        [raise_to[total], lower_to[total]],
        default=first,
    )
    return Band(
        lowest=lowest,
        highest=highest,
        raise_to=raise_to.astype(int),
        lower_to=lower_to.astype(int),
        exact=bool((rule == after).all()),
    )
