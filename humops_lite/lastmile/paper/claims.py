"""Test the source's theorems and statements on the solver's policies.

A claim that holds here has survived these cases; that is evidence, and no proof.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.lastmile import (
    OptimalPolicy,
    Problem,
    base_case,
    cases,
    closed_form_cost,
    eoq_heuristic,
    optimize,
    two_parameter_heuristic,
)
from humops_lite.teaching.ledger import Verdict

_CLOSE = 1e-9


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_open_road(),
        **_disrupted_road(),
        "P6": _longer_horizons(),
        **_no_backlog(),
        **_closed_forms(),
        "L8-10": _geometric_sums(),
        **_remarks(),
    }


def _random_problems(*, random_demand: bool) -> list[Problem]:
    """Draw cases with 1 to 4 seasons and 2 or 3 road states."""
    rng = np.random.default_rng(int(random_demand))
    return [
        base_case(
            transitions=rng.dirichlet(np.ones(states), (seasons, states)),
            emergency_unit_cost=rng.uniform(25, 1500, states - 1),
            holding_cost=rng.uniform(5, 250),
            demand_pmf=[0, *rng.dirichlet(np.ones(3 if random_demand else 1))],
        )
        for seasons, states, _ in itertools.product((1, 2, 3, 4), (2, 3), range(2))
    ]


def is_k_convex(costs: Floats, truck_cost: float) -> bool:
    """Check that no step of a curve, carried on, passes over it by more than K."""
    curve = costs[np.isfinite(costs)]
    ahead = np.arange(len(curve)) - np.arange(1, len(curve))[:, None]
    carried_on = curve[1:, None] + np.diff(curve)[:, None] * ahead
    return bool((carried_on - curve)[ahead > 0].max() <= truck_cost + 1e-6)


def _curves(policy: OptimalPolicy) -> Floats:
    tables = np.array([policy.cost_to_go, policy.level_cost])
    return tables.reshape(-1, tables.shape[-1])


def _trucks_follow_thresholds(policy: OptimalPolicy) -> bool:
    stock = np.arange(policy.order_quantity.shape[-1])
    low, top = policy.reorder_point[:, None], policy.order_up_to[:, None]
    return bool((policy.order_quantity[:, 0] == (stock < low) * (top - stock)).all())


def _open_road() -> dict[str, Verdict]:
    solved = [
        (problem.truck_cost, optimize(problem, horizon=horizon))
        for random_demand in (False, True)
        for problem in _random_problems(random_demand=random_demand)
        for horizon in (None, 4)
    ]
    convex = [all(is_k_convex(f, k) for f in _curves(policy)) for k, policy in solved]
    regular = [_trucks_follow_thresholds(policy) for _, policy in solved]
    return {
        "T-convex": Verdict.in_all(convex, "random cases"),
        "T-open": Verdict.in_all(regular, "random cases"),
    }


def _disrupted_road() -> dict[str, Verdict]:
    def verdict(problem: Problem, horizon: int | None) -> Verdict:
        policy = optimize(problem, horizon=horizon)
        orders = ", ".join(map(str, policy.order_quantity[0, 1, :8]))
        return Verdict(policy.is_hybrid, f"stocks of 0 to 7 order {orders}")

    printed = [*cases.printed().values(), cases.flood_and_conflict()]
    return {
        "T1": verdict(cases.two_disruptions(), None),
        "T2": verdict(cases.three_months(), 3),
        "T3": verdict(cases.lumpy_demand(), 12),
        "T4": verdict(cases.lumpy_demand(), None),
        "T-printed": Verdict.in_all([optimize(p).is_hybrid for p in printed], "cases"),
    }


def _longer_horizons() -> Verdict:
    problem = cases.rainy_season()
    # Whole years from the end, the same season recurs with ever more months left.
    by_years_left = optimize(problem, horizon=360).cost_to_go[::12][::-1]
    limit = optimize(problem).cost_to_go[0]
    gap = np.abs(1 - by_years_left[-1] / limit).max()
    rising = bool((np.diff([*by_years_left, limit], axis=0) > 0).all())
    return Verdict(rising and gap < 1e-6, f"rising, to within {gap:.0e} at 30 years")


def _no_backlog() -> dict[str, Verdict]:
    def never_short(problem: Problem) -> bool:
        bound = max(problem.truck_cost, problem.emergency_unit_cost.max())
        if problem.largest_demand > 1:
            bound += problem.holding_cost / (1 - problem.discount_factor)
            bound /= problem.demand_pmf[-1]
        allowed = optimize(problem.replace(backlog_cost=1.001 * bound))
        levels = allowed.order_quantity + np.arange(problem.capacity + 1)
        return bool(levels.min() >= problem.largest_demand)

    return {
        id: Verdict.in_all(
            [never_short(p) for p in _random_problems(random_demand=random_demand)],
            "random cases, with p just above the bound",
        )
        for id, random_demand in [("P2", False), ("P13", True)]
    }


def _printed_cost(problem: Problem, s: int, top: int, approximate: bool) -> float:
    """Proposition 3 and Corollary 3, in the form that the source prints."""
    (_, a), (b, _) = problem.transitions
    k, c, h = problem.truck_cost, problem.emergency_unit_cost, problem.holding_cost
    if approximate:
        length = (top - s) * b**2 + a * (top - s) * b + a
        held = -a * (b - 2) * (1 - b) ** s + (top**2 - s**2) * (b**3 + a * b**2)
        held += a * (2 * s + 1) * b - 2 * a
        return ((a + b) * b * k + a * (1 - b) ** s * c + held * h / (2 * b)) / length
    closed = a / (a + b) * (1 - (1 - a - b) ** (top - s))
    tail = ((2 * c - h) * b + 2 * h) * (1 - b) ** s + 2 * h * ((s + 0.5) * b - 1)
    cost = h * (top**2 - s**2) / 2 + k + closed * tail / (2 * b**2)
    return cost / (top - s + closed / b)


def _closed_forms() -> dict[str, Verdict]:
    problems = cases.printed().values()

    def agree(triggers: Sequence[int], *, approximate: bool) -> Verdict:
        ratios = [
            closed_form_cost(
                p, reorder_point=s + 1, order_up_to=top, approximate=approximate
            )
            / _printed_cost(p, s, top, approximate)
            for p, s, top in itertools.product(problems, triggers, (5, 12, 24))
        ]
        return Verdict.in_all(
            [abs(ratio - 1) < _CLOSE for ratio in ratios], "comparisons"
        )

    def least_at_formula(problem: Problem) -> bool:
        costs = [
            closed_form_cost(problem, reorder_point=1, order_up_to=q, approximate=True)
            for q in range(1, problem.capacity + 1)
        ]
        miss = np.argmin(costs) + 1 - eoq_heuristic(problem).continuous_quantity
        return bool((np.diff(costs, 2) > 0).all() and abs(miss) < 1)

    loads = [eoq_heuristic(p, rounding="up").order_up_to for p in problems]

    def excess(problem: Problem) -> float:
        up, best = (eoq_heuristic(problem, rounding=r) for r in ("up", "best"))
        return up.average_cost / best.average_cost - 1

    loss = max(map(excess, problems))
    words = f"loads of {loads}, which cost at most {loss:.1%} more than the best loads"
    return {
        "C2": agree((1, 2, 4), approximate=False),
        "C3": agree((0, 1, 4), approximate=True),
        "C4": agree((0,), approximate=False),
        "C5": Verdict.in_all([least_at_formula(p) for p in problems], "printed cases"),
        "ceiling": Verdict(loss < 0.01, words),
    }


def _geometric_sums() -> Verdict:
    outcomes = []
    for b, s in itertools.product((1 / 12, 1 / 2, 11 / 12), (1, 4, 20)):
        k, tail = np.arange(1, s + 1), (1 - b) ** s
        chances = b * (1 - b) ** (k - 1)
        summed = [1 - chances.sum(), k @ chances, k**2 @ chances]
        square = 2 / b**2 * (1 - tail) - (1 - tail * (1 - 2 * s)) / b - s**2 * tail
        printed = [tail, (1 - (1 + s * b) * tail) / b, square]
        outcomes.append(np.allclose(summed, printed, rtol=0, atol=_CLOSE))
    return Verdict.in_all(outcomes, "comparisons with the sums")


def _remarks() -> dict[str, Verdict]:
    printed = cases.printed()
    heavy = cases.percent_saved(printed["heavy"], eoq_heuristic(printed["heavy"]))
    road, stock = np.unravel_index(heavy.argmax(), heavy.shape)
    second, first = np.sort(heavy, axis=None)[-2:]
    examples = [
        cases.percent_saved(printed[name], rule(printed[name])).max()
        for name in ("ex1", "ex2")
        for rule in (two_parameter_heuristic, eoq_heuristic)
    ]
    flood, conflict = 1 / (1 - cases.flood_and_conflict().transitions.diagonal()[1:])
    return {
        "fig1_10": Verdict(
            bool(road == 0 and stock <= 1 and second < 1 < first < 5),
            f"{first:.2f}% at stock {stock}, and at most {second:.2f}% elsewhere",
        ),
        "A8": Verdict(min(examples) > 1, ", ".join(f"{x:.1f}%" for x in examples)),
        "conflict": Verdict(
            conflict > flood,
            f"a conflict lasts {conflict:.1f} months and a flood {flood:.1f}",
        ),
    }
