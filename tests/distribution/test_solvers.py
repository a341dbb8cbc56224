"""The fast solvers against the plain program, brute force and the invariants."""

import itertools
import pickle

import numpy as np
import pytest
from pytest import approx

from humops_lite import distribution, sweep
from humops_lite.distribution import evaluate, optimize
from humops_lite.distribution.solver import column_generation as pricing

RECOURSES = ("none", "delayed", "transshipment")
VARIANTS = [
    {},
    {"recourse": "none"},
    {"recourse": "none", "allow_surplus": False},
    {"recourse": "delayed"},
    {"recourse": "delayed", "stages": 3},
    {"stages": 3},
    {"stages": 3, "nonanticipative": False},
    {"stages": 3, "allow_surplus": False, "hold_at_districts": False},
    {"allow_surplus": False},
    {"hold_at_districts": False},
    {"cap_shortage": False},
    {"equity": "deviation", "equity_weight": 6},
    {"equity": "deviation", "equity_weight": 25, "stages": 3},
    {"equity": "max", "equity_weight": 15, "average_equity": False},
    {"equity": "range", "equity_weight": 60, "recourse": "delayed", "stages": 3},
]


@pytest.mark.parametrize("premium", [0.7, 1, 1.8])
@pytest.mark.parametrize("seed", range(len(VARIANTS)))
def test_fast_form_equals_all_arcs(random_problem, seed, premium):
    problem = random_problem(seed, recourse_cost_factor=premium)
    plain = optimize(problem, all_arcs=True, **VARIANTS[seed])
    assert optimize(problem, **VARIANTS[seed]).total_cost == approx(plain.total_cost)


@pytest.mark.parametrize("premium", [1, 1.3])
def test_fast_form_equals_all_arcs_on_a_region_with_poor_roads(premium):
    north = distribution.stand_in(region="Northern", poor_road_share=0.5)
    problem = north.replace(recourse_cost_factor=premium)
    plain = optimize(problem, all_arcs=True)
    assert optimize(problem).total_cost == approx(plain.total_cost, rel=1e-9)


def test_pricing_finds_the_arcs_that_it_did_not_start_with(random_problem, monkeypatch):
    problem = random_problem(0, recourse_cost_factor=1.2)
    exact = optimize(problem, all_arcs=True).total_cost
    monkeypatch.setattr(pricing, "_FROM_DISTRICTS", 0)
    monkeypatch.setattr(pricing, "_FROM_CLINICS", 0)
    monkeypatch.setattr(pricing, "_PIVOTS_A_ROUND", 25)
    assert optimize(problem).total_cost == approx(exact)
    monkeypatch.setattr(pricing, "_TOLERANCE", np.inf)
    assert optimize(problem).total_cost > 1.01 * exact


@pytest.mark.parametrize("premium", [1, 1.5, 3, 12])
@pytest.mark.parametrize("recourse", RECOURSES)
def test_two_clinics_against_brute_force(pair, recourse, premium):
    def cost(a, b, held):
        total = 3 * (a + b) + 2 * held
        for demand in pair.demand:
            gap = np.maximum(demand - [a, b], 0).sum()
            spare = np.maximum([a, b] - demand, 0).sum()
            reach = {"none": 0, "delayed": held, "transshipment": held + spare}
            moved = min(gap, reach[recourse])
            total += (premium * moved + 20 * (gap - moved)) / 2
        return total

    grid = itertools.product(range(0, 101, 10), repeat=3)
    least = min(cost(*stock) for stock in grid if sum(stock) <= 100)
    problem = pair.replace(recourse_cost_factor=premium)
    assert optimize(problem, recourse=recourse).total_cost == approx(least)
    scored = evaluate(
        problem, clinic_stock=[55, 20], district_stock=15, recourse=recourse
    )
    assert scored.total_cost == approx(cost(55, 20, 15))


def test_baseline_with_ample_supply_is_a_row_of_newsvendors(random_problem):
    problem = random_problem(1, supply=1e12)
    d, cost = problem.season_demand, problem.network.clinic_cost
    options = np.vstack([0 * d[0], d])
    unmet = problem.probabilities @ np.maximum(d - options[:, None], 0)
    least = (cost * options + problem.shortage_penalty * unmet).min(axis=0).sum()
    assert optimize(problem, recourse="none").total_cost == approx(least)


def test_three_stages_cannot_see_late_demand(pair):
    # Only A is busy early. Late, B needs 10 at a high penalty, or nothing.
    problem = pair.replace(
        demand=[[[10, 0], [0, 10]], [[10, 0], [0, 0]]],
        supply=10,
        shortage_penalty=[20, 30],
    )
    seeing = optimize(problem, stages=3, nonanticipative=False)
    assert seeing.total_cost == approx(30 + 200 / 2)
    assert optimize(problem, stages=3).total_cost == approx(30 + 300 / 2)


