"""Test what the source says of its figures, whose data it does not print.

A claim that holds here has survived these cases; that is evidence, and no proof. The
experiments use the source's own method, as its figures do.
"""

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.perishable import base_case, cases, evaluate, optimize, simulate
from humops_lite.perishable.cases import LIVES, PERCENTS, paper_policy
from humops_lite.teaching.ledger import Verdict

_ALPHAS = (0.01, 0.02, 0.05, 0.09, 0.13, 0.18, 0.19, 0.23, 0.25)
_OUTPUTS = {"cost": "cost_per_day", "R": "review_period", "S": "order_up_to"}
_DIRECTIONS = {  # of cost, R and S, as the input rises
    "shelf_life_days": (-1, 1, 1),
    "disruption_probability": (1, -1, 1),
    "recovery_probability": (-1, 1, -1),
    "max_shortage_fraction": (-1, 1, -1),
    "holding_cost": (1, -1, -1),
    "order_cost": (1, 1, 1),
}


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_four_models(),
        **_patterns(),
        **_noisy_demand(),
        "perishable-25": _half_wasted(),
        "F3.8": _bernoulli(),
        "B1": _replications(),
        **{f"B{n}": _directions(field) for n, field in enumerate(_DIRECTIONS, start=2)},
    }


def _outcomes(model: str) -> Floats:
    """Give shortage and waste, each by shelf life and disruption probability."""
    problems = [
        [base_case(shelf_life_days=life, disruption_probability=a) for a in _ALPHAS]
        for life in (60, 90, 120)
    ]
    table = [
        [cases.outcome(p, cases.four_models(p)[model]) for p in row] for row in problems
    ]
    return np.moveaxis(np.array(table), -1, 0)


def _four_models() -> dict[str, Verdict]:
    neither, expiry, outages, both = map(_outcomes, cases.four_models(base_case()))
    gap, waste = expiry[0] - both[0], outages[1]
    beaten = (both > np.minimum(expiry, outages) + 1e-12).any(axis=0)
    return {
        "F3.4-same": Verdict(
            np.array_equal(neither, expiry),
            f"largest difference {np.abs(neither - expiry).max():g}",
        ),
        "F3.4-gap": Verdict(
            bool((np.diff(gap) > 0).all()), f"from {gap.min():.2f} to {gap.max():.2f}"
        ),
        "F3.4-waste": Verdict(
            bool((np.diff(waste) >= 0).all() and waste.any()),
            f"from {waste.min():.2f} to {waste.max():.2f}",
        ),
        "F3.4-best": Verdict(
            not beaten.any(), f"beaten in {beaten.sum()} of {beaten.size} cases"
        ),
    }


def _half_wasted() -> Verdict:
    drugs = [
        base_case(shelf_life_days=60, disruption_probability=alpha)
        for alpha in (0.23, 0.24, 0.25)
    ]
    least = min(
        cases.outcome(p, cases.four_models(p)["outages only"]).waste_fraction
        for p in drugs
    )
    return Verdict(least >= 0.5, f"at least {least:.0%}")


def _patterns() -> dict[str, Verdict]:
    table = [
        [optimize(cases.pattern(a, thirds / 3), method="paper") for a in PERCENTS[:10]]
        for thirds in range(1, 6)
    ]
    binds = np.array([[p.shelf_life_binds for p in row] for row in table], dtype=int)
    slack_from = ", ".join(f"{PERCENTS[count]:g}" for count in binds.sum(axis=1))
    slow, quick = table[0][0].order_up_to, table[0][-1].order_up_to
    return {
        "F3.6-slack": Verdict(
            bool((np.diff(binds) <= 0).all() and not binds[:, -1].any()),
            f"from {slack_from}",
        ),
        "F3.6-pattern": Verdict(
            slow > 1.01 * quick, f"S from {slow:.0f} to {quick:.0f}, all 25% down"
        ),
    }


def _noisy_demand() -> dict[str, Verdict]:
    lives = LIVES[:-1]  # the longest has the policy of the one before, and more slack
    runs = [[cases.noisy_demand(life, sd) for sd in (0, 10, 20)] for life in lives]
    cost, shortage, waste = (
        np.array([[getattr(run, name) for run in row] for row in runs])
        for name in ("cost_per_day", "shortage_fraction", "waste_fraction")
    )
    change, rise = np.abs(cost / cost[:, :1] - 1).max(), np.ptp(shortage, axis=1).max()
    doubling = waste[:2, 2] / waste[:2, 1]
    return {
        "F3.7-cost": Verdict(bool(change < 0.01), f"by {change:.2%} at most"),
        "F3.7-shortage": Verdict(
            bool(rise < 0.01 and shortage[2:].max() <= 0.05 < shortage[:2].min()),
            f"by {100 * rise:.1f} points at most; {shortage[2:].max():.1%} at e >= 60",
        ),
        "F3.7-waste": Verdict(
            bool(np.allclose(doubling, 2, rtol=0.05) and not waste[3:].any()),
            f"waste grows {doubling[0]:.2f} and {doubling[1]:.2f} times",
        ),
    }


def _bernoulli() -> Verdict:
    errors = [cases.bernoulli_shortage(cases.pattern(a, 1 / 3)) for a in PERCENTS]
    holds = bool((np.diff(errors) < 1e-9).all()) and abs(errors[-1] - 0.05) < 1e-3
    return Verdict(holds, f"shortage falls from {errors[0]:.1%} to {errors[-1]:.1%}")


def _replications() -> Verdict:
    problem, level = base_case(), paper_policy().order_up_to
    exact = evaluate(problem, review_period=4, order_up_to=level).shortage_fraction
    run = simulate(problem, review_period=4, order_up_to=level)
    found, error = run.shortage_fraction, run.shortage_standard_error
    return Verdict(
        abs(found - exact) < 3 * error and error < 0.05 * exact,
        f"shortage {found:.2%} (standard error {error:.2%}); exactly {exact:.2%}",
    )


def _directions(field: str) -> Verdict:
    policies = [paper_policy(**{field: value}) for value in cases.SENSITIVITY[field]]
    policies = [policy for policy in policies if policy.feasible]
    table = np.array([[getattr(p, n) for p in policies] for n in _OUTPUTS.values()])
    steps = np.diff(table) * np.array(_DIRECTIONS[field])[:, None]
    evidence = ", ".join(
        f"{name} {row[0]:.4g} to {row[-1]:.4g}"
        for name, row in zip(_OUTPUTS, table, strict=True)
    )
    return Verdict(bool((steps > -1e-9).all() and steps.any(axis=1).all()), evidence)
