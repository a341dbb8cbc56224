"""The functions that the reader writes in chapter 8, their cases and usual mistakes."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from humops_lite.adaptive import Problem, base_case, textbook
from humops_lite.teaching.steps import Step

__all__ = ["STEPS"]

_DRUG = base_case(
    shelf_life_days=4,
    disruption_probability=0.1,
    recovery_probability=0.3,
    shortage_threshold=0.05,
    waste_threshold=0.1,
)
_RULE = {"R": 1, "S": 40, "drug": _DRUG}


def _daily(q: float) -> tuple[int, float]:
    """R = 1 and S = 4 q."""
    return 1, 4 * q


def _slower_when_low(q: float) -> tuple[int, float]:
    """R = 2 below 8 a day, and else 1; S = 4 q."""
    return 2 if q < 8 else 1, 4 * q


def _no_second_line(q: float, R: float, S: float, drug: Problem) -> float:
    theta, beta_R = textbook.supplier_chances(R, drug)
    m, part = divmod(S / (q * R), 1)
    return theta * (1 - beta_R) ** (m - 1) * (1 - beta_R * part)


def _whole_share(q0: float, q: float, sigma: float, *rule: Any) -> float:
    drug = rule[-1]
    if q >= q0:
        return max(textbook.share_lost(q, *rule) - drug.shortage_threshold, 0)
    return max(textbook.share_wasted(q, sigma, *rule) - drug.waste_threshold, 0)


def _can_be_negative(q0: float, q: float, sigma: float, *rule: Any) -> float:
    R, S, drug = rule
    keen = drug.replace(shortage_threshold=0, waste_threshold=0)
    threshold = drug.shortage_threshold if q >= q0 else drug.waste_threshold
    return textbook.priority(q0, q, sigma, R, S, keen) - threshold


def _one_threshold(q0: float, q: float, sigma: float, *rule: Any) -> float:
    R, S, drug = rule
    same = drug.replace(waste_threshold=drug.shortage_threshold)
    return textbook.priority(q0, q, sigma, R, S, same)


def _slipped(slip: str) -> Callable[..., dict[int, float]]:
    """Make `textbook.resets` with a slip in "q0", "policy", "start" or "end"."""

    def resets(
        demand: Sequence[float],
        q0: float,
        N: int,
        policy_for: Callable[[float], tuple[int, float]],
        drug: Problem,
    ) -> dict[int, float]:
        R, S = policy_for(q0)
        day, made = R, dict[int, float]()
        while day <= len(demand):
            if day >= N:
                start = 0 if slip == "start" else day - N
                window = demand[start : day + 1 if slip == "end" else day]
                q = max(math.floor(np.mean(window) + 0.5), 1)
                sigma = float(np.std(window, ddof=1))
                if textbook.priority(q0, q, sigma, R, S, drug) > 0:
                    q0 = q0 if slip == "q0" else q
                    R, S = (R, S) if slip == "policy" else policy_for(q)
                    made[day] = q0
            day += R
        return made

    return resets


def _listed(result: dict[int, float], **_: Any) -> dict[str, str]:
    resets = [f"day {day:g} for {q:g}" for day, q in sorted(result.items())]
    return {"the resets": ", ".join(resets) or "none"}


STEPS = [
    Step(
        textbook.share_lost,
        cases=[
            {"q": 10, "R": R, "S": S, "drug": _DRUG}
            for R, S in [(1, 10), (1, 20), (1, 25), (1, 5), (2, 50), (2, 0)]
        ],
        mistakes={
            "When x < 1, use the second line of (2).": _no_second_line,
            "x counts review periods, so divide S by q * R.": (
                lambda q, R, S, drug: textbook.share_lost(q / R, R, S, drug)
            ),
        },
    ),
    Step(
        textbook.leftover,
        cases=[
            {"q": 10, "sigma": sigma, "S": S, "e": e}
            for sigma, S, e in [
                (0, 50, 4),
                (0, 30, 4),
                (1, 40, 4),
                (3, 45, 4),
                (2, 85, 9),
            ]
        ],
        mistakes={
            "Variances add over days, so sigma_D is sigma times the root of e.": (
                lambda q, sigma, S, e: textbook.leftover(q, sigma * e**0.5, S, e)
            ),
            "sigma is for one day. You need the spread of e days' demand.": (
                lambda q, sigma, S, e: textbook.leftover(q, sigma / e**0.5, S, e)
            ),
            "That is the waste at mean demand. A slow spell adds to it.": (
                lambda q, sigma, S, e: max(S - e * q, 0)
            ),
        },
    ),
    Step(
        textbook.priority,
        cases=[
            {"q0": 10, "q": q, "sigma": sigma, **_RULE}
            for q, sigma in [(20, 0), (10, 0), (5, 0), (11, 3), (6, 4), (9, 1)]
        ],
        mistakes={
            "Count only the rise: take off what the policy lost or wasted at q0.": (
                _whole_share
            ),
            "A priority is never negative: use max(..., 0).": _can_be_negative,
            "A fall is tested against drug.waste_threshold.": _one_threshold,
        },
    ),
    Step(
        textbook.resets,
        cases=[
            {"demand": demand, "q0": 10, "N": N, "policy_for": rule, "drug": _DRUG}
            for demand, N, rule in [
                ([10, 10, 10], 2, _daily),
                ([20, 20, 20], 2, _daily),
                ([10, 10, 30, 30, 30, 10], 2, _daily),
                ([10, 10, 10, 4, 3, 3, 3, 0, 0, 0], 3, _slower_when_low),
            ]
        ],
        mistakes={
            "After a reset, q0 is the window's mean q.": _slipped("q0"),
            "After a reset, R and S must be those for the new q0.": _slipped("policy"),
            "The window is the last N days, and not all days so far.": (
                _slipped("start")
            ),
            "Your window includes tomorrow. Today is demand[day - 1], so the slice "
            "ends at day.": _slipped("end"),
        },
        observe=_listed,
    ),
]
