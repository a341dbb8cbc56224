"""The cases of the source's experiments, and two ways to compare systems on them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.sharing import SYSTEMS, Problem, SharingResult, base_case, optimize

__all__ = ["compare", "equally_reliable", "in_packs", "shortage_change", "worse_off"]


def in_packs(**changes: Any) -> Problem:
    """Make the base case with a day's 45 doses as the unit, as Appendix D.2 does.

    `changes` are in packs too. Demand is then more variable than in the base case.

    Examples
    --------
    >>> optimize(in_packs(), method="paper").order_up_to
    (60, 60)
    """
    base = base_case()
    names = ("holding_cost", "shortage_cost", "transshipment_cost")
    dearer = {name: base.daily_demand * getattr(base, name) for name in names}
    return base.replace(daily_demand=1, **dearer).replace(**changes)


def equally_reliable(problem: Problem, *, mean_down_days: Any) -> Problem:
    """Change the length of outages, with suppliers up 3/4 of the time (Figure 5.6)."""
    changed = checks.instance("problem", problem, Problem).replace(
        mean_down_days=mean_down_days
    )
    return changed.replace(mean_up_days=3 * changed.mean_down_days)


def worse_off(**changes: Any) -> Problem:
    """Make the case of Appendix D.3.2: long outages at 1, and short ones at 2."""
    return base_case(mean_up_days=(75, 7.5), mean_down_days=(100, 10)).replace(
        **changes
    )


def compare(
    problem: Problem,
    *,
    systems: Sequence[str] = ("share", "separate"),
    method: str = "exact",
) -> dict[str, SharingResult]:
    """Give each of some systems its own best levels.

    Examples
    --------
    >>> {name: round(r.total_cost) for name, r in compare(in_packs()).items()}
    {'share': 174, 'separate': 250}
    """
    checks.instance("problem", problem, Problem)
    if not isinstance(systems, list | tuple) or not systems:
        raise checks.invalid("systems", systems, "a non-empty list of systems")
    names = [checks.option("systems", name, SYSTEMS) for name in systems]
    return {
        name: optimize(problem.replace(system=name), method=method) for name in names
    }


def shortage_change(problem: Problem, *, method: str = "exact") -> Floats:
    """Give the percent by which sharing changes each one's shortages (Figure 5.7).

    It is 0 for a pharmacy that is never short on its own, and so is never short at all.
    """
    results = compare(problem, method=method).values()
    shared, apart = (result.shortages_per_day for result in results)
    return 100 * (np.divide(shared, apart, out=np.ones(2), where=apart > 0) - 1)
