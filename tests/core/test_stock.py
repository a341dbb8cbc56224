"""The stock simulator against a literal loop over age buckets."""

import pickle
import tracemalloc
from collections import defaultdict

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from humops_lite.core.simulator import stock
from humops_lite.core.simulator.stock import Shelf


def take(buckets, units, order):
    """Take units from buckets in the order given, and say how many were lacking."""
    for i in order:
        taken = min(units, buckets[i])
        buckets[i] -= taken
        units -= taken
    return units


def literal(demand, up, level, point, review, buyback, opening, life, period, lead):
    """Keep a bucket for each period of age, oldest first, and one for each order."""
    shelf = [0.0] * (life or len(demand) + 1)
    coming = [opening] + [0.0] * lead
    log = defaultdict(list)
    for t, wanted in enumerate(demand):
        shelf[-1] += coming.pop(0)
        log["start_stock"].append(sum(shelf))
        log["shortage"].append(take(shelf, wanted, range(len(shelf))))
        waste = 0.0
        if (t + 1) % period == 0:
            waste, shelf = shelf[0], [*shelf[1:], 0.0]
        excess = max(sum(shelf) + sum(coming) - level[t], 0) if buyback[t] else 0
        rest = take(coming, excess, reversed(range(lead)))
        take(shelf, rest, reversed(range(len(shelf))))
        position = sum(shelf) + sum(coming)
        placed = review[t] and up[t] and position < min(point[t], level[t])
        coming.append(level[t] - position if placed else 0.0)
        today = {"waste": waste, "returned": excess, "order": coming[-1]}
        today |= {"end_stock": sum(shelf), "on_order": sum(coming), "placed": placed}
        for name, value in (today | {"stock_by_age": shelf[-2::-1]}).items():
            log[name].append(value)
    return {name: np.array(values, dtype=float) for name, values in log.items()}


def random_case(seed, *, policies=2, runs=3, days=70):
    """Draw every feature at once, at scales that call for each type of count."""
    rng = np.random.default_rng(seed)
    unit = [1, 1, 40, 9_000, 2**31, 1 / 64][seed % 6]  # sums of these are exact

    def shape():
        return [size if rng.random() < 0.6 else 1 for size in (policies, runs, days)]

    top = rng.choice([4, 30, 120])
    setting = {
        "demand": unit * rng.poisson(rng.choice([0.3, 3]), (runs, days)),
        "supply_available": rng.random((runs, days)) < rng.choice([0.3, 0.8, 1]),
        "shelf_life": [1, 2, 3, 9, None][rng.integers(5)],
        "period_days": rng.choice([1, 1, 7]),
        "lead_time_days": rng.choice([0, 0, 1, 5]),
        "warm_up_days": rng.choice([0, 1, 20]),
    }
    policy = {
        "order_up_to": unit * rng.integers(0, top, (policies, *shape()[1:])),
        "reorder_point": unit * rng.integers(0, 2 * top, shape()),
        "review": rng.random(shape()) < rng.choice([0.3, 1]),
        "buyback": rng.random(shape()) < rng.choice([0, 0.2]),
        "initial_stock": unit * rng.integers(0, 2 * top, shape()),
    }
    return setting, policy


def by_buckets(setting, policy, index, run):
    runs, days = setting["demand"].shape
    full = (len(policy["order_up_to"]), runs, days)
    *rules, opening = (np.broadcast_to(x, full)[index, run] for x in policy.values())
    return literal(
        setting["demand"][run],
        setting["supply_available"][run],
        *rules,
        opening[0],
        *(setting[name] for name in ("shelf_life", "period_days", "lead_time_days")),
    )


@pytest.mark.parametrize("seed", range(90))
def test_totals_and_trace_equal_a_loop_over_age_buckets(seed):
    setting, policy = random_case(seed)
    shelf = Shelf(**setting)
    totals = shelf.run(**policy)
    names = ("shortage", "waste", "end_stock", "placed", "order", "returned")
    for index, run in np.ndindex(totals.held.shape):
        log = by_buckets(setting, policy, index, run)
        sums = [log[name][setting["warm_up_days"] :].sum() for name in names]
        assert [total[index, run] for total in totals] == sums

    log = by_buckets(setting, policy, 0, 2)
    trace = shelf.trace(replication=2, **policy)
    by_age = trace.pop("stock_by_age")
    for name, values in trace.items():
        assert_array_equal(values, log[name], err_msg=name)
    assert_array_equal(by_age.sum(axis=1), log["end_stock"])
    if setting["period_days"] == 1:
        assert_array_equal(by_age, log["stock_by_age"])


