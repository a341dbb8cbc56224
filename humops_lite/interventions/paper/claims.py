"""Test what the paper says in words, on the solver's packages.

A claim that holds here has survived these cases; that is evidence, and no proof.
"""

import numpy as np

from humops_lite.interventions import (
    Problem,
    as_arrays,
    cases,
    evaluate,
    lagrangian_heuristic,
    optimize,
)
from humops_lite.teaching.ledger import Verdict

_LOWEST_IN_TABLE_2_14 = 637  # for 1,450 workers


def verdicts(base: Problem) -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    relaxed = base.replace(policy="relaxed")
    return {
        "binding-current": _binds(base, {"budget"}),
        "binding-relaxed": _binds(relaxed, {"budget", "curriculum_minutes"}),
        **_lessons(base),
        **_ethiopia(relaxed),
        "lagrangian": _lagrangian(relaxed),
    }


def _lives(problem: Problem, **changes: object) -> float:
    return optimize(problem.replace(**changes)).lives_saved


def _ceiling(problem: Problem) -> float:
    """Score every permitted intervention at its cap, which needs no solver."""
    caps = as_arrays(problem)["max_increase"]
    everything = dict(zip(problem.setting.interventions, caps, strict=True))
    return evaluate(problem, coverage_increase=everything).lives_saved


def _binds(problem: Problem, claimed: set[str]) -> Verdict:
    """A limit binds if lifting it saves more lives."""
    best = optimize(problem)
    binding = [
        name
        for name in problem.limits
        if _lives(problem, **{name: np.inf}) > best.upper_bound
    ]
    return Verdict(set(binding) == claimed, f"lifting {' or '.join(binding)} helps")


def _lessons(base: Problem) -> dict[str, Verdict]:
    now = _lives(base)
    staff = _lives(base, workers=2 * base.setting.programme.workers) - now
    money = _lives(base, budget=2 * base.limits["budget"]) - now
    ratio = _lives(base, policy="no_injection") / now
    most = _ceiling(base)
    with_calcium = _ceiling(base.replace(units_available={"calcium": np.inf}))
    return {
        "workers-first": Verdict(
            staff > money,
            f"twice the workers add {staff:.0f} lives; twice the budget, {money:.0f}",
        ),
        "no-injection": Verdict(ratio > 2, f"{ratio:.2f} times as many"),
        "same-inputs": Verdict(
            most >= _LOWEST_IN_TABLE_2_14,
            f"with no limit on any resource 1,450 workers save {most:.1f}, or "
            f"{with_calcium:.1f} if calcium is in stock",
        ),
    }


def _ethiopia(relaxed: Problem) -> dict[str, Verdict]:
    copied = evaluate(relaxed, coverage_increase=cases.ethiopian_package())
    best, broken = _lives(relaxed), copied.violations
    return {
        "ethiopia-limits": Verdict(
            {"budget", "curriculum_minutes"} <= set(broken),
            f"over on {', '.join(broken)}",
        ),
        "ethiopia-lives": Verdict(
            copied.lives_saved < best, f"{copied.lives_saved:.0f} against {best:.0f}"
        ),
    }


def _lagrangian(relaxed: Problem) -> Verdict:
    rng, ids = np.random.default_rng(0), relaxed.setting.interventions
    packages = [
        lagrangian_heuristic(
            relaxed,
            multipliers=dict(zip(ids, rng.uniform(0, top, len(ids)), strict=True)),
        )
        for top in (0, 10, 1000)
    ]
    best, least = _lives(relaxed), min(p.upper_bound for p in packages)
    return Verdict(
        least >= best and all(p.feasible for p in packages),
        f"the lowest of 3 bounds is {least:.0f}, against an optimum of {best:.0f}",
    )
