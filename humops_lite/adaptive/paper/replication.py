"""Recompute the rows of published.csv: Czerniak (2023), chapter 4 and appendix C."""

import numpy as np

from humops_lite import adaptive
from humops_lite.adaptive.cases import profile
from humops_lite.adaptive.paper import claims, theory
from humops_lite.core.checks import Floats
from humops_lite.teaching.ledger import Computed

# Table C2 in units of a day's demand, by S; 7 stands for its "S >= 5q". A day's digits
# are its opening stock, waste, shortage, closing stock, stock aged 1 to 4, and order.
_TABLE_C2 = {
    1: "100000000 001000000 001000001",
    2: "200110000 100000000 000000002",
    3: "300220000 200101000 100000003",
    4: "400330000 300202000 200100103 400330000 300202000 200100103",
    7: "700660000 600505000 500400403 700630030 620303000 300200205 "
    "700650010 600505000 500400403 700630030 620303000 300200205",
}
_MISPRINT = (2, 2)  # the third day's shortage, with S = 2


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    parts = _captions() | _guesses() | _cycles()
    numbered = {f"adaptive-{number:03}": value for number, value in parts.items()}
    return {**numbered, **theory.verdicts(), **claims.verdicts()}


def _captions() -> dict[int, float]:
    rocuronium = adaptive.optimize(profile(90), daily_demand=98)
    cheaper = profile(90, order_cost=70, holding_cost=0.007)
    labetalol = adaptive.optimize(cheaper, daily_demand=43)
    return dict(enumerate([*rocuronium, *labetalol], start=1))


def _guesses() -> dict[int, float]:
    found = [
        adaptive.misestimation_ratio(
            profile(true, order_cost=250, holding_cost=0.025),
            assumed_down_days=assumed,
            daily_demand=45,
        )
        for true, assumed in ((30, 10), (30, 50), (60, 40), (60, 80))
    ]
    ratios = [each.shortage_ratio for each in found]
    return dict(enumerate([*ratios, *found[-1].true_policy], start=5))


def _cycles() -> dict[int, float]:
    agree, ours = 0, {}
    for level, text in _TABLE_C2.items():
        printed = np.array([list(map(int, day)) for day in text.split()])
        ours[level] = _cycle(level, len(printed))
        same = ours[level] == printed
        agree += same.sum() - (level == 2 and same[_MISPRINT])
    return {11: agree, 58: ours[2][_MISPRINT]}


def _cycle(level: int, days: int) -> Floats:
    trace = adaptive.simulate(
        adaptive.base_case(shelf_life_days=5),
        demand=[1] * days,
        strategy="static",
        fixed_policy=(3, level),
        supply_available=[True] * days,
    ).trace
    names = ("start_stock", "waste", "shortage", "end_stock", "stock_by_age", "order")
    return np.column_stack([trace[name] for name in names])
