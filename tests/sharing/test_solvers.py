"""Each solver against the whole chain, a list of all levels, or a literal loop."""

import itertools
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from humops_lite import SolverError
from humops_lite.sharing import (
    SYSTEMS,
    base_case,
    break_even_transshipment_cost,
    cases,
    evaluate,
    optimize,
    simulate,
)
from humops_lite.sharing.problem import sites
from humops_lite.sharing.solver import approximation, simulation, state_reduction, waste
from humops_lite.sharing.solver.fundamental_matrix import FundamentalMatrix

every_system = pytest.mark.parametrize("system", SYSTEMS)


def check_against_whole_chain(literal, problem, levels, **tolerance):
    result = evaluate(problem, order_up_to=levels)
    for name, value in literal.whole_chain(problem, levels).items():
        assert getattr(result, name) == approx(value, **tolerance), name


@every_system
def test_exact_averages_are_those_of_the_whole_chain(literal, system):
    for seed, levels in enumerate([(1, 1), (1, 7), (9, 1), (2, 2), (12, 5), (6, 14)]):
        problem = literal.random_problem(seed, system)
        check_against_whole_chain(literal, problem, levels, rel=1e-9, abs=1e-12)


def test_the_table_may_be_cut_to_a_band(literal):
    problem = base_case(daily_demand=(9, 1), mean_down_days=(30, 70))
    check_against_whole_chain(literal, problem, (270, 45), rel=1e-9)


def test_banded_products_are_those_of_the_full_table():
    one, two = sites(base_case(daily_demand=(45, 30)))
    a, c = np.ogrid[:900, :700]
    events = 75 + 2 / 30
    full = stats.binom.pmf(a, a + c, 0.6) * (75 / events) ** (a + c) / events
    left, right = np.split(np.random.default_rng(0).random(1500), [850])
    by_row, by_column = FundamentalMatrix(one, two, full.shape).products(left, right)
    assert by_row == approx(full[:850, :650] @ right, rel=1e-10, abs=1e-18)
    assert by_column == approx(left @ full[:850, :650], rel=1e-10, abs=1e-18)


def test_tiny_chances_keep_their_digits(literal):
    check_against_whole_chain(
        literal, base_case(daily_demand=0.1), (50, 40), rel=1e-6, abs=0
    )


@pytest.mark.parametrize(
    ("demand", "days"), [((1e6, 1e-12), (0.01, 1e5)), ((0, 1e6), (1e5, 1)), (0, 5)]
)
def test_rates_far_apart(literal, demand, days):
    problem = base_case(daily_demand=demand, mean_up_days=days, mean_down_days=days)
    check_against_whole_chain(literal, problem, (2, 7), rel=1e-5, abs=1e-6)


def test_a_failed_solve_is_not_reported_as_an_answer(monkeypatch):
    monkeypatch.setattr(
        state_reduction, "gmres", lambda _, source, **options: (source, 1)
    )
    with pytest.raises(SolverError):
        evaluate(cases.in_packs(), order_up_to=5)


@every_system
def test_no_allowed_levels_beat_the_optimum(literal, system):
    for seed in range(4):
        problem = literal.random_problem(seed, system)
        best = optimize(problem)
        results = [
            evaluate(problem, order_up_to=levels)
            for levels in itertools.product(
                *(range(1, s + 4) for s in best.order_up_to)
            )
        ]
        allowed = [
            r.total_cost
            for r in results
            if all(
                (r.waste_probability <= problem.waste_tolerance)
                | np.equal(r.order_up_to, 1)
            )
        ]
        assert best.total_cost == approx(min(allowed), rel=1e-9)
        assert best.proved_optimal == (system in ("hoard", "separate"))
        paper = optimize(problem, method="paper").order_up_to
        assert best.total_cost <= evaluate(problem, order_up_to=paper).total_cost + 1e-9


@every_system
def test_swapping_the_pharmacies_or_the_currency_changes_nothing(literal, system):
    problem = literal.random_problem(7, system)
    swapped = {
        name: value[::-1] * (100 if name.endswith("_cost") else 1)
        for name, value in vars(problem).items()
        if isinstance(value, np.ndarray)
    }
    for method in ("exact", "paper"):
        a, b = (
            optimize(p, method=method) for p in (problem, problem.replace(**swapped))
        )
        assert b.order_up_to == a.order_up_to[::-1]
        assert b.total_cost == approx(100 * a.total_cost)


@every_system
@pytest.mark.parametrize(
    "never", [{"mean_down_days": 0}, {"mean_up_days": np.inf}, {"daily_demand": 0}]
)
def test_with_nothing_to_guard_against_one_unit_will_do(system, never):
    for method in ("exact", "paper"):
        best = optimize(base_case(system=system, **never), method=method)
        assert (best.order_up_to, best.total_cost) == ((1, 1), approx(0.05))


def test_a_partner_that_never_fails_makes_every_shortage_a_loan():
    problem = cases.in_packs(mean_down_days=(30, 0))
    share = evaluate(problem, order_up_to=(20, 1))
    apart = evaluate(problem.replace(system="separate"), order_up_to=(20, 1))
    assert share.transshipments_per_day == approx(apart.shortages_per_day[::-1])
    assert share.shortage_cost == 0


def test_free_holding_fills_the_shelves_to_the_waste_limit():
    best = optimize(cases.in_packs(holding_cost=0))
    assert best.waste_feasible
    for more in np.eye(2, dtype=int):
        higher = evaluate(cases.in_packs(), order_up_to=best.order_up_to + more)
        assert not higher.waste_feasible


