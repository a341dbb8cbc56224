"""The dynamic program, its rules and its bounds, against independent methods."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from humops_lite import clusters
from humops_lite.clusters import cases
from tests.clusters import enumeration


def assert_same(policy, values):
    assert list(map(tuple, policy.states.tolist())) == sorted(values)
    assert policy.values == approx([values[x] for x in sorted(values)], abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("n", "most"), [(1, 9), (2, 9), (3, 6), (4, 4), (5, 3)])
def test_optimum_is_that_of_plain_enumeration(random_problem, seed, n, most):
    problem = random_problem(seed + n, n)
    policy = clusters.optimize(problem, max_total_stock=most)
    assert_same(policy, enumeration.solve(problem, most))


@pytest.mark.parametrize("seed", range(4))
def test_reactive_and_none_are_those_of_enumeration(random_problem, seed):
    problem = random_problem(seed)
    reactive = clusters.evaluate(problem, policy="reactive", max_total_stock=4)
    assert_same(reactive, enumeration.solve(problem, 4, see_demand=True))
    none = clusters.evaluate(problem, policy="none", max_total_stock=4)
    assert_same(none, enumeration.solve(problem, 4, actions=lambda t, x, _: [x]))


@pytest.mark.parametrize("seed", range(4))
def test_balanced_is_largest_remainder_in_exact_fractions(random_problem, seed):
    problem = random_problem(seed, transshipment_cost=1.5)
    problem = problem.replace(demand=problem.demand.replace(probabilities=None))

    def balance(t, x, _):
        weights = problem.demand.values[t:].sum(axis=(0, 1)).tolist()
        quotas = [Fraction(w * sum(x), sum(weights)) for w in weights]
        order = sorted(range(3), key=lambda i: (-(quotas[i] % 1), -x[i], i))
        lucky = order[: sum(x) - sum(map(int, quotas))]
        return [tuple(int(q) + (i in lucky) for i, q in enumerate(quotas))]

    policy = clusters.evaluate(problem, policy="balanced", max_total_stock=7)
    assert_same(policy, enumeration.solve(problem, 7, actions=balance))


@pytest.mark.parametrize("seed", range(4))
def test_chase_covers_a_shortage_from_a_surplus(random_problem, seed):
    problem = random_problem(seed, 2, transshipment_cost=[[0, 1], [30, 0]])

    def chase(t, x, needs):
        a, b = x[0] - needs[0], x[1] - needs[1]
        sent = max(min(a, -b), 0) - max(min(b, -a), 0)
        return [(x[0] - sent, x[1] + sent)]

    policy = clusters.evaluate(problem, policy="chase", max_total_stock=8)
    assert_same(policy, enumeration.solve(problem, 8, actions=chase, see_demand=True))


@pytest.mark.parametrize("name", ["optimal", "balanced", "none"])
@pytest.mark.parametrize("seed", [1, 3, 5])
def test_following_the_shipments_costs_what_was_promised(random_problem, name, seed):
    problem = random_problem(seed, 4)
    policy = clusters.evaluate(problem, policy=name, max_total_stock=12)

    def follow(stock, t):
        if t == problem.periods:
            return 0
        sent = policy.shipments(stock, t)
        held = stock + sent.sum(axis=0) - sent.sum(axis=1)
        assert held.min() >= 0 and (held == policy.stock_after(stock, t)).all()
        cost = problem.lane_cost[sent > 0] @ sent[sent > 0]
        cost += problem.fixed_cost * sent.any()
        for needs, chance in enumeration.outcomes(problem.demand, t):
            lost = problem.shortage_penalty @ np.maximum(needs - held, 0)
            cost += chance * (lost + follow(np.maximum(held - needs, 0), t + 1))
        return cost

    for stock in ([6, 6, 0, 0], [0, 5, 0, 7], [0, 0, 12, 0]):
        assert follow(np.array(stock), 0) == approx(policy.cost(stock))


def test_two_senders_are_matched_at_least_cost_not_greedily():
    lanes = np.full((4, 4), np.inf)
    lanes[:2, 2:] = [[1, 2], [2, 9]]
    demand = clusters.cluster_demand(values=[[0, 0, 1, 1]])
    problem = clusters.Problem(
        demand=demand, shortage_penalty=50, transshipment_cost=lanes
    )
    policy = clusters.optimize(problem, max_total_stock=2)
    assert policy.shipments([1, 1, 0, 0])[:2, 2:].tolist() == [[0, 1], [1, 0]]
    assert policy.cost([1, 1, 0, 0]) == 4


@pytest.mark.parametrize("seed", range(6))
def test_order_of_policies_and_more_stock_never_hurts(random_problem, seed):
    problem = random_problem(seed)
    cost = {
        name: clusters.evaluate(problem, policy=name, max_total_stock=9).values
        for name in ("optimal", "none", "balanced", "chase", "reactive")
    }
    for better, worse in [
        *(("optimal", "none"), ("optimal", "balanced")),
        *(("reactive", "optimal"), ("reactive", "chase")),
    ]:
        assert (cost[better] <= cost[worse] + 1e-9).all()
    policy = clusters.optimize(problem, max_total_stock=10)
    for stock, extra in itertools.product([(0, 0, 0), (5, 0, 1), (3, 3, 3)], np.eye(3)):
        assert policy.cost(stock + extra) <= policy.cost(stock) + 1e-9


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_unit_of_money_changes_nothing(random_problem, scale):
    problem = random_problem(4)
    money = ("shortage_penalty", "transshipment_cost", "fixed_cost")
    scaled = problem.replace(**{name: scale * getattr(problem, name) for name in money})
    a, b = (clusters.optimize(p, max_total_stock=8) for p in (problem, scaled))
    assert b.values / scale == approx(a.values)
    assert (a.states_after() == b.states_after()).all()
    a, b = (clusters.lower_bounds(p, total_stock=8) for p in (problem, scaled))
    assert b.two_stage_bound / scale == approx(a.two_stage_bound)


def test_free_shipping_that_gains_nothing_is_not_done(pair):
    policy = clusters.optimize(pair.replace(transshipment_cost=0), max_total_stock=12)
    assert policy.stock_after([9, 3]).tolist() == [9, 3]
    assert policy.stock_after([12, 0]).tolist() == [9, 3]


def test_stock_too_large_for_short_integers():
    demand = clusters.cluster_demand(values=[[50_000], [10_000]], periods=2)
    problem = clusters.Problem(demand=demand, shortage_penalty=1, transshipment_cost=0)
    policy = clusters.optimize(problem, max_total_stock=70_000)
    assert policy.cost([70_000]) == approx(30_000 / 4)


def test_band_is_where_the_marginal_saving_is_at_most_the_cost(pair):
    band = clusters.no_ship_band(clusters.optimize(pair, max_total_stock=9))
    needs = np.arange(4)
    for total in range(10):
        idle = [
            x
            for x in range(total + 1)
            if all(
                a == 0 or 10 * (np.mean(needs > b) - np.mean(needs >= a)) <= 3
                for a, b in [(x, total - x), (total - x, x)]
            )
        ]
        assert (band.lowest[total], band.highest[total]) == (idle[0], idle[-1])
    assert band.exact and (band.raise_to == band.lowest).all()


def test_a_fixed_cost_widens_the_band(pair):
    policy = clusters.optimize(pair.replace(fixed_cost=3), max_total_stock=6)
    band = clusters.no_ship_band(policy)
    assert (band.lowest[6], band.raise_to[6], band.lower_to[6]) == (1, 2, 4)


def test_unequal_penalties_can_give_a_policy_that_is_no_band():
    demand = clusters.cluster_demand(
        values=[[3, 1], [0, 2]], periods=3, independent=True
    )
    problem = clusters.Problem(
        demand=demand, shortage_penalty=[10, 4], transshipment_cost=1
    )
    policy = clusters.optimize(problem, max_total_stock=6)
    assert [policy.stock_after([x, 6 - x])[0] for x in (4, 5, 6)] == [4, 6, 6]
    assert not clusters.no_ship_band(policy).exact


@pytest.mark.parametrize("seed", [0, 3, 5])
def test_separate_clusters_are_one_cluster_with_lanes_cut(random_problem, seed):
    problem, totals = random_problem(seed, 4), range(11)
    result = clusters.compare_decomposition(
        problem, clusters=[[0, 2], [3, 1]], total_stocks=totals
    )
    apart = np.add.outer(range(4), range(4)) % 2 == 1
    lanes = np.where(apart, np.inf, problem.transshipment_cost)
    for costs, changed in [
        (result.integrated_cost, problem),
        (result.decomposed_cost, problem.replace(transshipment_cost=lanes)),
        (result.baseline_cost, problem.replace(transshipment_cost=np.inf)),
    ]:
        policy = clusters.optimize(changed, max_total_stock=10)
        assert costs == approx([policy.best_cost(total) for total in totals])
    extra = result.baseline_cost / result.integrated_cost - 1
    assert result.baseline_gap_percent == approx(100 * extra, abs=1e-7)
    assert (result.decomposition_gap_percent >= 0).all()


@pytest.mark.parametrize("seed", range(4))
def test_bounds_by_listing_seasons_and_by_another_solver(random_problem, seed):
    problem, stock = random_problem(seed, 2, transshipment_cost=[[0, 1], [2, 0]]), 8
    laws = [enumeration.outcomes(problem.demand, t) for t in range(3)]
    paths = [list(zip(*path, strict=True)) for path in itertools.product(*laws)]
    seasons = np.array([np.sum(needs, axis=0) for needs, _ in paths])
    chances = np.array([np.prod(chance) for _, chance in paths])

    # Two stocks; then, for each season, two shortages and the two shipments.
    own = np.kron(np.eye(len(paths)), [[1, 0, -1, 1], [0, 1, 1, -1]])
    cover = np.hstack([np.tile(np.eye(2), (len(paths), 1)), own])
    peer = linprog(
        np.append([0, 0], np.outer(chances, [*problem.shortage_penalty, 1, 2])),
        A_ub=np.vstack([-cover, np.arange(cover.shape[1]) < 2]),
        b_ub=np.append(-seasons, stock),
        bounds=[(0, None)] * 2 + [(0, d) for s in seasons for d in (*s, None, None)],
    )
    pooled = chances @ np.maximum(seasons.sum(axis=1) - stock, 0)
    bounds = clusters.lower_bounds(problem, total_stock=stock)
    assert bounds.pooling_bound == approx(problem.shortage_penalty.min() * pooled)
    assert bounds.two_stage_bound == approx(peer.fun)
    best = clusters.optimize(problem, max_total_stock=stock).best_cost(stock)
    assert bounds.two_stage_bound <= best + 1e-9


def test_sampled_bound_is_near_the_exact_one_and_repeatable():
    problem = cases.illustration()
    exact = clusters.lower_bounds(problem, total_stock=18)
    sampled = clusters.lower_bounds(problem, total_stock=18, samples=300)
    assert (
        0 < sampled.standard_error < (exact.two_stage_bound - exact.pooling_bound) / 5
    )
    miss = sampled.two_stage_bound - exact.two_stage_bound
    assert abs(miss) < 4 * sampled.standard_error
    assert sampled == clusters.lower_bounds(problem, total_stock=18, samples=300)


def test_partly_shared_demand_has_the_correlation_asked_for(pair):
    demand = cases.partly_shared(pair.demand, correlation=0.3)
    spread = np.cov(demand.values[0].T, aweights=demand.probabilities[0])
    assert spread[0, 1] / spread[0, 0] == approx(0.3)
    assert demand.mean == approx(pair.demand.mean)