@pytest.mark.parametrize("seed", range(6))
def test_plans_balance_and_cost_what_they_say(random_problem, seed):
    problem = random_problem(seed, recourse_cost_factor=(1, 1, 1.4)[seed % 3])
    network, stages = problem.network, 2 + seed % 2
    plan = optimize(problem, stages=stages)
    w, y = plan.deliveries, plan.transshipments
    assert plan.clinic_stock.sum() + plan.district_stock.sum() <= problem.supply + 1e-6
    assert (w.sum(axis=2) <= plan.district_stock + 1e-6).all()
    has = plan.clinic_stock + w.sum(axis=1) + y.sum(axis=1) - y.sum(axis=2)
    assert (has + plan.shortage >= problem.season_demand - 1e-6).all()
    assert (plan.shortage <= problem.season_demand + 1e-6).all()
    roads = np.isfinite(network.delivery_cost)
    assert not w[:, ~roads].any()
    later = w[:, roads] @ network.delivery_cost[roads]
    later += (y * network.transshipment_cost).sum(axis=(1, 2))
    assert plan.transport_cost == approx(
        network.clinic_cost @ plan.clinic_stock
        + network.district_cost @ plan.district_stock
        + problem.recourse_cost_factor * problem.probabilities @ later
    )
    assert plan.total_cost == approx(plan.transport_cost + plan.shortage_cost)
    stock = {"clinic_stock": plan.clinic_stock, "district_stock": plan.district_stock}
    assert evaluate(problem, stages=stages, **stock).total_cost == approx(
        plan.total_cost
    )


@pytest.mark.parametrize("seed", range(4))
def test_more_options_never_cost_more_and_nothing_beats_the_floor(random_problem, seed):
    problem = random_problem(seed)
    plans = [
        optimize(problem, recourse="none", allow_surplus=False),
        *(optimize(problem, recourse=recourse) for recourse in RECOURSES),
        optimize(problem.replace(supply=2 * problem.supply)),
    ]
    assert (np.diff([plan.total_cost for plan in plans]) < 1e-6).all()
    for plan in plans:
        assert (
            plan.expected_shortage >= distribution.shortage_floor(plan.problem) - 1e-6
        )


def test_free_transport_reaches_the_floor():
    problem = distribution.stand_in(region="Northern", cost_per_km=0)
    assert optimize(problem).expected_shortage == approx(
        distribution.shortage_floor(problem)
    )


@pytest.mark.parametrize(("units", "money"), [(1e-9, 1e9), (1e9, 1e-9)])
def test_units_do_not_matter(random_problem, units, money):
    problem = random_problem(2, recourse_cost_factor=1.5)
    costs = ("district_cost", "delivery_cost", "transshipment_cost")
    scaled = problem.replace(
        network=problem.network.replace(
            **{name: money * getattr(problem.network, name) for name in costs}
        ),
        demand=units * problem.demand,
        supply=units * problem.supply,
        shortage_penalty=money * problem.shortage_penalty,
    )
    assert optimize(scaled).total_cost == approx(optimize(problem).total_cost)


@pytest.mark.parametrize("chance", [0, 1e-12])
def test_a_scenario_that_never_happens_still_gets_its_recourse(pair, chance):
    plan = optimize(pair.replace(probabilities=[1 - chance, chance]))
    assert plan.total_cost == approx(300)
    assert plan.shortage == approx(np.zeros((2, 2)))


@pytest.mark.parametrize("all_arcs", [False, True])
def test_a_clinic_with_no_delivery_road_is_served_through_another(pair, all_arcs):
    cut = pair.replace(network=pair.network.replace(delivery_cost=[[1, np.inf]]))
    assert optimize(cut, all_arcs=all_arcs).total_cost == approx(300 + 40)
    delayed = optimize(cut, recourse="delayed", all_arcs=all_arcs)
    assert delayed.expected_shortage == approx(40)
    nowhere = cut.replace(network=cut.network.replace(district_cost=[np.inf]))
    assert optimize(nowhere, all_arcs=all_arcs).total_cost == approx(2000)
    with pytest.raises(ValueError, match="clinic_stock"):
        evaluate(cut, clinic_stock=5)


def test_evaluate_says_when_stock_exceeds_supply(pair):
    plan = evaluate(pair, clinic_stock=500)
    assert (plan.feasible, plan.total_cost) == (False, approx(3000))
    assert evaluate(pair, clinic_stock=50).feasible


def test_measures_of_inequity(pair):
    plan = evaluate(
        pair, clinic_stock=[20, 0], recourse="none", equity="max", equity_weight=2
    )
    assert plan.shortage == approx(np.array([[70, 10], [10, 70]]))
    measures = [plan.inequity(name) for name in ("deviation", "max", "range")]
    assert measures == approx([60, 70, 60])
    assert plan.equity_cost == approx(140)
    assert plan.total_cost == approx(60 + 20 * 80 + 140)


def test_value_of_information_by_hand(pair):
    # Planning for the mean places 60 and 40. Foresight costs 300 in either season.
    value = distribution.value_of_information(pair, recourse="delayed")
    assert value.value_of_stochastic_solution == approx(900 - 300)
    assert value.value_of_perfect_information == approx(0, abs=1e-6)
    value = distribution.value_of_information(pair, recourse="none")
    assert value.value_of_stochastic_solution == approx(0, abs=1e-6)
    assert value.value_of_perfect_information == approx(900 - 300)


def test_price_of_equity_by_hand(pair):
    # B costs 4 more to reach. A unit moved to it takes 2 off the deviation.
    network = pair.network.replace(delivery_cost=[[1, 5]])
    problem = pair.replace(network=network, demand=[[100, 100]], probabilities=[1])
    curve = distribution.price_of_equity(
        problem, weights=[0, 1.9, 2.1], recourse="none"
    )
    assert curve.inequity == approx([100, 100, 0], abs=1e-6)
    assert curve.price == approx([0, 0, 50 * 4], abs=1e-6)


def test_plans_pickle_and_sweep(pair):
    plan = optimize(pair)
    copy = pickle.loads(pickle.dumps(plan))
    assert copy == plan
    assert (copy.deliveries == plan.deliveries).all()
    table = sweep(optimize, pair, supply=[0, 100])
    assert table["total_cost"].tolist() == approx([2000, 300])
