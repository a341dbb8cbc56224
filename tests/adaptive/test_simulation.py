import pickle

import numpy as np
import pytest
from pytest import approx

from humops_lite import adaptive
from humops_lite.adaptive import base_case, experiments
from humops_lite.adaptive.cases import profile, stand_in
from humops_lite.adaptive.problem import supply_paths
from tests.adaptive import plain

SHORT = {"window_days": 14, "benchmark_days": 25}


def erratic(seed, days=300):
    rng = np.random.default_rng(seed)
    return rng.gamma(1, np.repeat(rng.choice([2, 20, 90], days // 50), 50)).round()


@pytest.mark.parametrize(
    "problem",
    [
        profile(10, shelf_life_days=30),
        profile(30, shortage_threshold=0.02),
        profile(90, shelf_life_days=20, round_demand=False),
        profile(10, method="whole_days", waste_threshold=0.01),
    ],
)
def test_every_strategy_agrees_with_a_literal_loop(problem):
    demand = erratic(problem.shelf_life_days) / (1 if problem.round_demand else 4)
    supply = supply_paths(problem, 3, len(demand), 1)
    runs = adaptive.compare(
        problem, demand=demand, supply_available=supply, warm_up_days=40, **SHORT
    )
    assert runs["buyback"].units_returned > 0
    for name, run in runs.items():
        days = plain.calendar(problem, demand, name, *SHORT.values())
        logs = np.array(
            [plain.live(problem, demand, up, days, name == "buyback") for up in supply]
        )
        level, _, updated = np.array(days).T
        assert np.array_equal([run.order_up_to, run.updated], [level, updated])
        traced = [run.trace[n] for n in ("shortage", "waste", "returned", "order")]
        assert np.allclose(traced, logs[0])
        short, waste, returned, ordered = logs[:, :, 40:].sum(axis=2).T
        assert run.shortage_by_replication == approx(short / demand[40:].sum())
        assert run.waste_fraction == approx(waste.sum() / ordered.sum())
        assert run.units_returned == approx(returned.mean())
        assert run.policy_changes == updated[40:].sum()


def test_a_shift_after_a_long_calm_is_caught_on_the_right_day():
    demand = [100] * 700 + [300] * 60
    run = adaptive.simulate(profile(90), demand=demand, replications=1)
    days = plain.calendar(profile(90), demand, "adaptive")
    assert run.policy_changes and run.updated.tolist() == [day[2] for day in days]


def test_one_seed_gives_one_result_however_it_is_asked_for():
    given = {"demand": erratic(1), "replications": 5, **SHORT}
    run = adaptive.simulate(base_case(), strategy="buyback", **given)
    assert run == adaptive.compare(base_case(), **given)["buyback"]
    assert run == pickle.loads(pickle.dumps(run))
    assert run != adaptive.simulate(base_case(), strategy="buyback", seed=1, **given)


def test_the_experiments_give_what_the_public_functions_give():
    (row,) = experiments._run("fall", 30, [{}], ["adaptive"], runs=1000)
    run = adaptive.simulate(profile(30), demand=stand_in(43, -0.9), warm_up_days=720)
    assert row["run"] == run


def test_standard_errors_match_the_spread_between_batches():
    demand, p = [40] * 20 + [10] * 20, profile(10, shelf_life_days=10)
    runs = [
        adaptive.simulate(p, demand=demand, strategy="static", supply_available=up)
        for up in np.split(supply_paths(p, 20_000, 40, 0), 200)
    ]
    for name in ("shortage", "waste"):
        spread = np.std([getattr(run, f"{name}_fraction") for run in runs])
        stated = np.mean([getattr(run, f"{name}_standard_error") for run in runs])
        assert stated == approx(spread, rel=0.15)  # 3 standard errors of the spread


def test_no_demand_and_no_supply_have_limiting_answers():
    run = adaptive.simulate(base_case(), demand=[0] * 95, supply_available=[0] * 95)
    assert (run.shortage_fraction, run.waste_fraction) == (0, 1)


def test_paired_test_tells_a_real_gap_from_none():
    demand = [100] * 90 + [300] * 200
    runs = adaptive.compare(base_case(), demand=demand, replications=60)
    gap = adaptive.paired_test(runs["static"], runs["adaptive"])
    none = adaptive.paired_test(runs["buyback"], runs["adaptive"])
    assert gap.shortage_ratio > 1 and gap.shortage_p_value < 0.001
    assert (none.shortage_ratio, none.shortage_p_value) == (1, 1)


@pytest.mark.parametrize("most", [1, 2, 9])
def test_ranking_updates_the_drugs_that_a_literal_loop_does(most):
    problems = [profile(30), profile(30), profile(90), profile(10, shelf_life_days=30)]
    demand = [erratic(seed, 200) for seed in (2, 2, 3, 4)]  # the first two tie
    found = adaptive.simulate_ranking(
        problems,
        demand=demand,
        max_updates=most,
        update_every_days=12,
        replications=2,
        **SHORT,
    )
    updates = [
        {day + 1: run.planned_demand[day] for day in np.flatnonzero(run.updated)}
        for run in found.drugs
    ]
    assert all(updates)
    assert updates == plain.ranked_days(problems, demand, most, 12, *SHORT.values())


def test_ranking_is_measured_against_each_drug_left_alone():
    problems, demand = [profile(10), profile(90)], [erratic(5), erratic(6)]
    given = {"replications": 20, "warm_up_days": 30, **SHORT}
    never, some = (
        adaptive.simulate_ranking(problems, demand=demand, max_updates=most, **given)
        for most in (0, 1)
    )
    alone = [
        adaptive.simulate(p, demand=days, strategy="static", **given)
        for p, days in zip(problems, demand, strict=True)
    ]
    assert list(never.drugs) == alone and never.break_even_waste_cost == 0
    short, waste = (
        sum(getattr(r, name) for r in some.drugs) - sum(getattr(r, name) for r in alone)
        for name in ("units_short", "units_wasted")
    )
    assert (some.shortage_change, some.waste_change) == approx((short / 2, waste / 2))
    assert some.break_even_waste_cost == approx(abs(short / waste))
