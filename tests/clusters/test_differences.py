"""Each ledger row that differs or fails, by a second method."""

import numpy as np
import pytest
from pytest import approx

from humops_lite import clusters
from humops_lite.clusters import cases, experiments
from tests.clusters import enumeration


def stay_at_first(problem):
    """Give G for the first period: no shipping now, and the best later."""

    def actions(t, x, _):
        return enumeration.splits(sum(x), len(x)) if t else [x]

    return enumeration.solve(problem, 9, actions=actions)


def test_table_8_as_printed_crosses_and_rises():
    lower = [7053.2, 7692.7, 8336.1, 8984.1, 9638.6, 10292.9, 10955.4, 11627.1, 12309.3]
    upper = [7055.8, 7693.5, 8333.7, 8976.5, 9622.9, 10267.2, 10918.5, 11579.4, 12256.1]
    assert (np.greater(lower, upper).sum(), (np.diff(upper) > 0).sum()) == (7, 8)


def test_table_8_on_the_stand_in_by_convolution_and_greedy_allocation():
    problem, members = cases.fourteen_clinics()
    table, law = experiments.bounds(), np.ones(1)
    for column in problem.demand.values.transpose(0, 2, 1).reshape(-1, 5):
        law = np.convolve(law, np.bincount(column) / 5)
    lower = [
        20 * law @ np.maximum(np.arange(len(law)) - s, 0) for s in range(48, 97, 6)
    ]
    assert table.pooling_bound == approx(lower)

    savings, empty = [], 20 * problem.demand.mean.sum()
    for own in members:
        part = problem.replace(
            demand=problem.demand.replace(values=problem.demand.values[:, :, own]),
            transshipment_cost=problem.transshipment_cost[np.ix_(own, own)],
        )
        policy = clusters.optimize(part, max_total_stock=30)
        savings += list(-np.diff([policy.best_cost(total) for total in range(31)]))
    upper = empty - np.cumsum(sorted(savings, reverse=True))[47:96:6]
    assert table.decomposed_cost == approx(upper)
    assert (lower < upper).all() and (np.diff(upper) < 0).all()
    assert upper[-1] > 2 * lower[-1]


def test_equalising_is_not_best_with_a_cost_per_unit():
    g = stay_at_first(cases.coin_tosses())
    assert [sent + g[6 - sent, sent] for sent in range(4)] == [5, 1, 2, 3]
    g = stay_at_first(cases.coin_tosses(clinics=3))
    assert (g[9, 0, 0], 2 + g[7, 1, 1], 6 + g[3, 3, 3]) == (10, 2, 6)


def test_an_even_split_is_not_best_with_a_fixed_cost_or_unequal_penalties():
    lumpy = cases.coin_tosses().replace(
        demand=clusters.cluster_demand(values=[[0, 2], [2, 0]], periods=2),
        transshipment_cost=0,
        fixed_cost=2,
    )
    values, g = enumeration.solve(lumpy, 6), stay_at_first(lumpy)
    assert (values[3, 3], values[4, 2]) == (2, 1)
    assert (2 + g[4, 2], 2 + g[3, 3]) == (3, 4) and g[6, 0] > 4

    unequal = cases.coin_tosses().replace(
        demand=clusters.cluster_demand(values=[[0, 0], [2, 2]], independent=True),
        shortage_penalty=[10, 1],
    )
    values = enumeration.solve(unequal, 2)
    assert (values[1, 1], values[2, 0]) == (2, 1)


def simulate(problem, stock, ship, seasons):
    """Give the cost of many seasons. `ship(t, held, needs)` gives stocks and a bill."""
    rng, n = np.random.default_rng(0), problem.clinics
    held, cost = np.tile(stock, (seasons, 1)), np.zeros(seasons)
    for t, values in enumerate(problem.demand.values):
        needs = values[rng.integers(len(values), size=(seasons, n)), np.arange(n)]
        held, bill = ship(t, held, needs)
        cost += bill + 20 * np.maximum(needs - held, 0).sum(axis=1)
        held = np.maximum(held - needs, 0)
    return cost.mean(), cost.std() / np.sqrt(seasons)


def test_simulated_chase_beats_the_optimum_that_ships_blind():
    def chase(t, held, needs):
        a, b = (held - needs).T
        sent = np.maximum(np.minimum(a, -b), 0) - np.maximum(np.minimum(b, -a), 0)
        return held + np.outer(sent, [-1, 1]), 0.45 * abs(sent)

    problem = clusters.base_case()
    mean, error = simulate(problem, [120, 120], chase, 100_000)
    best = clusters.optimize(problem, max_total_stock=240).cost([120, 120])
    gap = experiments.rule_gap("chase").table[120, 120]
    assert mean - best == approx(gap, abs=4 * error)
    assert gap < -20 * error


def test_a_simulated_integrated_policy_beats_separate_clusters_by_a_quarter():
    problem = cases.group(3)
    policy = clusters.optimize(problem, max_total_stock=32)

    def ship(t, held, _):
        states, which = np.unique(held, axis=0, return_inverse=True)
        sent = np.array([policy.shipments(x, t) for x in states])[which.ravel()]
        bill = (sent * problem.lane_cost).sum(axis=(1, 2))
        return held + sent.sum(axis=1) - sent.sum(axis=2), bill

    mean, error = simulate(problem, policy.best_stock(32), ship, 2000)
    result = experiments.decomposition(3)
    assert mean == approx(result.integrated_cost[-1], abs=4 * error)
    assert result.decomposed_cost[-1] > mean + 4 * error
    assert result.decomposition_gap_percent[-1] > 25


@pytest.mark.parametrize(
    ("gap", "mean"),
    [(experiments.seasonality_gap, 18.9), (experiments.variability_gap, 291)],
)
def test_gaps_are_extra_costs(gap, mean):
    assert gap().mean == approx(mean, rel=0.005)
    assert gap().table[0, 0] == approx(0, abs=1e-9)  # with no stock all demand is lost


def test_trading_pairs_have_equal_totals_split_at_random():
    demand = cases.trading_pairs(spread=0).demand
    possible = demand.probabilities[2] > 0  # 1.4 x 2.5 rounds to 4 units a pair
    splits = [(a, 4 - a, b, 4 - b) for a in range(5) for b in range(5)]
    assert set(map(tuple, demand.values[2, possible].tolist())) == set(splits)
    assert demand.probabilities[2, possible] == approx(1 / 125)
    for name, value in ("number", 2), ("spread", 1.5):
        with pytest.raises(ValueError, match=name):
            cases.trading_pairs(**{name: value})


def test_trading_pairs_show_both_findings_of_table_7():
    problem, chances = cases.trading_pairs(), np.ones(1)
    result = clusters.compare_decomposition(
        problem, clusters=cases.CLUSTERS[3], total_stocks=[32]
    )
    # With no shipping, each of the four like clinics is a newsvendor with 8 units.
    demand = problem.demand
    for values, weights in zip(demand.values, demand.probabilities, strict=True):
        chances = np.convolve(chances, np.bincount(values[:, 0], weights))
    short = chances @ np.maximum(np.arange(len(chances)) - 8, 0)
    assert result.baseline_cost == approx([4 * 20 * short])
    assert result.baseline_gap_percent == approx([96.4], abs=0.05)
    assert result.decomposition_gap_percent == approx([0.2], abs=0.05)
