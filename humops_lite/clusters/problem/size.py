"""Count a problem's states, and refuse one that has too many to solve."""

import math

from humops_lite.clusters.problem import SEE_DEMAND_FIRST, Problem, demand
from humops_lite.core import checks

_MOST_STATES = 12_000_000  # five clinics with 64 units have 11,238,513
_MOST_INDICES = 120_000_000
_MOST_WORK = 20_000_000_000
_MOST_JOINT_OUTCOMES = 200_000


def count_states(clinics: int, most: int) -> int:
    """Count the vectors of stocks that add up to `most` or less: equation (6)."""
    return math.comb(most + clinics, clinics)


def limit_size(
    problem: Problem,
    most: int,
    *,
    policy: str = "optimal",
    argument: str = "max_total_stock",
) -> None:
    """Refuse a solve that would take too much memory or time."""
    n, periods = problem.clinics, problem.periods
    states, pairs = count_states(n, most), max(math.comb(n, 2), 1)
    case = f"for {n} clinics and {argument} {most:,},"
    smaller = "Count in larger packs (see to_packs), or split the cluster."
    checks.size_limit(
        f"The number of states, {case}", states, limit=_MOST_STATES, advice=smaller
    )
    for what, count in ("periods", periods), ("pairs of clinics", pairs):
        size = f"The number of states times {what}, {case}"
        checks.size_limit(size, states * count, limit=_MOST_INDICES, advice=smaller)

    outcomes = periods * problem.demand.values.shape[1]
    passes = outcomes * (n if problem.demand.independent else 1)
    if policy in SEE_DEMAND_FIRST:
        if problem.demand.independent:
            by_period = (demand.marginals(problem.demand, t) for t in range(periods))
            outcomes = sum(math.prod(len(m.values) for m in own) for own in by_period)
        checks.size_limit(
            f"The number of joint outcomes of demand, for policy {policy!r},",
            outcomes,
            limit=_MOST_JOINT_OUTCOMES,
            advice="Use fewer outcomes, or split the cluster.",
        )
        passes = outcomes * pairs
    checks.size_limit(
        f"The number of states times passes over outcomes of demand, {case}",
        states * passes,
        limit=_MOST_WORK,
        advice=f"Use fewer outcomes. {smaller}",
    )