def printed_cost(problem, p, levels):
    """Equation (5.10) as printed, and its P00."""
    (qp, lp, mp, hp, b, tsp), (qs, ls, ms, hs, _, tps) = sites(problem)[:: 1 - 2 * p]
    sp, ss = levels[:: 1 - 2 * p]
    thp, ths, q = lp / (lp + mp), ls / (ls + ms), qp + qs
    alpha, beta = (qs / (qs + ms)) ** ss, (q / (q + ms)) ** ss
    drain = qp + qs * ths * alpha
    c = hs * (ss + qs * ths / ms * (alpha - 1)) - hp * thp / mp * drain
    c += tps * qs * ths * alpha
    e = hs * ths * thp * (q * beta - qs * alpha - qp) / ms + hp * thp / mp * drain
    e += tsp * qp * thp * (1 - ths * beta) - tps * qs * ths * thp * alpha
    e += b * q * ths * thp * beta
    r = drain / (mp + drain)
    best = max(1, np.log(-hp / (e * np.log(r))) / np.log(r)) if e > 0 else 1
    return thp * r**sp * ths * beta, c + hp * sp + e * r**sp, best


def test_the_approximation_and_its_search_are_as_printed(literal):
    for seed in range(12):
        problem = literal.random_problem(seed, shortage_cost=90, shelf_life_days=None)
        low, high = map(int, approximation.bounds(problem))
        costs = {}
        for p, fixed in itertools.product((0, 1), range(low, high + 1)):
            reply = int(np.ceil(printed_cost(problem, p, (fixed, fixed))[2]))
            levels = (fixed, reply) if p else (reply, fixed)
            costs[levels] = max(printed_cost(problem, k, levels) for k in (0, 1))[1]
        best = optimize(problem, method="paper")
        assert best.order_up_to == min(costs, key=costs.get)
        assert best.total_cost == approx(min(costs.values()))


@every_system
def test_chance_of_waste(literal, system):
    problem, levels = literal.random_problem(1, system), (6, 3)
    means = problem.daily_demand * problem.shelf_life_days
    apart = literal.sparse_solve(
        problem.replace(system="separate"), levels
    )  # the partner's law while this supplier is up
    lending = np.array([apart[:, 0].sum(), apart[0].sum()]) * (
        system in ("share", "hoard")
    )
    alone, both = (stats.poisson.cdf([5, 2], mean) for mean in (means, means.sum()))
    result = evaluate(problem, order_up_to=levels)
    assert result.waste_probability == approx((1 - lending) * alone + lending * both)


def test_skipping_rounds_lowers_the_levels_as_the_plain_loop_does(literal):
    for seed in range(30):
        problem = literal.random_problem(seed, shelf_life_days=20 + seed)
        start = np.random.default_rng(seed).integers(1, 50, 2).tolist()
        levels, before = list(start), None
        while levels != before:
            before = list(levels)
            for k in (0, 1):
                if (
                    waste.waste_probability(problem, levels)[k]
                    > problem.waste_tolerance
                ):
                    levels[k] = max(1, levels[k] - 1)
        assert waste.lowered(problem, start) == tuple(levels)


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_break_even_is_the_first_step_that_loses(method):
    problem = base_case(daily_demand=0.1, mean_up_days=30, mean_down_days=90)
    cost = break_even_transshipment_cost(problem, step=5, method=method)
    apart = optimize(problem.replace(system="separate"), method=method).total_cost
    before, at = (
        optimize(problem.replace(transshipment_cost=t), method=method).total_cost
        for t in (cost - 5, cost)
    )
    assert before < apart <= at
    assert break_even_transshipment_cost(problem, step=70, method=method) == 50


@every_system
def test_simulation_agrees_with_a_loop_over_events(literal, system):
    totals = 0
    for seed, levels in enumerate([(3, 5), (1, 1), (9, 2), (4, 4), (14, 20)]):
        problem = literal.random_problem(seed, system)
        options = {"days": 250, "warm_up_days": 0, "replications": 2, "seed": seed}
        run = simulate(problem, order_up_to=levels, **options)
        rng = np.random.default_rng(seed)
        runs = [simulation.spells(problem, 0, 250, rng) for _ in range(2)]
        loop = sum(literal.event_by_event(problem, levels, r) for r in runs) / 500
        borrowed = run.transshipments_per_day[::-1]
        ours = [run.mean_stock, borrowed, run.shortages_per_day, run.waste_per_day]
        assert np.array(ours) == approx(loop)
        totals += loop
    assert totals[2:].all(), "the cases must have shortages and expiries"


@every_system
def test_simulation_agrees_with_the_exact_cost(literal, system):
    problem = literal.random_problem(3, system, daily_demand=(2, 0.7))
    run = simulate(problem, order_up_to=(9, 12), days=1000, replications=8)
    exact = evaluate(problem, order_up_to=(9, 12))
    assert 0 < run.standard_error < 0.08 * exact.total_cost
    assert run.total_cost == approx(exact.total_cost, abs=3 * run.standard_error)
    assert not run.waste_per_day.any()


def test_warm_up_is_left_out_and_idle_stock_expires_on_time():
    idle = base_case(daily_demand=0, mean_down_days=0, shelf_life_days=10)
    run = simulate(idle, order_up_to=(3, 5), days=20, warm_up_days=35, replications=2)
    assert run.waste_per_day == approx([0.3, 0.5])
    assert run.mean_stock == approx([3, 5])


def test_results_repeat_and_pickle():
    options = {"order_up_to": 20, "days": 300, "replications": 2}
    run = simulate(cases.in_packs(), **options)
    assert pickle.loads(pickle.dumps(run)) == simulate(cases.in_packs(), **options)
    assert run != simulate(cases.in_packs(), seed=1, **options)
