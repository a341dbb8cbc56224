"""The plain trigger against the library's, and the library on a reader's resets."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

from humops_lite import adaptive
from humops_lite.adaptive import cases, textbook
from humops_lite.adaptive.steps import STEPS

DEMAND = [100] * 90 + [200] * 90


def policy_for(drug, q):
    return adaptive.optimize(drug, daily_demand=q)


@pytest.mark.parametrize("seed", range(20))
def test_formulas_and_priority_agree_with_the_library(seed):
    rng = np.random.default_rng(seed)
    drug = cases.profile(rng.uniform(5, 200), shelf_life_days=rng.integers(10, 200))
    q0, days = int(rng.integers(20, 200)), rng.gamma(4, rng.uniform(3, 100), 28)
    check = adaptive.check_update(drug, current_daily_demand=q0, recent_demand=days)
    q, sigma, (R, S) = check.new_daily_demand, check.new_demand_sd, check.current_policy
    found = adaptive.expected_fractions(
        drug, review_period=R, order_up_to=S, daily_demand=q, demand_sd=sigma
    )
    assert textbook.share_lost(q, R, S, drug) == approx(found.shortage_fraction)
    assert textbook.share_wasted(q, sigma, R, S, drug) == approx(found.waste_fraction)
    assert textbook.priority(q0, q, sigma, R, S, drug) == approx(check.priority)


@pytest.mark.parametrize("outage_days", [10, 90])
@pytest.mark.parametrize("name", ["drug_d", "drug_f", "drug_h", "drug_o"])
def test_resets_on_real_demand_agree_with_the_library(name, outage_days):
    drug, demand = cases.profile(outage_days), cases.nhs_issues()[name].values[-900:]
    run = partial(adaptive.simulate, drug, demand=demand, replications=5)
    fast = run()
    made = textbook.resets(
        demand, fast.planned_demand[0], 56, partial(policy_for, drug), drug
    )
    assert list(made) == list(np.flatnonzero(fast.updated) + 1)
    own = run(resets=made)
    assert np.array_equal(own.planned_demand, fast.planned_demand)
    assert own.units_short == fast.units_short


def test_no_resets_are_the_static_strategy_and_day_0_sets_the_first_policy():
    run = partial(adaptive.simulate, cases.profile(30), demand=DEMAND, replications=9)
    assert run(resets={}).units_short == run(strategy="static").units_short
    planned = run(resets={100: 7, 0: 300}).planned_demand
    assert planned.tolist() == [300] * 99 + [7] * 81
    assert run(resets={100: 7}, strategy="buyback").units_returned > 0


@pytest.mark.parametrize(
    "given",
    [
        {"resets": [(1, 2)]},
        {"resets": {181: 5}},
        {"resets": {1.5: 5}},
        {"resets": {1: -5}},
        {"resets": {}, "strategy": "benchmark"},
    ],
)
def test_bad_resets_are_refused(given):
    with pytest.raises(ValueError, match="resets"):
        adaptive.simulate(cases.profile(30), demand=DEMAND, **given)


def test_another_way_to_write_the_resets_passes():
    def resets(demand, q0, N, policy_for, drug):
        made, last = {}, 0
        for day in range(N, len(demand) + 1):
            R, S = policy_for(q0)
            window = np.array(demand[:day][-N:])
            q = np.maximum(np.floor(window.mean() + 0.5), 1)
            due = (day - last) % R == 0
            if due and textbook.priority(q0, q, window.std(ddof=1), R, S, drug):
                made[day], q0, last = q, q, day
        return made

    assert STEPS[-1].check(resets)
