"""Test the source's derivation: Sections 3.4 and 3.5, and Appendix B.1.

A claim that holds here has survived these cases; that is evidence, and no proof.
"""

import itertools

import numpy as np
from scipy import integrate

from humops_lite.perishable import (
    Performance,
    Problem,
    base_case,
    daily_review_level,
    eoq_policy,
    evaluate,
    optimize,
    simulate,
)
from humops_lite.perishable.cases import PERCENTS, paper_policy
from humops_lite.perishable.solver.formulas import DailyChain
from humops_lite.teaching.ledger import Verdict

NEARLY_PERFECT = {
    "disruption_probability": 1e-7,
    "recovery_probability": 1 - 2e-7,
    "max_shortage_fraction": 1e-7,
}
_CLOSE = 1e-9


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_rounding(),
        "delivery-cost": _delivery_cost(),
        "equation-3.2": _shortage_integral(),
        "convex": _convex(),
        "tight": _tight(),
        "equation-3.16": _cheapest(
            [base_case(supply="bernoulli", max_shortage_fraction=g) for g in PERCENTS]
        ),
        "algorithm-1": _cheapest(
            [base_case(disruption_probability=alpha) for alpha in PERCENTS[:8]]
        ),
        "eoq-limit": _eoq_limit(),
        "step-3": _cheapest(
            [base_case(disruption_probability=alpha) for alpha in PERCENTS[8:]]
        ),
        "never-above": _never_above_the_cap(),
        "long-enough": _long_enough(),
        "equation-B.1.25": _cases_meet(),
        "equation-B.1.26": _daily_level(),
    }


def _score(problem: Problem, review: float, level: float) -> Performance:
    return evaluate(problem, review_period=review, order_up_to=level)


def _rounding() -> dict[str, Verdict]:
    policy, rounded = paper_policy(), _score(base_case(), 5, 2400)
    cost = rounded.cost_per_day / policy.cost_per_day - 1
    shortage = rounded.shortage_fraction - policy.shortage_fraction
    return {
        "perishable-05": Verdict(abs(cost) < 0.01, f"{cost:+.2%}"),
        "perishable-06": Verdict(abs(shortage) < 0.01, f"{100 * shortage:+.3f} points"),
    }


def _delivery_cost() -> Verdict:
    problem = base_case(holding_cost=0, order_cost=50, delivery_cost=200)
    formula = _score(problem, 5, 2400).cost_per_day
    run = simulate(problem, review_period=5, order_up_to=2400)
    return Verdict(
        abs(run.cost_per_day - formula) < 3 * run.cost_standard_error,
        f"USD {formula:.1f} a day by formula, {run.cost_per_day:.1f} by simulation",
    )


def _shortage_integral() -> Verdict:
    """Take the example of Section 3.4.2, where 2 units are left for 4 days."""
    left, days = 2, 4
    total, _ = integrate.quad(
        lambda t: max(t - left, 0) - max(t - 1 - left, 0), 0, days, points=[2, 3]
    )
    literal, printed = total / days, (days - left) / days
    evidence = f"{literal:g} by (3.2), {printed:g} by (3.8)"
    return Verdict(abs(literal - printed) < _CLOSE, evidence)


def _convex() -> Verdict:
    """Bernoulli supply keeps the chances fixed as R moves, as the claim does."""
    problem, rng = base_case(supply="bernoulli"), np.random.default_rng(0)
    gaps = []
    for m in rng.integers(1, 6, size=200):
        reviews = rng.uniform(1, 30, 2)
        levels = problem.daily_demand * reviews * rng.uniform(m, m + 1, 2)
        ends = [_score(problem, *point) for point in zip(reviews, levels, strict=True)]
        middle = _score(problem, reviews.mean(), levels.mean()).cost_per_day
        gaps.append(np.mean([end.cost_per_day for end in ends]) - middle)
    above = sum(gap < -_CLOSE for gap in gaps)
    return Verdict(not above, f"{above} of {len(gaps)} midpoints lie above their chord")


