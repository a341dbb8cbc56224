"""The simulation, against a queue of batches and against the formula."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from humops_lite.perishable import base_case, evaluate, simulate, trace


@pytest.mark.parametrize(
    ("review", "level", "life"), [(1, 300, 9), (4, 900.5, 12), (10, 200, 3), (3, 0, 5)]
)
def test_every_day_and_total_agrees_with_a_queue_of_batches(
    literal, review, level, life
):
    p = base_case(shelf_life_days=life, delivery_cost=70, disruption_probability=0.05)
    rule = {"review_period": review + 0.9, "order_up_to": level}
    days = trace(p, **rule, demand=stats.norm(45, 40), horizon_days=300)
    paths = {name: days[name] for name in ("demand", "supply_available")}
    short, waste, stock, orders = literal.live(*paths.values(), review, level, life)
    assert days["demand"].min() == 0
    assert days["shortage"] == approx(short, abs=1e-8)
    assert days["waste"] == approx(waste, abs=1e-8)
    assert days["end_stock"] == approx(stock, abs=1e-8)

    run = simulate(p, **rule, **paths, warm_up_days=60, horizon_days=240)
    demanded = days["demand"][60:].sum()
    assert run.shortage_fraction == approx(short[60:].sum() / demanded)
    assert run.waste_fraction == approx(waste[60:].sum() / demanded)
    assert run.cost_per_day == approx(
        250 / review + 70 * orders[60:].mean() + 0.025 * stock[60:].mean()
    )
    assert run.replications == 1 and math.isinf(run.shortage_standard_error)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"supply": "bernoulli"},
        {"disruption_probability": 0.9, "recovery_probability": 0.7},
    ],
)
def test_simulation_agrees_with_the_formula(changes):
    p, rule = base_case(**changes), {"review_period": 3, "order_up_to": 360}
    run, exact = simulate(p, **rule, horizon_days=900), evaluate(p, **rule)
    error = run.shortage_fraction - exact.shortage_fraction
    assert abs(error) < 3 * run.shortage_standard_error
    at_night = exact.mean_on_hand - 45 / 2 * (1 - exact.shortage_fraction)
    assert run.mean_on_hand == approx(at_night, rel=0.02)
    assert run.waste_fraction == 0


def test_stock_beyond_the_shelf_life_changes_no_days_shortage():
    for review, life in ((1, 20), (7, 30), (11, 8)):
        capped, over = (
            trace(base_case(shelf_life_days=life), review_period=review, order_up_to=s)
            for s in (45 * life, 77 * life)
        )
        assert over["shortage"] == approx(capped["shortage"])
        assert over["shortage"].any() and over["waste"].any()
        assert not capped["waste"].any()


def test_standard_error_is_the_scatter_over_seeds():
    small = {"warm_up_days": 0, "horizon_days": 120, "replications": 100}
    runs = [
        simulate(base_case(), review_period=5, order_up_to=400, **small, seed=seed)
        for seed in range(60)
    ]
    scatter = np.std([run.shortage_fraction for run in runs], ddof=1)
    assert np.mean([r.shortage_standard_error for r in runs]) == approx(
        scatter, rel=0.3
    )
    assert runs[0] == simulate(base_case(), review_period=5, order_up_to=400, **small)


def test_real_issues_balance(real_data):
    issues = pd.read_csv(real_data / "nhs-pharmacy-daily-issues.csv")["drug_h"]
    days = trace(
        base_case(),
        review_period=14,
        order_up_to=80 * issues.mean(),
        demand=issues,
        horizon_days=len(issues),
    )
    used = days["demand"] - days["shortage"] + days["waste"]
    assert days["start_stock"] - used == approx(days["end_stock"], abs=1e-6)
    morning = days["end_stock"] + days["order"]
    assert days["start_stock"][1:] == approx(morning[:-1], abs=1e-6)
