"""Simulate a policy day by day, for expiry and random demand, which no formula has."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from humops_lite.core import checks, distributions
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.sampling import standard_error
from humops_lite.core.simulator import paths
from humops_lite.core.simulator.stock import Shelf
from humops_lite.core.simulator.supply import two_state_paths
from humops_lite.perishable.problem import Problem, round_down
from humops_lite.perishable.solver.results import Simulation


def simulate(
    problem: Problem,
    *,
    review_period: float,
    order_up_to: float,
    demand: Any = None,
    supply_available: ArrayLike | None = None,
    warm_up_days: int = 360,
    horizon_days: int = 1800,
    replications: int = 500,
    seed: Seed = 0,
) -> Simulation:
    r"""Simulate a policy on many random paths, as in the source's Section 3.6.

    Day 1 begins with :math:`S` fresh units and the supplier up. Each day: receive
    last night's order, serve the oldest units first, discard those that end their
    :math:`e`-th day, and count the stock. On days :math:`R, 2R, \dots`, order up to
    :math:`S` if the supplier is up. One seed gives all policies the same paths.

    Parameters
    ----------
    problem
        The drug and its supplier. Its shelf life is rounded down to whole days.
    review_period
        :math:`R`, rounded down to whole days.
    order_up_to
        :math:`S`, in units.
    demand
        In place of the steady demand: a scipy distribution, whose negative draws
        become 0, or an array of units a day.
    supply_available
        In place of random supply: an array that is True when the supplier is up.
    warm_up_days, horizon_days
        The days left out, and the days counted after them. Arrays span both, and are
        shaped (days,) or (replications, days).
    replications
        How many paths to draw, unless an array has a row for each.
    seed
        For supply and demand.

    Returns
    -------
    Simulation
        The mean cost, shortage and waste, with standard errors.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> run = simulate(base_case(), review_period=18, order_up_to=3217.09)
    >>> round(run.shortage_fraction, 2), run.waste_fraction
    (0.05, 0.0)
    """
    warm_up = checks.integer("warm_up_days", warm_up_days, at_least=0)
    horizon = checks.integer("horizon_days", horizon_days, at_least=1)
    size = paths.check_size(replications, warm_up + horizon)
    wanted, up = _paths(problem, demand, supply_available, *size, seed)
    policy = _policy(review_period, order_up_to, size[1])
    totals = _shelf(problem, wanted, up, warm_up).run(**policy)

    short, waste, held = totals.shortage[0], totals.waste[0], totals.held[0]
    spent = problem.order_cost * policy["review"][warm_up:].sum()
    spent += problem.delivery_cost * totals.orders[0] + problem.holding_cost * held
    demanded = wanted[:, warm_up:].sum(axis=1) * np.ones_like(short)
    mean_demanded = float(demanded.mean()) or math.inf
    divisor = np.where(demanded > 0, demanded, np.inf)
    return Simulation(
        cost_per_day=float(spent.mean()) / horizon,
        shortage_fraction=min(float(short.mean()) / mean_demanded, 1.0),
        waste_fraction=float(waste.mean()) / mean_demanded,
        mean_on_hand=float(held.mean()) / horizon,
        shortage_standard_error=ratio_standard_error(short, demanded),
        cost_standard_error=float(standard_error(spent / horizon)),
        replications=len(short),
        shortage_by_replication=short / divisor,
        waste_by_replication=waste / divisor,
        cost_by_replication=spent / horizon,
    )


def trace(
    problem: Problem,
    *,
    review_period: float,
    order_up_to: float,
    demand: Any = None,
    supply_available: ArrayLike | None = None,
    horizon_days: int = 720,
    seed: Seed = 0,
) -> dict[str, NDArray[Any]]:
    """Record each day of one path of `simulate`, which takes the same arguments.

    Returns
    -------
    dict
        An array with a value a day for each of ``supply_available``, ``demand``,
        ``start_stock``, ``shortage``, ``waste``, ``end_stock`` and ``order``.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> days = trace(base_case(), review_period=3, order_up_to=100, horizon_days=4)
    >>> days["end_stock"].tolist(), days["shortage"].tolist()
    ([55.0, 10.0, 0.0, 55.0], [0.0, 0.0, 35.0, 0.0])
    """
    days = checks.integer("horizon_days", horizon_days, at_least=1)
    size = paths.check_size(1, days)
    wanted, up = _paths(problem, demand, supply_available, *size, seed)
    policy = _policy(review_period, order_up_to, days)
    log = _shelf(problem, wanted, up, 0).trace(by_age=False, **policy)
    names = ("start_stock", "shortage", "waste", "end_stock", "order")
    return {"supply_available": up[0], "demand": wanted[0]} | {n: log[n] for n in names}


def ratio_standard_error(parts: Floats, wholes: Floats) -> float:
    """Return the standard error of mean(parts) / mean(wholes), by the delta method."""
    mean_whole = float(wholes.mean()) or math.inf
    ratio = float(parts.mean()) / mean_whole
    return float(standard_error((parts - ratio * wholes) / mean_whole))


def _paths(
    problem: Problem, demand: Any, supply: Any, runs: int, days: int, seed: Seed
) -> tuple[Floats, paths.Bools]:
    """Return demand and supply, each with one row or a row per replication."""
    checks.instance("problem", problem, Problem)
    rng = checks.generator(seed)
    demand = problem.daily_demand if demand is None else demand
    if not distributions.is_distribution(demand):
        demand = checks.array("demand", demand, ndim=(0, 1, 2), at_least=0)
        runs = len(demand) if demand.ndim == 2 else runs
    if supply is None:
        alpha, beta = problem.disruption_probability, problem.recovery_probability
        if problem.supply == "bernoulli":
            alpha, beta = problem.down_fraction, 1 - problem.down_fraction
        up = two_state_paths(alpha, beta, replications=runs, days=days, rng=rng)
    else:
        up = paths.booleans("supply_available", supply)
        runs = len(up) if up.ndim == 2 else runs
        paths.check_shape("supply_available", up, runs, days)
        runs = max(runs, len(demand)) if np.ndim(demand) == 2 else runs
    wanted = paths.demand_paths(demand, replications=runs, days=days, rng=rng)
    return wanted, np.atleast_2d(up)


def _policy(review_period: float, order_up_to: float, days: int) -> dict[str, Any]:
    review = checks.number(
        "review_period", review_period, at_least=1, at_most=checks.LARGEST
    )
    level = checks.number(
        "order_up_to", order_up_to, at_least=0, at_most=checks.LARGEST
    )
    calendar = np.arange(1, days + 1) % round_down(review) == 0
    return {"order_up_to": level, "initial_stock": level, "review": calendar}


def _shelf(problem: Problem, demand: Floats, up: paths.Bools, warm_up: int) -> Shelf:
    life = problem.shelf_life_days
    return Shelf(
        demand=demand,
        supply_available=up,
        shelf_life=None if life is None else round_down(life),
        warm_up_days=warm_up,
    )
