"""A plan keeps its promise, and its backtest is honest."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, perishable, plan_from_history
from humops_lite.history import backtest, planning
from humops_lite.history.item import Item, Terms

GOOD = {"disruption_probability": 1 / 365, "recovery_probability": 1 / 10}
POOR = {"disruption_probability": 1 / 90, "recovery_probability": 1 / 30}


def plan(source, **settings):
    return plan_from_history(source, **{"max_shortage_fraction": 0.05} | settings)


def daily(**columns):
    table = pd.DataFrame(columns)
    return table.assign(date=pd.date_range("2021-01-01", periods=len(table)))


def noisy(items, periods, seed=0):
    rng = np.random.default_rng(seed)
    return (
        rng.poisson(rng.gamma(2, 20, (items, 1)) * rng.gamma(1, 1, (items, periods)))
        * 1.0
    )


def overall(result, prefix=""):
    lost = result[f"{prefix}shortage_fraction"] * result["backtest_demand"]
    return lost.sum() / result["backtest_demand"].sum()


@pytest.mark.parametrize("supplier", [GOOD, POOR])
def test_constant_demand_gets_chapter_6s_level_and_loses_what_it_promises(supplier):
    result = plan(daily(A=[100] * 1095), review_period=7, **supplier)
    problem = perishable.base_case(daily_demand=100, shelf_life_days=None, **supplier)
    assert result["order_up_to"][0] == np.ceil(
        perishable.optimize(problem, review_period=7).order_up_to
    )
    assert result["shortage_fraction"][0] == approx(0.05, abs=0.003)


def test_a_lead_time_adds_the_demand_that_is_met_while_waiting():
    result = plan(daily(A=[100] * 1095), review_period=7, lead_time_days=20)
    assert result["order_up_to"][0] == 95 * 27
    assert result["shortage_fraction"][0] == approx(0.05, abs=0.003)


@pytest.mark.parametrize(
    ("period", "terms"),
    [(1, Terms(0.05, 7, 4, 60, 0.01, 0.1)), (30, Terms(0.05, 30, 10))],
)
def test_changing_the_future_changes_no_earlier_level(period, terms):
    demand, now = noisy(4, 1080 // period), 720 // period
    changed = demand.copy()
    changed[:, now:] = 50 * noisy(4, 360 // period, seed=1)
    before, after = (
        planning.plan(
            [Item(d, period, terms) for d in table],
            start=now,
            rule_months=3,
            seed=0,
            executor=None,
        ).level
        for table in (demand, changed)
    )
    assert np.array_equal(before[:, : now + 1], after[:, : now + 1])
    assert (before[:, now + 1] != after[:, now + 1]).all()
    for rule in (backtest.chapter_6, lambda item: backtest.months_of_stock(item, 3)):
        one, other = (
            rule(Item(table[0], period, terms)) for table in (demand, changed)
        )
        assert np.array_equal(one[: now + 1], other[: now + 1])


@pytest.mark.parametrize(("lead", "life"), [(0, None), (3, 12), (9, 20)])
def test_the_backtest_agrees_with_a_literal_shelf(lead, life):
    demand, level = (
        noisy(1, 200)[0],
        np.random.default_rng(1).integers(100, 600, 201) * 1.0,
    )
    shelf, due, lost, expired, held = [[level[50], 50]], {}, 0, 0, 0
    for day in range(50, 200):
        shelf.append([due.pop(day, 0), day])
        wanted = demand[day]
        for lot in shelf:
            wanted, lot[0] = wanted - min(wanted, lot[0]), max(lot[0] - wanted, 0)
            if life and day - lot[1] + 1 >= life:
                expired, lot[0] = expired + lot[0], 0
        lost, stock = lost + wanted, sum(units for units, _ in shelf)
        if (day + 1) % 5 == 0:
            due[day + 1 + lead] = max(level[day + 1] - stock - sum(due.values()), 0)
        held += stock
    test = backtest.Backtest([Item(demand, 1, Terms(0.05, 5, lead, life))], 50, 0)
    assert list(test.run([level]).ravel()) == approx([lost, expired, held / 150])
    assert lost + expired > 0


@pytest.mark.parametrize("settings", [{}, POOR | {"lead_time_days": 3}])
def test_the_promise_holds_in_a_seasonal_pharmacy(settings):
    rng, day = np.random.default_rng(7), np.arange(1460)
    season = np.exp(
        4 * (np.cos(2 * np.pi * (day - rng.integers(365, size=(12, 1))) / 365) - 1)
    )
    means = rng.gamma(2, 4, (12, 1)) * (1 + 3 * season)
    record = daily(
        **dict(
            zip(
                "ABCDEFGHIJKL",
                rng.poisson(means * rng.gamma(4, 0.25, means.shape)),
                strict=True,
            )
        )
    )
    result = plan(record, review_period=7, **settings)
    assert 0.035 < result["shortage_fraction"].median() < 0.065
    assert overall(result, "formula_") > overall(result)


def test_long_wide_and_parallel_give_one_plan(monkeypatch):
    wide = daily(**dict(zip("ABCDE", noisy(5, 400), strict=True)))
    long = wide.melt("date", var_name="item", value_name="demand").query("demand > 0")
    lives = pd.DataFrame(
        {"item": list("ABCDE"), "shelf_life_days": [30, 90, 30, 90, 30]}
    )
    result = plan(wide, join=lives, **GOOD)
    monkeypatch.setattr(planning, "_BATCH", 2)
    with ProcessPoolExecutor(2) as pool:
        pd.testing.assert_frame_equal(
            plan(long, join=lives, executor=pool, **GOOD), result
        )


def test_costs_choose_the_review_period_as_in_chapter_6():
    costs = {"order_cost": 250, "holding_cost": 0.025, "shelf_life_days": 90}
    assert plan(daily(A=[45] * 400), **costs, **POOR)["review_period"][0] == 18


def monthly(**series):
    months = pd.period_range("2021-01", periods=36, freq="M").astype(str)
    rows = (
        pd.DataFrame(
            {"month": months, "site": name, "item": "Pill", "demand": values}
        ).dropna()
        for name, values in series.items()
    )
    return pd.concat(rows)


def test_every_odd_series_gets_a_level_or_a_reason():
    none = np.nan
    table = monthly(
        steady=[100] * 36,
        gappy=[100, none] * 18,
        new=[none] * 35 + [100],
        gone=[100] * 20 + [none] * 16,
        dead=[100] * 12 + [0] * 24,
        never=[0] * 36,
    )
    result = plan(table.assign(stock=40)).set_index("site")
    assert list(result["order_up_to"][["steady", "gappy", "new", "gone", "never"]]) == [
        95
    ] * 4 + [0]
    assert list(result["remark"]) == [
        *("", "", "too new for a fair backtest", "no report since 2022-08-01"),
        *("no demand for a year", "no demand on record"),
    ]
    assert (result["order_now"]["steady"], result["actual_mean_stock"]["steady"]) == (
        55,
        40,
    )
    assert result["mean_stock"]["gone"] == approx(
        result["mean_stock"]["steady"], rel=0.01
    )


def test_days_out_of_stock_scale_demand_up():
    table = monthly(A=[50] * 36)
    days = pd.PeriodIndex(table["month"], freq="M").days_in_month
    assert plan(table.assign(days_out_of_stock=days / 2))["order_up_to"][0] == 95


def test_it_says_when_the_simple_rule_does_as_well_and_what_it_assumed():
    result = plan(daily(A=[100] * 730), review_period=30)
    assert "The simple rule does as well" in result.attrs["advice"]
    for assumed in ("overnight", "never fails", "nothing expires", "shelf was empty"):
        assert assumed in " ".join(result.attrs["notes"])


@pytest.mark.parametrize(
    ("days", "settings", "words"),
    [
        (30, {}, "at least 56 days"),
        (99, {"max_shortage_fraction": None}, "max_shortage_fraction: it is missing"),
        (99, {"max_shortage_fraction": 0}, "above 0"),
        (99, {"disruption_probability": 0.1}, "needs a recovery_probability"),
        (99, {"review_period": 30, "shelf_life_days": 9}, "expire between reviews"),
    ],
)
def test_refusals(days, settings, words):
    with pytest.raises(TableError, match=words):
        plan(daily(A=[5] * days), **settings)


@pytest.mark.parametrize("supplier", [GOOD, POOR])
@pytest.mark.parametrize(
    "review", [{"review_period": 7}, {"order_cost": 25, "holding_cost": 0.025}]
)
def test_the_nhs_record(real_data, supplier, review):
    source = real_data / "nhs-pharmacy-daily-issues.csv"
    result = plan(source, shelf_life_days=180, **supplier, **review)
    assert 0.04 <= result["shortage_fraction"].median() <= 0.065


def test_ivory_coasts_reports(real_data):
    rows = pd.read_csv(real_data / "ivory-coast-monthly-reports.csv")
    series = rows.groupby(["site_code", "product_code"])["stock_distributed"]
    rows = rows[(series.transform("count") >= 36) & (series.transform("sum") > 0)]
    result = plan(rows)
    assert len(result) == 307 and overall(result) <= 0.065
    # Even with a third more stock than the plan's, the rule loses more.
    rule = plan(rows, months_of_stock=8)
    assert overall(rule, "rule_") > overall(result)
    assert result["mean_stock"].sum() <= 0.75 * rule["rule_mean_stock"].sum()
