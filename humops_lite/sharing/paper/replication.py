"""Recompute the rows of published.csv: Czerniak (2023), chapter 5 and appendix D."""

import itertools
from collections.abc import Iterator
from functools import cache

import numpy as np

from humops_lite.sharing import (
    Problem,
    base_case,
    break_even_transshipment_cost,
    cases,
    evaluate,
    optimize,
)
from humops_lite.sharing.paper import claims
from humops_lite.sharing.problem import Levels
from humops_lite.teaching.ledger import Computed

_Rows = Iterator[tuple[int, float]]
_COSTS = ("total_cost", "holding_cost", "transshipment_cost", "shortage_cost")


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    parts = [_base_cases, _accuracy, _partners, _hoarding]
    values: dict[str, Computed] = {
        f"sharing-{row:03}": value for part in parts for row, value in part()
    }
    return values | claims.verdicts()


def accuracy_cases() -> Iterator[Problem]:
    """List the cases of Figures 5.5 and 5.6, in packs, as Appendix D.2 uses them."""
    packs = cases.in_packs(shelf_life_days=None)
    for days, cost in itertools.product((30, 90), np.linspace(0, 2250, 21)):
        yield packs.replace(mean_down_days=days, transshipment_cost=cost)
    for rates in itertools.product(np.linspace(0.01, 0.1, 10), (0.01, 0.1)):
        yield cases.equally_reliable(packs, mean_down_days=1 / np.array(rates))


def least_cost_in_fives(problem: Problem, near: Levels) -> float:
    """Descend over multiples of 5, where the source tries them all."""

    @cache
    def cost(levels: Levels) -> float:
        return evaluate(problem, order_up_to=levels).total_cost

    here, best = (0, 0), (5 * round(near[0] / 5), 5 * round(near[1] / 5))
    while best != here:
        here = best
        moves = itertools.product((0, -5, 5), repeat=2)
        best = min(((here[0] + a, here[1] + b) for a, b in moves), key=cost)
    return cost(best)


def _base_cases() -> _Rows:
    for first_row, days in [(1, 30), (6, 90)]:
        problem = base_case(mean_down_days=days)
        paper = optimize(problem, method="paper")
        true = evaluate(problem, order_up_to=paper.order_up_to).total_cost
        gap = 100 * (1 - paper.total_cost / true)
        yield from enumerate(
            [*paper.order_up_to, paper.total_cost, true, gap], first_row
        )
    yield 14, break_even_transshipment_cost(base_case(mean_down_days=90))


def _accuracy() -> _Rows:
    errors, excesses = [], []
    for problem in accuracy_cases():
        paper = optimize(problem, method="paper")
        true = evaluate(problem, order_up_to=paper.order_up_to).total_cost
        errors.append(abs(paper.total_cost / true - 1))
        if max(paper.order_up_to) <= 100:
            excesses.append(true / least_cost_in_fives(problem, paper.order_up_to) - 1)
    yield 11, 100 * max(errors)
    yield 12, 100 * max(excesses)


def _partners() -> _Rows:
    percents = cases.shortage_change(cases.worse_off(), method="paper")
    yield from enumerate(1 + percents / 100, 16)


def _hoarding() -> _Rows:
    for first_row, days in [(18, 30), (28, 90)]:
        problem = cases.in_packs(mean_down_days=days)
        levels = optimize(problem, method="paper").order_up_to
        share, *others = (
            evaluate(problem.replace(system=system), order_up_to=levels)
            for system in ("share", "hoard", "separate")
        )
        ratios = [getattr(r, c) / getattr(share, c) for r in others for c in _COSTS]
        yield from enumerate([*levels, *ratios], first_row)
