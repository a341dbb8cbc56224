"""Pin what the ledger says beyond the printed numbers, by a second method."""

import itertools

import numpy as np
from pytest import approx

from humops_lite.sharing import base_case, cases, evaluate, exercises, optimize
from humops_lite.sharing.paper import replication


def test_the_worse_off_partner_loses_fewer_doses_at_the_exact_levels_but_pays_more():
    problem = cases.worse_off()
    apart = optimize(problem.replace(system="separate")).shortages_per_day[1]
    theirs = evaluate(
        problem, order_up_to=optimize(problem, method="paper").order_up_to
    )
    best = optimize(problem)
    assert (theirs.order_up_to, best.order_up_to) == ((3946, 2493), (3946, 2824))
    assert best.waste_feasible
    assert (theirs.total_cost, best.total_cost) == approx((279.60, 277.58), abs=0.005)
    ratios = [result.shortages_per_day[1] / apart for result in (theirs, best)]
    assert ratios == approx([1.45, 0.96], abs=0.005)
    alone = optimize(problem.replace(system="separate"))
    before_loans = [r.own_cost_parts[[0, 2], 1].sum() for r in (alone, theirs, best)]
    assert before_loans == approx([58.25, 70.75, 73.57], abs=0.005)


def test_the_whole_chain_tells_the_same_story_in_packs(literal):
    problem = cases.in_packs(mean_up_days=(75, 7.5), mean_down_days=(100, 10))
    theirs, best = (
        literal.whole_chain(problem, optimize(problem, method=method).order_up_to)
        for method in ("paper", "exact")
    )
    apart = optimize(problem.replace(system="separate")).shortages_per_day[1]
    assert best["total_cost"] < theirs["total_cost"]
    assert best["shortages_per_day"][1] < apart < theirs["shortages_per_day"][1] / 1.4
    alone = optimize(problem.replace(system="separate")).own_cost[1]
    for plan in (theirs, best):
        shortage = problem.shortage_cost * plan["shortages_per_day"][1]
        assert problem.holding_cost * plan["mean_stock"][1] + shortage > 1.2 * alone


def test_own_costs_charge_a_loan_to_the_borrower(literal):
    problem = literal.random_problem(1)
    whole = literal.whole_chain(problem, (3, 5))
    own = problem.holding_cost * whole["mean_stock"]
    own += problem.shortage_cost * whole["shortages_per_day"]
    own += (problem.transshipment_cost * whole["transshipments_per_day"])[::-1]
    assert evaluate(problem, order_up_to=(3, 5)).own_cost == approx(own)


def test_the_fee_of_the_exercise_leaves_a_gain_for_both():
    for outage, level in itertools.product(*exercises.fee.choices.values()):
        lowest = exercises.fee.solve(outage, level)
        assert 0 < lowest < exercises.fee.solve(outage, level, pharmacy=1)


def test_levels_below_the_sources_bound_can_be_best(literal):
    problem = cases.in_packs(
        holding_cost=(0.2, 5), transshipment_cost=5, shelf_life_days=None
    )
    best = optimize(problem)
    assert best.order_up_to == (155, 1)
    assert literal.whole_chain(problem, (155, 1))["total_cost"] == approx(
        best.total_cost
    )
    for first in range(100, 200, 10):  # 13 is the bound
        assert (
            evaluate(problem, order_up_to=(first, 13)).total_cost > 2 * best.total_cost
        )


def test_a_level_of_one_can_still_be_wasteful():
    for method in ("paper", "exact"):
        result = optimize(base_case(daily_demand=(0.01, 2)), method=method)
        assert result.order_up_to[0] == 1 < result.order_up_to[1]
        assert not result.waste_feasible
        assert result.waste_probability[0] > 0.75 * np.exp(-0.9)  # no demand in 90 days


def test_the_curves_cross_at_40_74():
    problem = base_case(mean_down_days=90)
    free, apart = cases.compare(
        problem.replace(transshipment_cost=0), method="paper"
    ).values()
    crossing = (apart.total_cost - free.total_cost) / free.transshipments_per_day.sum()
    assert crossing == approx(40.74, abs=0.005)


def test_the_share_of_time_down_does_not_fix_the_break_even_cost():
    def saving(up, down):
        """By the exact chain, with loans at 90% of a shortage."""
        problem = cases.in_packs(
            mean_up_days=up, mean_down_days=down, transshipment_cost=0.9 * 2250
        )
        share, separate = cases.compare(problem).values()
        return separate.total_cost - share.total_cost

    assert saving(10, 12) > 0 > saving(100, 100)


def test_descent_finds_the_best_multiples_of_five():
    problem = cases.equally_reliable(
        cases.in_packs(shelf_life_days=None), mean_down_days=(50, 100)
    )
    every = itertools.product(range(80, 121, 5), repeat=2)
    least = min(evaluate(problem, order_up_to=levels).total_cost for levels in every)
    start = optimize(problem, method="paper").order_up_to
    assert replication.least_cost_in_fives(problem, start) == least
