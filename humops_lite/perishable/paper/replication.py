"""Recompute the rows of published.csv: Czerniak (2023), chapter 3 and appendix B."""

import bisect
import math
from collections.abc import Callable, Sequence
from typing import Any

from humops_lite.perishable import Policy, base_case, cases, optimize
from humops_lite.perishable.cases import LIVES, PERCENTS, paper_policy
from humops_lite.perishable.paper import claims, theory
from humops_lite.teaching.ledger import Computed

_VISIBLE_WASTE = 1e-4


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    parts = _tables() | _four_models() | _patterns() | _other_experiments()
    numbered = {f"perishable-{number:02}": value for number, value in parts.items()}
    return {**numbered, **theory.verdicts(), **claims.verdicts()}


def _first(values: Sequence[Any], test: Callable[[Any], bool]) -> float:
    """Find the first value to pass a test that every later one passes too."""
    return [*values, math.nan][bisect.bisect_left(values, True, key=test)]


def _pair(row: int, policy: Policy) -> dict[int, float]:
    return {row: policy.review_period, row + 1: policy.order_up_to}


def _tables() -> dict[int, float]:
    rows = _pair(1, paper_policy()) | _pair(3, optimize(base_case()))
    models = cases.four_models(base_case())
    for row, policy in zip((7, 9, 11, 13), models.values(), strict=True):
        rows |= _pair(row, policy)
    return rows | {
        15: paper_policy(**theory.NEARLY_PERFECT).periods_covered,
        16: models["neither"].safety_stock,
        17: models["both"].safety_stock,
        18: models["neither"].order_up_to,
        19: models["neither"].order_up_to / base_case().daily_demand,
    }


def _four_models() -> dict[int, float]:
    def outcome(model: str, life: int, alpha: float) -> cases.Outcome:
        problem = base_case(shelf_life_days=life, disruption_probability=alpha)
        return cases.outcome(problem, cases.four_models(problem)[model])

    def policy(life: int | None, alpha: float) -> Policy:
        return paper_policy(shelf_life_days=life, disruption_probability=alpha)

    eoq, both = (outcome(model, 90, 0.01)[0] for model in ("expiry only", "both"))
    over, capped = (outcome(model, 90, 0.18)[0] for model in ("outages only", "both"))
    return {
        20: _first(PERCENTS, lambda alpha: policy(60, alpha).shelf_life_binds),
        21: _first(PERCENTS, lambda alpha: policy(90, alpha).shelf_life_binds),
        22: eoq,
        23: both,
        24: eoq / both,
        26: over / capped - 1,
        27: _first(PERCENTS, lambda alpha: policy(None, alpha).review_period < 3),
    }


def _patterns() -> dict[int, float]:
    def policy(alpha: float, ratio: float = 5 / 3) -> Policy:
        return optimize(cases.pattern(alpha, ratio), method="paper")

    return {
        28: cases.pattern(0.01, 5 / 3).down_fraction,
        29: policy(0.02).review_period - policy(0.01).review_period,
        30: policy(0.04).review_period - policy(0.03).review_period,
        31: _first(PERCENTS, lambda alpha: not policy(alpha, 1).shelf_life_binds),
    }


def _other_experiments() -> dict[int, float]:
    def wastes(sd: float) -> bool:
        return cases.noisy_demand(60, sd).waste_fraction >= _VISIBLE_WASTE

    two_state = paper_policy().shortage_fraction
    bernoulli = cases.bernoulli_shortage(base_case())
    return {
        32: paper_policy(shelf_life_days=14).review_period,
        33: paper_policy(shelf_life_days=30).review_period,
        34: _first(range(0, 21, 2), wastes),
        35: two_state,
        36: bernoulli,
        37: bernoulli / two_state,
        38: _first(
            LIVES, lambda e: not paper_policy(shelf_life_days=e).shelf_life_binds
        ),
        39: paper_policy(recovery_probability=0.01).order_up_to,
        40: paper_policy(max_shortage_fraction=0.01).order_up_to,
        41: paper_policy(max_shortage_fraction=0.02).order_up_to,
    }