@pytest.mark.parametrize("opening", [0, 61.7, 200.3], ids=["empty", "full", "over"])
@pytest.mark.parametrize(("life", "period", "lead"), [(9, 1, 0), (2, 10, 4)])
def test_units_balance_every_day(opening, life, period, lead):
    rng = np.random.default_rng(1)
    demand, up = rng.exponential(4, 300), rng.random(300) < 0.15
    level = np.where(np.arange(300) % 100 < 70, 61.7, 12.1)
    day = Shelf(
        demand=demand,
        supply_available=up,
        shelf_life=life,
        period_days=period,
        lead_time_days=lead,
    ).trace(order_up_to=level, buyback=level < 20, initial_stock=opening)
    left = demand - day["shortage"] + day["waste"] + day["returned"]
    owned = opening + np.cumsum(day["order"] - left)
    assert_allclose(day["end_stock"] + day["on_order"], owned, atol=1e-9)
    assert_allclose(day["shortage"], (demand - day["start_stock"]).clip(0), atol=1e-9)
    assert all(values.min() >= 0 and values.max() > 0 for values in day.values())
    assert not day["order"][~up].any()


@pytest.mark.parametrize("level", [41, 42, 43, 10_922, 10_923, 2**32 // 6, 2**32 // 5])
def test_counts_do_not_overflow_when_all_stock_expires(level):
    shelf = Shelf(demand=[0] * 50, supply_available=[1] * 50, shelf_life=10)
    totals = shelf.run(order_up_to=level, initial_stock=level)
    assert (totals.waste.item(), totals.held.item()) == (5 * level, 45 * level)


def test_rounding_orders_nothing_on_a_day_without_demand():
    demand = np.random.default_rng(0).random((50, 200)) * (np.arange(200) % 2)
    shelf = Shelf(demand=demand, supply_available=[True] * 200)
    totals = shelf.run(order_up_to=7.3, initial_stock=7.3)
    assert (totals.orders == 100).all()
    assert not totals.shortage.any()


def test_month_end_expiry_counts_the_month_of_arrival():
    shelf = Shelf(
        demand=[0] * 200, supply_available=[1] * 200, shelf_life=3, period_days=30
    )
    waste = shelf.trace(order_up_to=5, review=np.arange(200) >= 28)["waste"]
    assert (np.flatnonzero(waste) + 1).tolist() == [90, 180]  # came on days 30 and 91


def test_one_path_serves_calendars_that_differ_by_replication():
    shelf = Shelf(demand=[1] * 12, supply_available=[1] * 12)
    review = np.arange(1, 13) % np.array([[2], [3], [4]]) == 0
    assert shelf.run(order_up_to=9, review=review).orders.tolist() == [[6, 4, 3]]


@pytest.mark.parametrize("seed", range(6))
def test_blocks_and_threads_change_nothing(seed, monkeypatch):
    setting, policy = random_case(seed, policies=5, runs=7, days=30)
    shelf = pickle.loads(pickle.dumps(Shelf(**setting)))
    whole = np.stack(shelf.run(**policy), axis=1)
    monkeypatch.setattr(stock, "_BLOCK_BYTES", 16)
    monkeypatch.setattr(stock, "_THREAD_BLOCK_BYTES", 64)
    assert_array_equal(np.stack(shelf.run(**policy), axis=1), whole)
    for threads in (1, 2):
        rows = shelf.scan(lambda t: np.stack(t, axis=1), threads=threads, **policy)
        assert_array_equal(rows, whole)


def test_memory_of_a_scan_does_not_grow_with_the_policies():
    shelf = Shelf(demand=np.full((2000, 5), 300), supply_available=[True] * 5)
    peaks = []
    for count in (128, 1280):
        tracemalloc.start()
        levels = np.arange(count)[:, None, None]
        shelf.scan(lambda totals: totals.held.mean(axis=1), order_up_to=levels)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("demand", x) for x in ([1, -1, 1], [1, np.nan, 1], [], "many", 3)],
        *[("supply_available", x) for x in ([1, 1], [1, 0.5, 1], [[1] * 3] * 3, None)],
        *[("shelf_life", 0), ("period_days", 1.5), ("lead_time_days", -1)],
        ("warm_up_days", 3),
    ],
)
def test_bad_setting_is_refused_by_name(name, value):
    good = {"demand": [[1, 2, 3]] * 2, "supply_available": [True] * 3}
    with pytest.raises(ValueError, match=name):
        Shelf(**good | {name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("order_up_to", x) for x in (-1, np.inf, None, [1, 2], np.ones((5, 3)))],
        *[("reorder_point", np.nan), ("initial_stock", -1), ("review", 2)],
        *[("buyback", "yes"), ("replication", 2)],
    ],
)
def test_bad_policy_is_refused_by_name(name, value):
    shelf = Shelf(demand=[[1, 2, 3]] * 2, supply_available=[True] * 3)
    with pytest.raises(ValueError, match=name):
        shelf.trace(**{"order_up_to": 5, name: value})


def test_results_too_large_to_hold_are_refused():
    shelf = Shelf(demand=np.ones((5000, 2)), supply_available=[1, 1], shelf_life=10**12)
    with pytest.raises(ValueError, match="Policies times replications"):
        shelf.run(order_up_to=np.ones((5000, 1, 1)))
    with pytest.raises(ValueError, match="Days times ages"):
        shelf.trace(order_up_to=1)
