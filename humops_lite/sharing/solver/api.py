"""Find the best levels, or score given ones, by the method that suits the system."""

import math
from collections.abc import Callable
from functools import partial

from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.sharing.problem import (
    METHODS,
    MOST_LEVEL,
    Levels,
    Problem,
    checked_levels,
    sites,
)
from humops_lite.sharing.solver import (
    approximation,
    one_supplier,
    separable,
    single,
    state_reduction,
    waste,
)
from humops_lite.sharing.solver.pattern_search import descend
from humops_lite.sharing.solver.results import Flows, SharingResult, report, total_cost


def optimize(problem: Problem, *, method: str = "exact") -> SharingResult:
    r"""Choose the two levels, by a pattern search on the cost of the exact chain.

    It minimises the sum of (5) of chapter 9 within the waste limit (6), which are the
    source's (5.1) and (5.14). With :math:`\pi` for the chain's long-run shares of time,

    .. math::

        \min_{S_1, S_2 \ge 1} \; \sum_{k=1}^2 h_k \bar H_k
        + c_{ok} q_k \pi(k \text{ alone is empty}) + b_k q_k \pi(0, 0)
        \quad \text{subject to} \quad P(\text{waste at } k) \le \eta.

    The plain version is `textbook.best_levels`. Here ``solver/state_reduction.py``
    solves the chain, and ``solver/pattern_search.py`` moves the levels. Pharmacies that
    hoard or stay separate have a closed form, in ``solver/separable.py``.

    Parameters
    ----------
    problem
        Demand, suppliers, costs and the system.
    method
        ``"exact"`` minimises the exact cost. For ``"separate"`` and ``"hoard"`` the
        answer is certain. For ``"share"`` and ``"one_supplier"`` it comes from a local
        search that is not proved global, and never costs more than the source's levels.

        ``"paper"`` is the source's recipe: equation (5.11) or (5.15) rounded up, and
        then lowered as in Section 5.4.2.2. It reports the approximate cost (5.10) for
        ``"share"``, and is the same as ``"exact"`` for ``"one_supplier"``.

    Returns
    -------
    SharingResult
        The levels, with their joint cost and each pharmacy's own. The least joint cost
        can leave one pharmacy paying more than it would alone.

    Raises
    ------
    ValueError
        If the levels would pass the size limit of the method.

    Examples
    --------
    The base case of Appendix D.2.1:

    >>> from humops_lite.sharing import base_case
    >>> result = optimize(base_case(), method="paper")
    >>> result.order_up_to, round(result.total_cost, 2)
    ((2666, 2666), 171.76)
    """
    checks.instance("problem", problem, Problem)
    exact = checks.option("method", method, METHODS) == "exact"
    flows = _model(problem, method)  # from levels to mean stocks, loans and losses
    closed_form = problem.system in ("separate", "hoard")

    if closed_form:  # each stock moves as if alone
        levels = (separable.best_levels if exact else separable.paper_levels)(problem)
    elif problem.system == "share" and not exact:
        levels = approximation.paper_levels(problem)
    else:  # start from the best of a few guesses, and move while the cost falls
        levels = _search(problem, flows)
    return report(problem, levels, flows(levels), proved_optimal=closed_form and exact)


def evaluate(
    problem: Problem, *, order_up_to: ArrayLike, method: str = "exact"
) -> SharingResult:
    """Score any levels, within the waste limit or not, by (5) of chapter 9.

    Parameters
    ----------
    problem
        Demand, suppliers, costs and the system.
    order_up_to
        :math:`(S_1, S_2)` in whole units from 1, or one number for both.
    method
        ``"exact"``, or ``"paper"`` for the approximation (5.10) of ``"share"``. The
        other systems are always exact.

    Returns
    -------
    SharingResult
        The long-run averages at those levels.

    Examples
    --------
    The source simulates these levels, and gets 173.23:

    >>> from humops_lite.sharing import base_case
    >>> round(evaluate(base_case(), order_up_to=2666).total_cost, 2)
    172.47
    """
    checks.instance("problem", problem, Problem)
    flows = _model(problem, checks.option("method", method, METHODS))
    levels = checked_levels(order_up_to)
    return report(problem, levels, flows(levels))


def _model(problem: Problem, method: str) -> Callable[[Levels], Flows]:
    if problem.system == "one_supplier":
        return partial(one_supplier.flows, problem)
    if problem.system != "share":
        return partial(separable.flows, problem)
    if method == "paper":
        return partial(approximation.flows, problem)
    return state_reduction.Chain(problem).flows


def _search(problem: Problem, flows: Callable[[Levels], Flows]) -> Levels:
    pair, starts = sites(problem), _starts(problem)
    most = state_reduction.MOST_EXACT_LEVEL if problem.system == "share" else MOST_LEVEL
    _check_size(max(starts[-1]), most)
    levels = descend(
        problem,
        lambda levels: float(total_cost(pair, flows(levels))),
        [(min(first, most), min(second, most)) for first, second in starts],
        at_most=most,
    )
    _check_size(max(levels) + 1, most)  # the search may have wanted to go on
    return levels


def _starts(problem: Problem) -> list[Levels]:
    """List all the stock at either site, the levels apart, and last the source's."""
    pair = sites(problem)
    both = pair[0].demand + pair[1].demand
    apart, pooled = (
        [math.ceil(min(single.best_level(s), 2 * MOST_LEVEL)) for s in these]
        for these in (pair, [site._replace(demand=both) for site in pair])
    )
    starts = [
        waste.lowered(problem, s) for s in ([pooled[0], 1], [1, pooled[1]], apart)
    ]
    if problem.system == "share" and approximation.bounds(problem)[1] <= MOST_LEVEL:
        starts.append(approximation.paper_levels(problem))
    return starts


def _check_size(level: int, most: int) -> None:
    checks.size_limit(
        "The level that the exact search needs",
        level,
        limit=most,
        advice="Count daily_demand in packs, raise holding_cost, set a shorter "
        "shelf_life_days, or try method='paper'.",
    )
