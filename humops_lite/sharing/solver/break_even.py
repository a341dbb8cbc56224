"""The cost of a loan at which sharing stops paying (Section 5.5.1)."""

import math
from bisect import bisect_left

import numpy as np

from humops_lite.core import checks
from humops_lite.core.progress import progress
from humops_lite.sharing.problem import Problem
from humops_lite.sharing.solver.api import optimize

_MOST_STEPS = 100_000


def break_even_transshipment_cost(
    problem: Problem, *, step: float = 2.5, method: str = "paper"
) -> float:
    """Find the first cost of a loan, in steps, at which sharing saves nothing.

    At each cost of a loan, the same in both directions, both systems get their best
    levels. The answer is capped at the shortage cost, or at the higher of two.

    Parameters
    ----------
    problem
        Its own transshipment cost is ignored. Its system is set against
        ``"separate"``; if it is ``"separate"`` itself, ``"share"`` is.
    step
        In money for a unit lent.
    method
        As in `optimize`.

    Returns
    -------
    float
        The source's :math:`t^*`, in money for a unit lent.

    Examples
    --------
    >>> from humops_lite.sharing import base_case
    >>> break_even_transshipment_cost(base_case(mean_down_days=90))
    42.5
    """
    cap = float(np.max(checks.instance("problem", problem, Problem).shortage_cost))
    step = checks.number("step", step, above=0)
    checks.size_limit(
        "shortage_cost / step", cap / step, limit=_MOST_STEPS, advice="Raise step."
    )
    apart = optimize(problem.replace(system="separate"), method=method).total_cost
    system = "share" if problem.system == "separate" else problem.system

    def loses(multiple: int) -> bool:
        priced = problem.replace(system=system, transshipment_cost=multiple * step)
        return optimize(priced, method=method).total_cost >= apart * (1 - 1e-12)

    multiples = range(math.ceil(cap / step))
    if method == "exact":  # a dearer loan cannot lower the least cost
        first = bisect_left(multiples, True, key=loses)
    else:  # but it can lower the cost of a heuristic, so try each in turn
        tried = progress(multiples, label="break-even")
        first = next(filter(loses, tried), len(multiples))
    return min(first * step, cap)
