"""Costs that no policy can beat, for groups too large to solve (Section 4.4)."""

import math
from functools import reduce

import numpy as np
import pulp

from humops_lite.clusters.problem import Problem, demand, limits, penalties
from humops_lite.clusters.problem.demand import Demand, Outcomes
from humops_lite.clusters.problem.limits import Ints
from humops_lite.core import checks, lp
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about

_MOST_VARIABLES = 500_000
_MOST_SUMS = 20_000_000
_INVISIBLE = 1e-7  # a cost this far below the largest is lost on an LP solver


class Bounds(Record):
    """Lower bounds on the expected cost of a season, however the stock is placed."""

    pooling_bound: float = about(
        "cost if shipping were free and instant",
        "It is exact, and uses the least penalty.",
    )
    two_stage_bound: float = about(
        "cost if the season were known before shipping",
        "Stock is placed and then shipped once, with no fixed cost. It is never "
        "below `pooling_bound`.",
    )
    standard_error: float = about(
        "sampling error of the two-stage bound",
        "It is 0 unless the bound is sampled. A sampled bound can exceed the "
        "optimum by chance.",
    )


def lower_bounds(
    problem: Problem, *, total_stock: int, samples: int | None = None, seed: Seed = 0
) -> Bounds:
    """Bound the optimum from below, without the dynamic program.

    Parameters
    ----------
    problem
        Demand and costs.
    total_stock
        The units in the whole group.
    samples
        How many seasons to draw for the two-stage linear program, at least 2. None
        lists every possible season, which suits only small cases. The sample is used
        only for what the program adds to the exact pooling bound, so a few hundred
        seasons go a long way.
    seed
        For the sample.

    Examples
    --------
    With one unit for two clinics, one patient goes without in a quarter of seasons.
    In another quarter the unit has to be moved:

    >>> from humops_lite.clusters import cases
    >>> lower_bounds(cases.coin_tosses(), total_stock=1)
    Bounds(pooling_bound=2.5, two_stage_bound=2.75, standard_error=0)
    """
    checks.instance("problem", problem, Problem)
    stock = checks.integer(
        "total_stock", total_stock, at_least=0, at_most=limits.MOST_UNITS
    )
    rng = checks.generator(seed)
    most = _MOST_VARIABLES // int(np.isfinite(problem.lane_cost).sum())
    if samples is None:
        seasons, chances = _all_seasons(problem.demand, most)
    else:
        samples = checks.integer("samples", samples, at_least=2, at_most=most)
        drawn = _sample_seasons(problem.demand, samples, rng)
        seasons, chances = demand.merged(drawn, np.full(samples, 1 / samples))

    pooling, least = pooling_bound(problem, stock), penalties(problem).min()
    pooled = least * np.maximum(seasons.sum(axis=1, dtype=float) - stock, 0)
    extra = np.maximum(_two_stage_costs(problem, stock, seasons, chances) - pooled, 0)
    mean = float(chances @ extra)
    variance = chances @ (extra - mean) ** 2 / (samples - 1) if samples else 0.0
    return Bounds(
        pooling_bound=pooling,
        two_stage_bound=pooling + mean,
        standard_error=math.sqrt(variance),
    )


def pooling_bound(problem: Problem, stock: int) -> float:
    """Give the least penalty times E[(all demand - stock)+], by running stock down."""
    used, short = Outcomes(np.zeros(1, dtype=np.int64), np.ones(1)), 0.0
    for t in range(problem.periods):
        values, chances = demand.rows(problem.demand, t)
        draws = values.T if problem.demand.independent else [values.sum(axis=1)]
        for draw in draws:
            wanted = _add(used, demand.merged(draw, chances), "Count in larger packs.")
            short += float(wanted.chances @ np.maximum(wanted.values - stock, 0))
            used = demand.merged(np.minimum(wanted.values, stock), wanted.chances)
    return float(penalties(problem).min() * short)


