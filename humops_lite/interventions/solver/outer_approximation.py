"""Outer approximation: solve a relaxation, score its plan, refine it, and repeat."""

import dataclasses
import time
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.interventions.solver.model import Model, build_model, within
from humops_lite.interventions.solver.relaxation import Relaxation
from humops_lite.interventions.solver.results import Solution

ROUNDS = 30
SECONDS = 60.0
_MOST_ROUNDS = 1000
_PRECISION = 1e-8  # of a bound, as a share of the lives at stake


def maximize_lives_saved(
    *,
    deaths: ArrayLike,
    efficacy: ArrayLike,
    max_increase: ArrayLike,
    affected_fraction: ArrayLike = 1.0,
    current_coverage: ArrayLike = 0.0,
    scaling_use: ArrayLike = (),
    scaling_limits: ArrayLike = (),
    setup_use: ArrayLike = (),
    setup_limits: ArrayLike = (),
    tolerance: float = 0.01,
    max_rounds: int = ROUNDS,
    time_limit: float = SECONDS,
) -> Solution:
    """Solve the model of `optimize` from arrays, with any causes and any limits.

    One number serves for a whole array, and one row for every row of a table.

    Parameters
    ----------
    deaths
        :math:`D_i`, a year from each cause.
    efficacy, affected_fraction
        :math:`e_{ij}` and :math:`f_{ij}`, with a row per cause and a column per
        intervention.
    max_increase, current_coverage
        The cap on each :math:`x_j`, and :math:`c_j`. Coverage never passes 1.
    scaling_use, scaling_limits
        :math:`A` and :math:`a`: a row for each resource that is used in proportion to
        coverage. A limit may be infinite.
    setup_use, setup_limits
        :math:`B` and :math:`b`: the same for resources used once by an intervention
        that is offered at all.
    tolerance, max_rounds, time_limit
        As in `optimize`.

    Examples
    --------
    With time to teach two of three, the strongest two overlap too much:

    >>> best = maximize_lives_saved(
    ...     deaths=[200, 100],
    ...     efficacy=[[0.5, 0.4, 0], [0, 0, 0.6]],
    ...     max_increase=1,
    ...     setup_use=[[1, 1, 1]],
    ...     setup_limits=[2],
    ... )
    >>> round(best.lives_saved), best.coverage_increase
    (160, array([1., 0., 1.]))
    """
    model = build_model(
        deaths=deaths,
        efficacy=efficacy,
        max_increase=max_increase,
        affected_fraction=affected_fraction,
        current_coverage=current_coverage,
        scaling_use=scaling_use,
        scaling_limits=scaling_limits,
        setup_use=setup_use,
        setup_limits=setup_limits,
    )
    x, bound, rounds = search(model, tolerance, max_rounds, time_limit)
    return Solution(
        lives_saved=model.value(x),
        upper_bound=bound,
        optimality_gap=bound - model.value(x),
        coverage_increase=x,
        lives_saved_by_cause=model.saved_by_cause(x),
        rounds=rounds,
    )


def search(
    model: Model, tolerance: Any, max_rounds: Any = ROUNDS, time_limit: Any = SECONDS
) -> tuple[Floats, float, int]:
    """Give the best x found, a bound on the value of any x, and the rounds taken."""
    tolerance = checks.number("tolerance", tolerance, above=0)
    most = checks.integer("max_rounds", max_rounds, at_least=1, at_most=_MOST_ROUNDS)
    seconds = checks.number("time_limit", time_limit, above=0, infinite=True)
    deadline = time.monotonic() + seconds

    model = dataclasses.replace(model, caps=_useful_caps(model))
    # Lives saved never fall as coverage rises, so the caps give a first bound. If
    # they are free of charge and within all the limits together, they are the answer.
    bound = float(model.saved_by_cause(model.caps).sum())
    best = _scaled_to_fit(model, model.caps) * model.teachable(model.caps)
    if model.value(best) >= bound:
        return best, model.value(best), 0

    slack = max(min(tolerance / 10, 1e-4 * bound), _PRECISION * bound)
    relaxation, rounds = Relaxation(model), 0
    for _ in progress(range(most), label="rounds"):
        rounds += 1
        seconds = max(deadline - time.monotonic(), 1e-3)
        x, claimed = relaxation.solve(gap=slack, seconds=seconds)
        bound, fitted = min(bound, claimed), _scaled_to_fit(model, x)
        if model.teachable(x) and model.value(fitted) > model.value(best):
            best = fitted
        closed = bound - model.value(best) <= max(tolerance, 2 * slack)
        if closed or np.isinf(claimed) or not relaxation.tighten(x):
            break
    return best, max(bound, model.value(best)), rounds


def _useful_caps(model: Model) -> Floats:
    """Lower each cap to what the limits allow for that intervention alone.

    The cap is 0 if the first, and best, bit of coverage saves no more than its price.
    """
    use, limits = model.scaling_use, model.scaling_limits[:, None]
    too_much = use * model.caps > limits
    alone = np.divide(limits, use, out=np.ones_like(use), where=too_much)
    teachable = within(model.setup_use, model.setup_limits[:, None]).all(axis=0)
    pays = model.deaths @ model.effect > model.prices
    return np.minimum(model.caps, alone.min(axis=0, initial=1)) * (teachable & pays)


def _scaled_to_fit(model: Model, x: Floats) -> Floats:
    """Shrink x until it meets equation (3): solvers meet it only to a tolerance."""
    use = model.scaling_use @ x
    over = use / (1 + 1e-12) > model.scaling_limits
    return x * np.min(model.scaling_limits[over] / use[over], initial=1)
