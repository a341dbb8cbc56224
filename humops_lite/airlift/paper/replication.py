"""Recompute the rows of published.csv: Park, Kazaz and Webster (2018)."""

from collections.abc import Iterator

from scipy import stats

from humops_lite.airlift import (
    ShipmentPlan,
    base_case,
    cases,
    optimize,
    uniform_upper_limit,
)
from humops_lite.airlift.paper import claims
from humops_lite.teaching.ledger import Computed

_Rows = Iterator[tuple[str, Computed]]
_CARTONS = 1000  # in a unit of the base case
_COLUMNS = ("shortage", "air", "surface", "z1", "z2")


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    parts = [_prices, _budgets, _variances, _regions, _correlations, _regional_costs]
    values = {id: value for part in [*parts, _inputs] for id, value in part()}
    return values | claims.verdicts()


def _cells(
    prefix: str, plan: ShipmentPlan, columns: tuple[str, ...] = _COLUMNS
) -> _Rows:
    cells = {
        "shortage": plan.expected_shortage * _CARTONS,
        "air": plan.air_quantity,
        "surface": plan.surface.sum(),
        "z1": plan.stocking_factors[0],
        "z2": plan.stocking_factors[1],
    }
    return ((f"{prefix}-{column}", cells[column]) for column in columns)


def _percent_less(plan: ShipmentPlan, than: ShipmentPlan) -> float:
    return 100 * (1 - plan.expected_shortage / than.expected_shortage)


def _prices() -> _Rows:
    for air_cost in range(60, 101, 10):
        yield from _cells(f"T1-{air_cost}", optimize(base_case(air_cost=air_cost)))


def _budgets() -> _Rows:
    base = optimize(base_case())
    for budget in range(10_000, 20_001, 2_500):
        plan = optimize(base_case(budget=budget))
        yield from _cells(f"T2-{budget}", plan)
        yield f"T2-{budget}-change", -_percent_less(plan, base)
    richer = base_case(budget=20_000)
    charter = optimize(richer, min_air_budget=7_500)
    yield "S52-cash", _percent_less(optimize(richer), base)
    yield "S52-charter-air", charter.air_quantity * _CARTONS
    yield "S52-charter", _percent_less(charter, base)


def _variances() -> _Rows:
    gaps = (0, 1130, 2260, 3390, 4620)
    plans = [optimize(cases.uneven_variances(gap)) for gap in gaps]
    for gap, plan in zip(gaps, plans, strict=True):
        yield from _cells(f"T3-{gap}", plan)
    yield "S53-drop", _percent_less(plans[-1], plans[0])


def _regions() -> _Rows:
    for n in range(2, 7):
        plan = optimize(cases.equal_regions(n))
        yield from _cells(f"T4-{n}", plan, ("shortage", "air", "z1"))
        yield f"T4-{n}-surface", plan.surface.mean()


def _correlations() -> _Rows:
    for rho in (0, 0.25, 0.5, 0.75, 1):
        yield from _cells(f"T5-{rho}", optimize(cases.correlated_normals(rho)))
    semicircles = base_case(demands=[stats.semicircular(100, 100)] * 2, correlation=1)
    yield "T5-1-semicircle", optimize(semicircles).expected_shortage * _CARTONS


def _regional_costs() -> _Rows:
    tables = {  # the surface and air cost of region 2
        "T6": [(50, 64), (50, 80), (50, 96)],
        "T7": [(40, 80), (50, 80), (60, 80)],
        "T8": [(40, 64), (50, 80), (60, 96)],
    }
    for table, rows in tables.items():
        for c, a in rows:
            plan = optimize(base_case(surface_cost=[50, c], air_cost=[80, a]))
            yield from _cells(f"{table}-{c}-{a}", plan, ("shortage", "air", "z1", "z2"))


def _inputs() -> _Rows:
    base = base_case()
    yield "S51-mean", base.mean_demand.sum()
    yield "S51-cost", base.mean_demand.sum() * base.surface_cost / 1000
    yield "S53-maxdelta", cases.largest_variance_gap()
    yield "A-niger", uniform_upper_limit(largest=235, observations=6)
    yield "A-ethiopia", uniform_upper_limit(largest=293, observations=6)
