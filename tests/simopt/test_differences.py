"""Our value for each ledger row that does not match, by a second method."""

import numpy as np
from pytest import approx
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import cases, experiments
from tests.simopt import plain


def test_unimodality_breaks_and_local_minima_by_whole_array_arithmetic():
    surface = cases.paper_surface(5000)
    cost, error = np.full((2, 50, 50), np.nan)
    cost[np.triu_indices(50)] = list(surface.costs.values())
    error[np.triu_indices(50)] = list(surface.cost_standard_errors.values())
    shares = {}
    for name, c, e in [("rows", cost, error), ("columns", cost.T, error.T)]:
        z = np.diff(c) / np.sqrt(e[:, 1:] ** 2 + e[:, :-1] ** 2)
        should_fall = np.arange(49) < np.nanargmin(c, axis=1)[:, None]
        shares[name] = (
            np.where(should_fall, z > 1.96, z < -1.96).sum() / (abs(z) > 1.96).sum()
        )
    assert experiments.unimodality_breaks(surface) == approx(shares)
    assert shares == approx({"columns": 0.092, "rows": 0.038}, abs=0.0005)

    walled = np.pad(np.nan_to_num(cost, nan=np.inf), 1, constant_values=np.inf)
    around = [np.roll(walled, step, axis) for step in (1, -1) for axis in (0, 1)]
    dips = 100 * np.argwhere(walled < np.min(around, axis=0))
    assert sorted(experiments.local_minima(surface)) == list(map(tuple, dips))


def test_binary_search_really_misses_on_drug_20_also_on_fresh_paths():
    surface, drug = cases.made_up_surface(20), cases.made_up_drug(20)
    found, best = experiments.replay(surface, "binary").path[-1], surface.path[-1]
    same = simopt.sample_scenarios(drug, replications=100, seed=20)
    ratio = np.mean(plain.costs(drug, same, *found)) / np.mean(
        plain.costs(drug, same, *best)
    )
    assert ratio == approx(1.064, abs=0.0005)
    row = experiments.misses([20]).set_index("method").loc["binary"]
    assert row["excess"] == approx(ratio - 1)

    fresh = simopt.sample_scenarios(drug, replications=1000, seed=99)
    worse, better = (
        simopt.simulate(drug, reorder_point=s, order_up_to=S, scenarios=fresh)
        for s, S in (found, best)
    )
    gap = worse.cost_by_replication - better.cost_by_replication
    assert gap.mean() > 3 * stats.sem(gap)


def test_days_just_after_the_warm_up_are_cheaper_than_the_long_run_in_a_plain_loop():
    problem = simopt.base_case()
    years = simopt.sample_scenarios(problem, horizon_days=720, replications=150)
    start = simopt.Scenarios(
        demand=years.demand[:, :75], supply_available=years.supply_available[:, :75]
    )
    early = plain.costs(problem, start, 1600, 1700)
    late = plain.costs(problem, years, 1600, 1700, warm_up=360)
    assert np.mean(early) < np.mean(late) / 2
    assert np.mean(late) == approx(5.44, abs=3 * stats.sem(late))


def test_the_warm_up_does_remove_the_effect_of_an_empty_shelf():
    empty, full = (simopt.base_case(initial_stock=units) for units in (0, 1700))
    years = simopt.sample_scenarios(empty, replications=200)

    def ratio(warm_up):
        costs = (plain.costs(p, years, 1600, 1700, warm_up) for p in (empty, full))
        return np.divide(*map(np.mean, costs))

    assert ratio(0) > 1.3
    assert ratio(30) == approx(1, abs=0.015)


def test_race_scores_each_winner_on_the_fresh_paths():
    problem = simopt.base_case()
    fresh = simopt.sample_scenarios(problem, replications=5, seed=1)
    table = experiments.race(problem, [3], fresh=fresh)
    assert list(table["method"]) == ["exhaustive", "binary", "compass"]
    assert table["claimed"].idxmin() == 0
    for row in table.itertuples():
        costs = plain.costs(problem, fresh, row.reorder_point, row.order_up_to)
        assert row.fresh == approx(np.mean(costs))
