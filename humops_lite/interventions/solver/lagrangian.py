"""The paper's Lagrangian heuristic (Appendix B.4): price the link between x and y."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.interventions.problem import (
    Problem,
    as_arrays,
    by_id,
    in_order,
    is_permitted,
)
from humops_lite.interventions.solver.api import as_package
from humops_lite.interventions.solver.model import Model, build_model
from humops_lite.interventions.solver.outer_approximation import search
from humops_lite.interventions.solver.results import Package


def lagrangian_heuristic(
    problem: Problem,
    *,
    multipliers: Mapping[str, float],
    tolerance: float = 0.01,
    tight: bool = False,
) -> Package:
    r"""Choose what to teach by a knapsack, and then how far to take it.

    With :math:`x_j \le y_j` priced at :math:`\lambda_j`, the model falls in two. P1
    maximises lives saved less :math:`\lambda x`, with no teaching limit. P2 maximises
    :math:`\lambda y` within the teaching and start-up limits. The package is the best
    that uses only P2's interventions, and its `upper_bound` is P1 + P2.

    Parameters
    ----------
    problem
        The country, the policy and the resources.
    multipliers
        :math:`\lambda_j` by id, in lives per unit of coverage; an id left out has 0.
        P2 is indifferent to those at 0, and adds any that fit in the setting's order.
    tolerance
        In lives, for each subproblem.
    tight
        Price :math:`x_j \le m_j y_j`, where :math:`m_j` is the cap, in place of the
        paper's :math:`x_j \le y_j`. The bound is never worse, and can be far better.

    Examples
    --------
    >>> from humops_lite.interventions import base_case
    >>> package = lagrangian_heuristic(base_case(policy="relaxed"), multipliers={})
    >>> round(package.upper_bound, 1)
    2407.3
    """
    model, setting = build_model(**as_arrays(problem)), problem.setting
    given = by_id("multipliers", multipliers, setting, at_most=checks.LARGEST)
    prices = in_order(given, setting)
    link = model.caps if checks.flag("tight", tight) else is_permitted(problem)

    no_setup = np.full_like(model.setup_limits, np.inf)
    _, p1, _ = search(replace(model, prices=prices, setup_limits=no_setup), tolerance)
    taught, p2 = _knapsack(model, prices * link, tolerance)
    x, _, _ = search(replace(model, caps=model.caps * taught), tolerance)
    return as_package(problem, model, x, max(p1 + p2, model.value(x)))


def _knapsack(model: Model, worth: Floats, tolerance: float) -> tuple[Floats, float]:
    """Solve P2, as a model in which each intervention wipes out its own cause."""
    count = len(worth)
    knapsack = replace(
        model,
        deaths=worth,
        effect=np.eye(count),
        caps=np.ones(count),
        scaling_limits=np.full_like(model.scaling_limits, np.inf),
    )
    chosen, bound, _ = search(knapsack, tolerance)
    taught = np.ceil(chosen)
    for j in np.flatnonzero((model.caps > 0) & (taught == 0)):
        taught[j] = 1
        taught[j] = model.teachable(taught)
    return taught, bound
