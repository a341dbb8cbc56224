"""The searches against brute force, and on surfaces built to trap them."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import cases, experiments
from humops_lite.simopt.problem import METHODS
from humops_lite.simopt.solver import binary, compass
from humops_lite.simopt.solver.grid import Grid
from tests.simopt import plain

every_method = pytest.mark.parametrize("method", METHODS)
BASE = simopt.base_case()
YEARS = simopt.sample_scenarios(BASE, horizon_days=150, replications=6)


def search(objective, size, method, **options):
    return simopt.search_grid(
        objective=objective, levels=range(size), method=method, **options
    )


def test_exhaustive_search_equals_a_plain_loop_on_every_pair():
    levels = [300, 900, 1600, 2800]
    found = simopt.optimize(BASE, scenarios=YEARS, levels=levels[::-1] * 2)
    pairs = itertools.combinations_with_replacement(levels, 2)
    costs = {pair: plain.costs(BASE, YEARS, *pair) for pair in pairs}
    assert found.costs == approx({pair: np.mean(c) for pair, c in costs.items()})
    assert found.cost_standard_errors == approx(
        {p: stats.sem(c) for p, c in costs.items()}
    )
    assert (
        found.cost_per_day
        == min(found.costs.values())
        == approx(6.501 * found.objective)
    )
    assert found.best_on_grid


@every_method
def test_optimize_takes_the_steps_of_a_replay_on_any_number_of_threads(method):
    given = {"scenarios": YEARS, "levels": range(200, 3001, 200)}
    replayed = experiments.replay(simopt.optimize(BASE, **given), method, seed=3)
    one, two = (
        simopt.optimize(BASE, **given, method=method, seed=3, threads=n) for n in (1, 2)
    )
    assert one == two
    assert list(one.costs.items()) == list(replayed.evaluated.items())


@every_method
@pytest.mark.parametrize("size", [1, 2, 3, 4, 17])
def test_rough_surfaces_end_at_a_local_minimum_with_no_pair_tried_twice(method, size):
    for seed in range(8):
        table = np.random.default_rng(seed).integers(0, 2 + 20 * seed, (size, size))
        calls = []

        def objective(s, S, table=table, calls=calls):
            calls.append((s, S))
            return table[s, S]

        found = search(objective, size, method, seed=seed)
        assert calls == list(found.evaluated) and len(calls) == found.evaluations
        assert all(0 <= s <= S < size for s, S in calls)
        s, S = found.reorder_point, found.order_up_to
        assert found.objective == table[s, S] == min(found.evaluated.values())
        for a, b in itertools.combinations_with_replacement(range(size), 2):
            assert abs(a - s) + abs(b - S) > 1 or table[a, b] >= found.objective
        assert (np.diff([table[pair] for pair in found.path]) < 0).all()


@every_method
@pytest.mark.parametrize("low", [(0, 0), (0, 29), (29, 29), (7, 22), (13, 13)])
def test_every_search_finds_the_bottom_of_a_bowl(method, low):
    found = search(lambda *pair: math.dist(pair, low), 30, method)
    assert found.path[-1] == low
    assert found.best_on_grid == (method == "exhaustive")
    assert found.at_grid_edge == (low[0] == 0 or low[1] == 29)


def test_bisection_finds_any_dip_in_few_steps_even_past_a_flat_start():
    for size in range(1, 34):
        for dip in range(size):
            values = [k - dip if k >= dip else min(dip - k, 3) for k in range(size)]
            grid = Grid(range(size), lambda ps, v=values: [v[S] for _, S in ps])
            binary.bisect(grid, grid.row((0, 0)))
            assert grid.best == (0, dip)
            assert len(grid.values) <= 3 * size.bit_length()


def test_forced_search_leaves_a_dip_that_the_neighbours_confirm():
    def two_dips(s, S):
        return min(abs(s - 3) + abs(S - 3), 2 * abs(s - 3) + abs(S - 22) - 5)

    path = search(two_dips, 30, "binary").path
    assert (path[0], path[-1]) == ((3, 3), (3, 22))


def test_line_scans_follow_a_diagonal_valley_in_which_bisection_stops():
    def valley(s, S):
        return s if S - s == 5 else 100 + 10 * abs(S - 20) + abs(S - s - 5)

    assert search(valley, 30, "lines").path[-1] == (0, 5)
    assert search(valley, 30, "binary").path[-1] == (15, 20)


def test_promising_area_is_its_definition_and_the_walk_covers_it_evenly():
    grid = Grid(range(14), lambda pairs: [math.dist(p, (4, 8)) for p in pairs])
    grid.visit([(4, 8), (0, 2), (10, 12), (0, 12), (6, 6)])
    area = [
        cell
        for cell in grid.cells()
        if all(math.dist(cell, (4, 8)) <= math.dist(cell, x) for x in grid.values)
    ]
    assert compass.promising_area(grid) == area
    counts = Counter(compass.walk(area, (4, 8), 5000, np.random.default_rng(0)))
    assert set(counts) == set(area)
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_infinity_forbids_a_pair():
    found = search(lambda s, S: S if S - s >= 3 else math.inf, 9, "exhaustive")
    assert found.path[-1] == (0, 3)


def test_default_grid_of_the_base_case_is_the_sources():
    years = simopt.sample_scenarios(BASE, replications=100)
    found = simopt.optimize(BASE, scenarios=years, method="compass")
    assert found.levels == tuple(cases.LEVELS)


@pytest.mark.parametrize(
    "changes",
    [
        {"demand": stats.poisson(0.1), "shortage_cost": 200},
        {"demand": stats.expon(scale=0.003), "order_cost": 1e-4},
        {"demand": stats.poisson(9000), "lead_time_days": 20},
        {"shelf_life_months": None},
        {"shelf_life_months": 24, "up_days": None},
    ],
)
def test_default_grid_reaches_past_the_best_policy_and_resolves_it(changes):
    problem = BASE.replace(**changes)
    years = simopt.sample_scenarios(problem, replications=8)
    found = simopt.optimize(problem, scenarios=years)
    assert len(found.levels) == 50
    assert found.levels[3] < found.order_up_to < found.levels[-1]


def test_no_demand_gives_the_smallest_stock():
    problem = BASE.replace(demand=0)
    found = simopt.optimize(problem, scenarios=YEARS.replace(demand=np.zeros(150)))
    assert (found.order_up_to, found.at_grid_edge) == (1, True)