def _add(a: Outcomes, b: Outcomes, advice: str) -> Outcomes:
    """Give the distribution of the sum of two independent quantities or vectors."""
    checks.size_limit(
        "The number of sums of outcomes in the problem's demand",
        a.values.size * len(b.values),
        limit=_MOST_SUMS,
        advice=advice,
    )
    sums = (a.values[:, None] + b.values).reshape(-1, *a.values.shape[1:])
    return demand.merged(sums, np.outer(a.chances, b.chances).ravel())


def _all_seasons(given: Demand, most: int) -> Outcomes:
    advice = "Pass samples=200, say, to draw some of them."

    def limit(count: int) -> None:
        what = "The number of possible seasons, with samples=None,"
        checks.size_limit(what, count, limit=most, advice=advice)

    def add(a: Outcomes, b: Outcomes) -> Outcomes:
        limit(len(a.values))
        return _add(a, b, advice)

    periods = range(given.periods)
    if not given.independent:
        seasons = reduce(add, (demand.joint(given, t) for t in periods))
        limit(len(seasons.values))
        return seasons
    by_clinic = zip(*(demand.marginals(given, t) for t in periods), strict=True)
    totals = [reduce(add, own) for own in by_clinic]
    limit(math.prod(len(total.values) for total in totals))
    return demand.product(totals)


def _sample_seasons(given: Demand, size: int, rng: np.random.Generator) -> Ints:
    totals = np.zeros((size, given.clinics), dtype=np.int64)
    for t in range(given.periods):
        values, chances = demand.rows(given, t)
        shape = (size, given.clinics if given.independent else 1)
        drawn = rng.choice(len(chances), size=shape, p=chances)
        totals += values[drawn, np.arange(given.clinics)]
    return totals


def _two_stage_costs(
    problem: Problem, stock: int, seasons: Ints, chances: Floats
) -> Floats:
    """Place the stock for the least mean cost, and give the cost in each season."""
    n, penalty = problem.clinics, penalties(problem)
    lanes = np.argwhere((problem.lane_cost < penalty) & ~np.eye(n, dtype=bool))
    prices = np.append(penalty, problem.lane_cost[lanes[:, 0], lanes[:, 1]])
    prices[prices < _INVISIBLE * prices.max()] = 0  # a lower price keeps it a bound
    if not prices.any():
        return np.zeros(len(seasons))
    money = prices[prices > 0].min() * chances.max()
    unit = max(1.0, float(seasons.max()) / 1e6)

    model = pulp.LpProblem("two_stage_bound", pulp.LpMinimize)
    placed = [model.add_variable(f"placed_{i}", lowBound=0) for i in range(n)]
    model += pulp.lpSum(placed) <= stock / unit, "total_stock"
    recourse = []
    for s, season in enumerate(progress((seasons / unit).tolist(), label="seasons")):
        short = [model.add_variable(f"short_{s}_{i}", lowBound=0) for i in range(n)]
        sent = [model.add_variable(f"sent_{s}_{i}_{j}", lowBound=0) for i, j in lanes]
        terms = [[(placed[i], 1.0), (short[i], 1.0)] for i in range(n)]
        for (i, j), units in zip(lanes.tolist(), sent, strict=True):
            terms[i].append((units, -1))
            terms[j].append((units, 1))
        for i in range(n):
            model += _sum(terms[i]) >= season[i], f"demand_{s}_{i}"
            if np.ptp(penalty):  # or a cheap shortage could be sent on as stock
                model += short[i] <= season[i], f"shortage_{s}_{i}"
        recourse += short + sent
    weights = np.outer(chances, prices).ravel() / money
    model += _sum(list(zip(recourse, weights.tolist(), strict=True)))
    lp.solve(model)
    return unit * lp.values(recourse).reshape(len(seasons), -1) @ prices


def _sum(terms: list[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
    return pulp.lpSum(weight * variable for variable, weight in terms)
