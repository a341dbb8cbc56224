import itertools

import numpy as np
import pytest
from pytest import approx

from humops_lite import adaptive, perishable
from humops_lite.adaptive import base_case
from humops_lite.adaptive.cases import OUTAGE_DAYS, profile, stand_in
from tests.adaptive import plain


def score(problem, review, level, q, sd=0):
    return adaptive.expected_fractions(
        problem, review_period=review, order_up_to=level, daily_demand=q, demand_sd=sd
    )


def fires(problem, current, q):
    return adaptive.check_update(
        problem, current_daily_demand=current, recent_demand=[q, q]
    ).update


@pytest.mark.parametrize("review", [1, 7, 45, 60, 90, 120])
def test_formulas_equal_their_sums_term_by_term(review):
    for days, level, q, sd in itertools.product(
        (10, 90), (100, 4050), (3, 44.5, 300), (0, 15)
    ):
        p, found = profile(days), score(profile(days), review, level, q, sd)
        assert found.shortage_fraction == approx(plain.shortage(p, review, level, q))
        assert found.waste_fraction == approx(plain.waste(p, review, level, q, sd))
        assert 0 <= found.waste_fraction <= 1 + 1e-12


def test_shortage_is_that_of_the_steady_model():
    steady = perishable.evaluate(
        perishable.base_case(), review_period=4.5, order_up_to=2000
    )
    found = score(base_case(), 4.5, 2000, 45)
    assert found.shortage_fraction == approx(steady.shortage_fraction)


def test_limits_of_no_demand_no_stock_and_perfect_supply():
    idle, empty = score(base_case(), 2, 100, 0), score(base_case(), 2, 0, 5)
    assert (idle.shortage_fraction, idle.waste_fraction) == (0, approx(1))
    assert (empty.shortage_fraction, empty.waste_fraction) == (1, 0)
    perfect = base_case(disruption_probability=0, shelf_life_days=5)
    assert score(perfect, 3, 7, 1).waste_fraction == approx(2 / 8)  # Table C2's cycle
    review, level = adaptive.optimize(perfect, daily_demand=10)
    assert score(perfect, review, level, 10).shortage_fraction <= 0.05


def test_means_round_half_up_and_stay_positive():
    def level(q, **changes):
        return adaptive.optimize(profile(90, **changes), daily_demand=q).order_up_to

    assert [level(q) for q in (0, 2.49, 2.5)] == [90, 180, 270]
    assert [level(q, round_demand=False) for q in (0, 2.5)] == [1, 225]


@pytest.mark.parametrize("change", [-0.9, -0.5, 0, 0.5, 2])
def test_check_update_agrees_with_the_plain_test(change):
    p = base_case(shortage_threshold=0.02, waste_threshold=0.08)
    recent = stand_in(100, change)[-56:]
    check = adaptive.check_update(p, current_daily_demand=100, recent_demand=recent)
    assert check.priority == approx(plain.priority(p, 100, recent))
    assert check.update == (check.priority > 0)
    assert check.new_policy == plain.policy(p, plain.mean(p, recent))
    assert check.current_policy == plain.policy(p, 100)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("days", OUTAGE_DAYS)
def test_trigger_points_are_the_first_demands_to_fire(days, whole):
    p, step = profile(days, round_demand=whole), 1 if whole else 0.01
    points = adaptive.trigger_points(p, current_daily_demand=100)
    assert fires(p, 100, points.fall_to) and fires(p, 100, points.rise_to)
    inside = np.linspace(points.fall_to + step, points.rise_to - step, 12)
    assert not any(fires(p, 100, q) for q in inside)


def test_a_threshold_out_of_reach_has_no_trigger_point():
    deaf = base_case(shortage_threshold=1, waste_threshold=1)
    points = adaptive.trigger_points(deaf, current_daily_demand=100)
    assert (points.fall_to, points.rise_to) == (None, None)


def test_unchanged_demand_never_fires_even_with_no_threshold():
    p = base_case(shortage_threshold=0, waste_threshold=0, round_demand=False)
    assert adaptive.simulate(p, demand=[0.7] * 200, replications=1).policy_changes == 0


def test_the_price_cancels():
    dear = base_case(order_cost=1200, holding_cost=0.12)
    policies = [adaptive.optimize(p, daily_demand=37) for p in (base_case(), dear)]
    assert policies[0] == policies[1]


def test_a_right_guess_costs_nothing_and_a_longer_one_never_hurts():
    ratios = [
        adaptive.misestimation_ratio(
            base_case(), assumed_down_days=days, daily_demand=45
        ).shortage_ratio
        for days in (5, 20, 30, 40, 200)
    ]
    assert ratios[2] == approx(1) and (np.diff(ratios) < 0).all()


@pytest.mark.parametrize("shifts", [0, 1, 2, 3])
def test_shifts_are_the_best_of_all_cuts(shifts):
    days = np.random.default_rng(shifts).poisson(5, 20)

    def error(cuts):
        return sum(part.var() * len(part) for part in np.split(days, cuts))

    allowed = [
        cuts
        for cuts in itertools.combinations(range(20), shifts)
        if np.diff([0, *cuts, 20]).min() >= 3
    ]
    found = adaptive.find_shifts(days, shifts=shifts, min_days=3)
    cuts = tuple(day - 1 for day in found.days)
    assert cuts in allowed and error(cuts) == approx(min(map(error, allowed)))


def test_a_clear_shift_is_significant_and_a_flat_series_is_not():
    assert adaptive.find_shifts(stand_in(43, -0.9)).p_values[0] < 1e-9
    assert adaptive.find_shifts([4] * 60).p_values == (1,)
