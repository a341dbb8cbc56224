"""The result of a simulation, and how it is computed from schedules."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from humops_lite.adaptive.problem import Problem
from humops_lite.adaptive.solver.schedules import Schedule
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.core.simulator.paths import Bools
from humops_lite.core.simulator.stock import Shelf

_TRACED = ("start_stock", "shortage", "waste", "returned", "end_stock", "order")


class Simulation(Record):
    """One strategy on one history of demand, over the days after the warm-up."""

    shortage_fraction: float = about(
        "share of demand unmet", "It is pooled over the replications."
    )
    waste_fraction: float = about(
        "units expired per unit ordered",
        "Returns are not taken off the orders, and the opening stock is no order. "
        "With no orders, it is 1 if anything expired and else 0.",
    )
    policy_changes: int = about(
        "updates after the warm-up",
        "A reset by the calendar counts even if it changes nothing.",
    )
    units_short: float = about("demand lost, per replication")
    units_wasted: float = about("units expired, per replication")
    units_returned: float = about("units bought back, per replication")
    shortage_standard_error: float = about(
        "sampling error of the shortage",
        "It comes from supply alone, since demand is given. NaN for one replication.",
    )
    waste_standard_error: float = about("sampling error of the waste")
    replications: int = about("paths of supply simulated")
    shortage_by_replication: Floats = about("shortage on each path", shown=False)
    waste_by_replication: Floats = about("waste on each path", shown=False)
    review_period: Floats = about(
        "R on each night", "This and the next three include the warm-up.", shown=False
    )
    order_up_to: Floats = about("S on each night", shown=False)
    planned_demand: Floats = about("the mean behind each night's policy", shown=False)
    updated: Bools = about("whether the policy was set that day", shown=False)
    _first_path: dict[str, Any] = about("arguments of a Shelf", shown=False)
    _rules: dict[str, Any] = about("arguments of its run", shown=False)

    @functools.cached_property
    def trace(self) -> dict[str, NDArray[Any]]:
        """The first replication, day by day from day 1, worked out when first read.

        It has ``demand``, ``supply_available``, ``start_stock``, ``shortage``,
        ``waste``, ``returned``, ``end_stock``, ``order``, and ``stock_by_age``, whose
        column ``a - 1`` is the stock that ends its a-th day.
        """
        log = Shelf(**self._first_path).trace(**self._rules)
        given = {n: self._first_path[n].copy() for n in ("demand", "supply_available")}
        return given | {name: log[name] for name in (*_TRACED, "stock_by_age")}


def simulate_schedules(
    problem: Problem,
    demand: Floats,
    supply: Bools,
    schedules: Sequence[Schedule],
    warm_up_days: int,
) -> list[Simulation]:
    """Run several schedules side by side, on the same paths of supply."""
    path: dict[str, Any] = {"demand": demand, "shelf_life": problem.shelf_life_days}
    shelf = Shelf(**path, supply_available=supply, warm_up_days=warm_up_days)
    warm_up, rules = int(warm_up_days), [_rules(schedule) for schedule in schedules]
    totals = shelf.run(
        **{name: np.stack([r[name] for r in rules])[:, None] for name in rules[0]}
    )
    demanded = np.full(len(supply), demand[warm_up:].sum())

    def summary(k: int, schedule: Schedule) -> Simulation:
        short, waste, ordered = totals.shortage[k], totals.waste[k], totals.ordered[k]
        return Simulation(
            shortage_fraction=min(float(_share(short.sum(), demanded.sum())), 1.0),
            waste_fraction=float(_share(waste.sum(), ordered.sum())),
            policy_changes=int(schedule.update[warm_up:].sum()),
            units_short=float(short.mean()),
            units_wasted=float(waste.mean()),
            units_returned=float(totals.returned[k].mean()),
            shortage_standard_error=_error(short, demanded),
            waste_standard_error=_error(waste, ordered),
            replications=len(supply),
            shortage_by_replication=np.minimum(_share(short, demanded), 1),
            waste_by_replication=_share(waste, ordered),
            review_period=schedule.review_period,
            order_up_to=schedule.order_up_to,
            planned_demand=schedule.planned_demand,
            updated=schedule.update,
            _first_path=path | {"supply_available": supply[0].copy()},
            _rules=rules[k],
        )

    return [summary(k, schedule) for k, schedule in enumerate(schedules)]


def _rules(schedule: Schedule) -> dict[str, Any]:
    return {
        "order_up_to": schedule.order_up_to,
        "initial_stock": schedule.order_up_to[:1],
        "review": schedule.review,
        "buyback": schedule.buyback,
    }


def _share(part: Any, whole: Any) -> Floats:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), part > 0)


def _error(parts: Floats, wholes: Floats) -> float:
    """Give the standard error of a ratio of two means, to first order."""
    if len(parts) == 1:
        return math.nan
    residuals = parts - _share(parts.sum(), wholes.sum()) * wholes
    return float(
        residuals.std(ddof=1) / math.sqrt(len(parts)) / (wholes.mean() or math.inf)
    )