def _tight() -> Verdict:
    problem, levels = base_case(), np.linspace(100, 4000, 40)
    steps = [
        np.diff([_score(problem, review, level).cost_per_day for level in levels])
        for review in (1, 5, 18, 40)
    ]
    evidence = f"100 more units always cost more, by USD {np.min(steps):.2f} or over"
    return Verdict(bool(np.min(steps) > 0), evidence)


def _cheapest(problems: list[Problem]) -> Verdict:
    excess = [
        optimize(p, method="paper").cost_per_day / optimize(p).cost_per_day - 1
        for p in problems
    ]
    dearer = sum(share > _CLOSE for share in excess)
    by = f", by up to {max(excess):.1%}" if dearer else ""
    return Verdict(not dearer, f"dearer than the best in {dearer} of {len(excess)}{by}")


def _eoq_limit() -> Verdict:
    ours, eoq = paper_policy(**NEARLY_PERFECT), eoq_policy(base_case())
    ratios = ours.review_period / eoq.review_period, ours.order_up_to / eoq.order_up_to
    evidence = f"R = {ours.review_period:.2f}, S = {ours.order_up_to:.2f}"
    return Verdict(np.allclose(ratios, 1), evidence)


def _never_above_the_cap() -> Verdict:
    problem = base_case(shelf_life_days=30)
    runs = [
        simulate(problem, review_period=3, order_up_to=days * problem.daily_demand)
        for days in (30, 36, 45)
    ]
    holds = all(
        run.cost_per_day > runs[0].cost_per_day
        and abs(run.shortage_fraction - runs[0].shortage_fraction) < _CLOSE
        for run in runs[1:]
    )
    shortages = ", ".join(f"{run.shortage_fraction:.1%}" for run in runs)
    return Verdict(holds, f"shortage {shortages}, at rising cost")


def _long_enough() -> Verdict:
    free = paper_policy(shelf_life_days=None)
    life = free.order_up_to / base_case().daily_demand
    under, over = (paper_policy(shelf_life_days=life + gap) for gap in (-0.01, 0.01))
    holds = over == free and under.order_up_to < free.order_up_to
    return Verdict(holds, f"the policy stops changing at {life:.1f} days")


def _daily_costs(problem: Problem, price: float, days: int) -> tuple[float, float]:
    """Give the holding and the shortage term of (B.1.24), with S = q `days`."""
    daily, q = DailyChain(problem).every(1), problem.daily_demand
    chances = np.array([daily.failure_chance(i) for i in range(days)])
    held = float(chances @ (days - 1 - np.arange(days)))
    return problem.holding_cost * q * held, price * q * (1 - chances.sum())


def _cases_meet() -> Verdict:
    """Evaluate (B.1.25) as printed at S = eq, where it meets (B.1.24)."""
    problem, e, price = base_case(), 30, 25
    h, q, daily = (
        problem.holding_cost,
        problem.daily_demand,
        DailyChain(problem).every(1),
    )
    chances = np.array([daily.failure_chance(i) for i in range(2000)])
    held = chances[:e] @ (e - np.arange(e) - 1) * e * q
    second = (h * held + price * q * chances[e:].sum()) / e  # nothing is wasted
    first = sum(_daily_costs(problem, price, e))
    evidence = f"USD {first:.1f} by (B.1.24), {second:.1f} by (B.1.25)"
    return Verdict(bool(np.isclose(first, second)), evidence)


def _daily_level() -> Verdict:
    agree = []
    for life, price in itertools.product((30, 90), (1, 5, 25, 125)):
        problem = base_case(shelf_life_days=life)
        costs = [sum(_daily_costs(problem, price, n)) for n in range(1, life + 1)]
        best = problem.daily_demand * (np.argmin(costs) + 1)
        agree.append(daily_review_level(problem, shortage_cost=price) == best)
    return Verdict(
        all(agree), f"the best of all levels in {sum(agree)} of {len(agree)}"
    )
